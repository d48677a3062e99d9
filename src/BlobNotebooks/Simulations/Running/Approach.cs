namespace BlobNotebooks;

/// <summary>Two points of the particle method that draw together.</summary>
/// <param name="First">The lower index.</param>
/// <param name="Second">The higher index.</param>
/// <param name="Time">The time now.</param>
/// <param name="Wait">How long they will take to meet.</param>
/// <param name="Distance">How far apart they are.</param>
/// <param name="Magnitude">The size of their coordinates.</param>
/// <param name="HasMasslessPoint">
/// A point with no mass cannot collide: it stays with the particle that it meets.
/// </param>
internal readonly record struct Approach(
    int First,
    int Second,
    double Time,
    double Wait,
    double Distance,
    double Magnitude,
    bool HasMasslessPoint
)
{
    // A few hundred roundings of a coordinate: below this the gap has no digits left.
    private const double LeastGap = 1e-13;

    // As shares of the time so far: a wait that gives the meeting's time to seven digits, and one
    // so short that the meeting is to blame for any trouble.
    private const double NoWait = 1e-7;
    private const double ShortWait = 1e-3;

    // A meeting at an output time may come out later by rounding.
    private const double TimeRounding = 1e-12;

    public bool IsLostInRounding => Distance <= LeastGap * Magnitude;

    /// <summary>Whether they have as good as met.</summary>
    public bool IsImminent => IsLostInRounding || Wait <= NoWait * Time;

    public bool MeetsShortlyBefore(double until) =>
        Wait <= ShortWait * Time && Time + Wait <= until * (1 + TimeRounding);
}
