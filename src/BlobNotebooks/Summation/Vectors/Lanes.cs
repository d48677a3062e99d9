using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// A vector of doubles. The loops are written once against this, and the JIT compiles them for each
/// width.
/// </summary>
internal unsafe interface IArithmetic<TSelf>
    where TSelf : unmanaged, IArithmetic<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf Of(double value);

    static abstract TSelf Load(double* source);

    static abstract void Store(TSelf value, double* destination);

    /// <summary>a·b + c.</summary>
    static abstract TSelf MultiplyAdd(TSelf a, TSelf b, TSelf c);

    static abstract double Sum(TSelf a);
}

/// <summary>
/// A vector with what the pair loop needs besides. Counts of bits are integers in the lanes.
/// </summary>
internal interface ILanes<TSelf> : IArithmetic<TSelf>
    where TSelf : unmanaged, ILanes<TSelf>
{
    static abstract TSelf operator /(TSelf a, TSelf b);

    /// <summary>c − a·b.</summary>
    static abstract TSelf MultiplySubtract(TSelf a, TSelf b, TSelf c);

    /// <summary>The sum of a's lanes and the sum of b's.</summary>
    static abstract Vector128<double> Sums(TSelf a, TSelf b);

    static abstract TSelf Min(TSelf a, TSelf b);

    /// <summary>
    /// 2^(n/Count) for the whole number n in each lane's lowest bits, from the table that
    /// <see cref="Exponentials{TV}"/> makes.
    /// </summary>
    static abstract TSelf PowerOfTwo(TSelf table, TSelf n);

    static abstract TSelf ReciprocalRoot(TSelf a);

    /// <summary>
    /// The mantissa without its first bits, as a number in [−½, ½): the place within a
    /// <see cref="Cell"/>.
    /// </summary>
    static abstract TSelf PlaceInCell(TSelf s, TSelf bits);

    /// <summary>
    /// The cell's index, which is s without the rest of its mantissa, in the form that
    /// <see cref="Select"/> takes.
    /// </summary>
    static abstract TSelf Selector(TSelf s, TSelf rest);

    /// <summary>
    /// For each lane, the choice in the lane of its cell's index modulo the number of lanes.
    /// </summary>
    static abstract TSelf Select(TSelf choices, TSelf selector);
}
