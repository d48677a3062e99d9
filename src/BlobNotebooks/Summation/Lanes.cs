using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace BlobNotebooks;

/// <summary>A vector of doubles. The loops are written once against this, and the JIT compiles them for each width.</summary>
internal unsafe interface ILanes<TSelf>
    where TSelf : unmanaged, ILanes<TSelf>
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

    static abstract TSelf Reciprocal(TSelf a);

    static abstract TSelf ReciprocalRoot(TSelf a);

    static abstract double Sum(TSelf a);

    /// <summary>The mantissa without its first bits, as a number in [−½, ½): the place within a <see cref="Cell"/>.</summary>
    static abstract TSelf PlaceInCell(TSelf s, int bits);

    /// <summary>The cell's index modulo <see cref="Count"/>, in the form that <see cref="Select"/> takes.</summary>
    static abstract TSelf Selector(TSelf s, int bits);

    /// <summary>For each lane, one of the <see cref="Count"/> values at the address.</summary>
    static abstract TSelf Select(double* choices, TSelf selector);
}

/// <summary>Eight lanes, with AVX-512.</summary>
internal readonly unsafe struct WideLanes : ILanes<WideLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private readonly Vector512<double> v;

    [MethodImpl(Inline)]
    private WideLanes(Vector512<double> v) => this.v = v;

    // Vector512.IsHardwareAccelerated is false on some processors that run this code well.
    public static bool IsSupported => Avx512F.IsSupported;

    public static int Count => 8;

    [MethodImpl(Inline)]
    public static WideLanes operator +(WideLanes a, WideLanes b) => new(Avx512F.Add(a.v, b.v));

    [MethodImpl(Inline)]
    public static WideLanes operator -(WideLanes a, WideLanes b) => new(Avx512F.Subtract(a.v, b.v));

    [MethodImpl(Inline)]
    public static WideLanes operator *(WideLanes a, WideLanes b) => new(Avx512F.Multiply(a.v, b.v));

    [MethodImpl(Inline)]
    public static WideLanes Of(double value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static WideLanes Load(double* source) => new(Avx512F.LoadVector512(source));

    [MethodImpl(Inline)]
    public static void Store(WideLanes value, double* destination) => Avx512F.Store(destination, value.v);

    [MethodImpl(Inline)]
    public static WideLanes MultiplyAdd(WideLanes a, WideLanes b, WideLanes c) => new(Avx512F.FusedMultiplyAdd(a.v, b.v, c.v));

    // With y good to 14 bits and e = 1 − ay, 1/a = y (1 + e + e² + e³) to 56 bits.
    [MethodImpl(Inline)]
    public static WideLanes Reciprocal(WideLanes a)
    {
        Vector512<double> y = Avx512F.Reciprocal14(a.v), e = Avx512F.FusedMultiplyAddNegated(a.v, y, Vector512<double>.One);
        return new(Avx512F.FusedMultiplyAdd(y, Avx512F.FusedMultiplyAdd(Avx512F.FusedMultiplyAdd(e, e, e), e, e), y));
    }

    // With e = 1 − ay², a^(−½) = y (1 + e/2 + 3e²/8 + 5e³/16).
    [MethodImpl(Inline)]
    public static WideLanes ReciprocalRoot(WideLanes a)
    {
        Vector512<double> y = Avx512F.ReciprocalSqrt14(a.v), e = Avx512F.FusedMultiplyAddNegated(Avx512F.Multiply(a.v, y), y, Vector512<double>.One);
        Vector512<double> series = Avx512F.FusedMultiplyAdd(
            Avx512F.FusedMultiplyAdd(e, Vector512.Create(5.0 / 16), Vector512.Create(3.0 / 8)), e, Vector512.Create(0.5));
        return new(Avx512F.FusedMultiplyAdd(Avx512F.Multiply(y, e), series, y));
    }

    [MethodImpl(Inline)]
    public static double Sum(WideLanes a) => Vector256.Sum(a.v.GetLower() + a.v.GetUpper());

    [MethodImpl(Inline)]
    public static WideLanes PlaceInCell(WideLanes s, int bits)
    {
        Vector512<ulong> shifted = Avx512F.ShiftLeftLogicalVariable(s.v.AsUInt64(), Vector512.Create((ulong)bits));
        Vector512<ulong> unit = Avx512F.Or(Avx512F.And(shifted, Vector512.Create(Cell.Mantissa)), Vector512.Create(Cell.One));
        return new(Avx512F.Subtract(unit.AsDouble(), Vector512.Create(1.5)));
    }

    [MethodImpl(Inline)]
    public static WideLanes Selector(WideLanes s, int bits) =>
        new(Avx512F.ShiftRightLogicalVariable(s.v.AsUInt64(), Vector512.Create((ulong)(52 - bits))).AsDouble());

    [MethodImpl(Inline)]
    public static WideLanes Select(double* choices, WideLanes selector) => new(Avx512F.PermuteVar8x64(Avx512F.LoadVector512(choices), selector.v.AsInt64()));
}

