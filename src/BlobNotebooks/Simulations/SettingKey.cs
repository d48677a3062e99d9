namespace BlobNotebooks;

/// <summary>One key of a run file, which saved runs and sweeps share.</summary>
/// <param name="Name">The key.</param>
/// <param name="Value">
/// A number, a text, a flag or an array of numbers; null to leave the key out.
/// </param>
/// <param name="Apply">
/// Gives a simulation the key's value. A <see cref="FormatException"/> is reported under the key.
/// </param>
internal sealed record SettingKey(
    string Name,
    Func<Settings, object?> Value,
    Func<Simulation, ISettingValue, Simulation> Apply
);

/// <summary>What a file has for a key, read as one kind of value.</summary>
internal interface ISettingValue
{
    double Number();

    int Whole();

    bool Flag();

    double[] Numbers();

    InteractionKernel Kernel();
}
