namespace BlobNotebooks;

/// <summary>
/// Makes sure that the energy falls and stays finite. A line search that reads only slopes can step
/// over a ridge or a barrier, so the energy itself is summed now and then. Once a check has failed,
/// it is summed at every trial.
/// </summary>
/// <param name="energyAt">The energy, as a function of the coordinates.</param>
/// <param name="start">Where the descent begins.</param>
internal sealed class EnergyWatch(Func<double[], double> energyAt, DescentPoint start)
{
    public const int StepsBetweenChecks = 40;

    // Of the size of the energy's terms. It is well above the error of any sum.
    private const double Rounding = 1e-10;

    private double lowestEnergy = energyAt(start.Position);
    private double energyWhenAsked = double.PositiveInfinity;
    private (double[]? Position, double Energy) lastTrial;

    /// <summary>The last point that passed.</summary>
    public DescentPoint Lowest { get; private set; } = start;

    public bool IsFinite => double.IsFinite(lowestEnergy);

    public bool ChecksEveryTrial { get; private set; }

    /// <summary>About how large the energy's terms are, which may cancel.</summary>
    public double? SizeOfTerms { get; set; }

    /// <summary>The energy of the last trial that was refused, since a point passed.</summary>
    public double? RefusedEnergy { get; private set; }

    /// <summary>Why a user's function gave no energy, since a point passed.</summary>
    public FunctionFailure? Failure { get; private set; }

    private double Slack => Rounding * (Math.Abs(lowestEnergy) + (SizeOfTerms ?? 0));

    /// <summary>Whether a line search may go to a place.</summary>
    public bool Allows(double[] position) => !ChecksEveryTrial || IsLowEnough(position);

    /// <summary>The point if its energy is finite and no higher; else the last that was.</summary>
    public DescentPoint Checked(DescentPoint point)
    {
        if (point == Lowest)
            return point;
        if (IsLowEnough(point.Position))
            (Lowest, lowestEnergy, RefusedEnergy, Failure) = (point, lastTrial.Energy, null, null);
        else
            ChecksEveryTrial = true;
        return Lowest;
    }

    /// <summary>
    /// Whether the energy has fallen well beyond rounding since this was last asked.
    /// </summary>
    public bool HasFallen()
    {
        const double Clearly = 1e3;
        bool hasFallen = lowestEnergy < energyWhenAsked - Clearly * Slack;
        energyWhenAsked = lowestEnergy;
        return hasFallen;
    }

    private bool IsLowEnough(double[] position)
    {
        if (position != lastTrial.Position)
            lastTrial = (position, EnergyOrNaN(position));
        if (double.IsFinite(lastTrial.Energy) && lastTrial.Energy <= lowestEnergy + Slack)
            return true;
        RefusedEnergy = lastTrial.Energy;
        return false;
    }

    // Beyond a barrier a user's function may throw.
    private double EnergyOrNaN(double[] position)
    {
        try
        {
            return energyAt(position);
        }
        catch (FunctionFailure failure)
        {
            Failure = failure;
            return double.NaN;
        }
    }
}
