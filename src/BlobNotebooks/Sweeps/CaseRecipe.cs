using System.Runtime.ExceptionServices;

namespace BlobNotebooks;

/// <summary>
/// A case's swept values, and how to make its run. Runs are made on demand, so that a sweep holds
/// no particles or tables.
/// </summary>
internal sealed record CaseRecipe(object[] Values, Func<CaseRun> Make)
{
    /// <summary>
    /// Calls the user's function at once, as the variables that it captures may change later.
    /// </summary>
    public static CaseRecipe Of(object[] values, Func<Simulation> simulation, double[] times)
    {
        try
        {
            Simulation made = simulation()
                ?? throw new InvalidOperationException("The sweep's function returned null.");
            Settings settings = made.Settings;
            return new(values, () => new CaseRun(new Simulation(settings), times));
        }
        catch (Exception error)
        {
            var failure = ExceptionDispatchInfo.Capture(error);
            return new(values, () =>
            {
                failure.Throw();
                return null;
            });
        }
    }
}