/// <summary>The platform's own vector: four lanes with AVX2, and two on Arm.</summary>
internal readonly unsafe struct PortableLanes : ILanes<PortableLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private readonly Vector<double> v;

    [MethodImpl(Inline)]
    private PortableLanes(Vector<double> v) => this.v = v;

    public static int Count => Vector<double>.Count;

    [MethodImpl(Inline)]
    public static PortableLanes operator +(PortableLanes a, PortableLanes b) => new(a.v + b.v);

    [MethodImpl(Inline)]
    public static PortableLanes operator -(PortableLanes a, PortableLanes b) => new(a.v - b.v);

    [MethodImpl(Inline)]
    public static PortableLanes operator *(PortableLanes a, PortableLanes b) => new(a.v * b.v);

    [MethodImpl(Inline)]
    public static PortableLanes Of(double value) => new(new(value));

    [MethodImpl(Inline)]
    public static PortableLanes Load(double* source) => new(Vector.Load(source));

    [MethodImpl(Inline)]
    public static void Store(PortableLanes value, double* destination) => value.v.Store(destination);

    [MethodImpl(Inline)]
    public static PortableLanes MultiplyAdd(PortableLanes a, PortableLanes b, PortableLanes c) => new(Vector.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(Inline)]
    public static PortableLanes Reciprocal(PortableLanes a) => new(Vector<double>.One / a.v);

    [MethodImpl(Inline)]
    public static PortableLanes ReciprocalRoot(PortableLanes a) => new(Vector<double>.One / Vector.SquareRoot(a.v));

    [MethodImpl(Inline)]
    public static double Sum(PortableLanes a) => Vector.Sum(a.v);

    [MethodImpl(Inline)]
    public static PortableLanes PlaceInCell(PortableLanes s, int bits)
    {
        Vector<ulong> unit = ((Vector.AsVectorUInt64(s.v) << bits) & new Vector<ulong>(Cell.Mantissa)) | new Vector<ulong>(Cell.One);
        return new(Vector.AsVectorDouble(unit) - new Vector<double>(1.5));
    }

    // AVX2 permutes only 32-bit lanes, so each index k becomes the pair 2k, 2k + 1.
    [MethodImpl(Inline)]
    public static PortableLanes Selector(PortableLanes s, int bits)
    {
        Vector<ulong> index = (Vector.AsVectorUInt64(s.v) >>> (52 - bits)) & new Vector<ulong>((ulong)Count - 1);
        return new(Vector.AsVectorDouble(Count == 4 && Avx2.IsSupported ? (index << 1) | (index << 33) | new Vector<ulong>(1UL << 32) : index));
    }

    [MethodImpl(Inline)]
    public static PortableLanes Select(double* choices, PortableLanes selector)
    {
        if (Count == 4 && Avx2.IsSupported)
            return new(Avx2.PermuteVar8x32(Vector256.Load((float*)choices), selector.v.AsVector256().AsInt32()).AsDouble().AsVector());
        Vector<double> chosen = new(choices[0]);
        for (int k = 1; k < Count; k++)
            chosen = Vector.ConditionalSelect(Vector.Equals(Vector.AsVectorInt64(selector.v), new Vector<long>(k)), new Vector<double>(choices[k]), chosen);
        return new(chosen);
    }
}
