using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace BlobNotebooks;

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
    public static WideLanes operator /(WideLanes a, WideLanes b) => new(Avx512F.Divide(a.v, b.v));

    [MethodImpl(Inline)]
    public static WideLanes Of(double value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static WideLanes Load(double* source) => new(Avx512F.LoadVector512(source));

    [MethodImpl(Inline)]
    public static void Store(WideLanes value, double* destination) =>
        Avx512F.Store(destination, value.v);

    [MethodImpl(Inline)]
    public static WideLanes MultiplyAdd(WideLanes a, WideLanes b, WideLanes c) =>
        new(Avx512F.FusedMultiplyAdd(a.v, b.v, c.v));

    [MethodImpl(Inline)]
    public static WideLanes MultiplySubtract(WideLanes a, WideLanes b, WideLanes c) =>
        new(Avx512F.FusedMultiplyAddNegated(a.v, b.v, c.v));

    [MethodImpl(Inline)]
    public static Vector128<double> Sums(WideLanes a, WideLanes b)
    {
        Vector512<double> pairs = Avx512F.Add(
            Avx512F.UnpackLow(a.v, b.v),
            Avx512F.UnpackHigh(a.v, b.v)
        );
        Vector256<double> half = pairs.GetLower() + pairs.GetUpper();
        return half.GetLower() + half.GetUpper();
    }

    [MethodImpl(Inline)]
    public static WideLanes Min(WideLanes a, WideLanes b) => new(Avx512F.Min(a.v, b.v));

    [MethodImpl(Inline)]
    public static WideLanes PowerOfTwo(WideLanes table, WideLanes n) =>
        new(
            Avx512F
                .Add(Select(table, n).v.AsInt64(), Avx512F.ShiftLeftLogical(n.v.AsInt64(), 49))
                .AsDouble()
        );

    // With y good to 14 bits and e = 1 − ay², a^(−½) = y (1 + e/2 + 3e²/8 + 5e³/16) to 56 bits.
    [MethodImpl(Inline)]
    public static WideLanes ReciprocalRoot(WideLanes a)
    {
        Vector512<double> y = Avx512F.ReciprocalSqrt14(a.v);
        Vector512<double> e = Avx512F.FusedMultiplyAddNegated(
            Avx512F.Multiply(a.v, y),
            y,
            Vector512<double>.One
        );
        Vector512<double> series = Avx512F.FusedMultiplyAdd(
            Avx512F.FusedMultiplyAdd(e, Vector512.Create(5.0 / 16), Vector512.Create(3.0 / 8)),
            e,
            Vector512.Create(0.5)
        );
        return new(Avx512F.FusedMultiplyAdd(Avx512F.Multiply(y, e), series, y));
    }

    [MethodImpl(Inline)]
    public static double Sum(WideLanes a) => Vector256.Sum(a.v.GetLower() + a.v.GetUpper());

    [MethodImpl(Inline)]
    public static WideLanes PlaceInCell(WideLanes s, WideLanes bits)
    {
        Vector512<ulong> shifted = Avx512F.ShiftLeftLogicalVariable(
            s.v.AsUInt64(),
            bits.v.AsUInt64()
        );
        Vector512<ulong> unit = Avx512F.Or(
            Avx512F.And(shifted, Vector512.Create(Cell.Mantissa)),
            Vector512.Create(Cell.One)
        );
        return new(Avx512F.Subtract(unit.AsDouble(), Vector512.Create(1.5)));
    }

    [MethodImpl(Inline)]
    public static WideLanes Selector(WideLanes s, WideLanes rest) =>
        new(Avx512F.ShiftRightLogicalVariable(s.v.AsUInt64(), rest.v.AsUInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static WideLanes Select(WideLanes choices, WideLanes selector) =>
        new(Avx512F.PermuteVar8x64(choices.v, selector.v.AsInt64()));
}
