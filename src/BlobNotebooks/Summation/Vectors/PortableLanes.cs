using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace BlobNotebooks;

/// <summary>The platform's own vector: four lanes with AVX2, and two on Arm.</summary>
internal readonly unsafe struct PortableLanes : ILanes<PortableLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private readonly Vector<double> v;

    [MethodImpl(Inline)]
    private PortableLanes(Vector<double> v) => this.v = v;

    public static int Count => Vector<double>.Count;

    private static bool IsAvx2
    {
        [MethodImpl(Inline)]
        get => Vector<double>.Count == 4 && Avx2.IsSupported;
    }

    [MethodImpl(Inline)]
    public static PortableLanes operator +(PortableLanes a, PortableLanes b) => new(a.v + b.v);

    [MethodImpl(Inline)]
    public static PortableLanes operator -(PortableLanes a, PortableLanes b) => new(a.v - b.v);

    [MethodImpl(Inline)]
    public static PortableLanes operator *(PortableLanes a, PortableLanes b) => new(a.v * b.v);

    [MethodImpl(Inline)]
    public static PortableLanes operator /(PortableLanes a, PortableLanes b) => new(a.v / b.v);

    [MethodImpl(Inline)]
    public static PortableLanes Of(double value) => new(new(value));

    [MethodImpl(Inline)]
    public static PortableLanes Load(double* source) => new(Vector.Load(source));

    [MethodImpl(Inline)]
    public static void Store(PortableLanes value, double* destination) =>
        value.v.Store(destination);

    [MethodImpl(Inline)]
    public static PortableLanes MultiplyAdd(PortableLanes a, PortableLanes b, PortableLanes c) =>
        new(Vector.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(Inline)]
    public static PortableLanes MultiplySubtract(
        PortableLanes a,
        PortableLanes b,
        PortableLanes c
    ) => new(Vector.MultiplyAddEstimate(-a.v, b.v, c.v));

    [MethodImpl(Inline)]
    public static Vector128<double> Sums(PortableLanes a, PortableLanes b) =>
        Vector128.Create(Vector.Sum(a.v), Vector.Sum(b.v));

    [MethodImpl(Inline)]
    public static PortableLanes Min(PortableLanes a, PortableLanes b) =>
        new(Vector.MinNative(a.v, b.v));

    [MethodImpl(Inline)]
    public static PortableLanes PowerOfTwo(PortableLanes table, PortableLanes n)
    {
        Vector<long> exponent = Vector.AsVectorInt64(n.v) << (52 - int.Log2(Count));
        Vector<long> fraction = Vector.AsVectorInt64(Select(table, Selector(n, default)).v);
        return new(Vector.AsVectorDouble(fraction + exponent));
    }

    [MethodImpl(Inline)]
    public static PortableLanes ReciprocalRoot(PortableLanes a) =>
        new(Vector<double>.One / Vector.SquareRoot(a.v));

    [MethodImpl(Inline)]
    public static double Sum(PortableLanes a) => Vector.Sum(a.v);

    [MethodImpl(Inline)]
    public static PortableLanes PlaceInCell(PortableLanes s, PortableLanes bits)
    {
        Vector<ulong> unit =
            (ShiftLeft(s, bits) & new Vector<ulong>(Cell.Mantissa)) | new Vector<ulong>(Cell.One);
        return new(Vector.AsVectorDouble(unit) - new Vector<double>(1.5));
    }

    // AVX2 permutes only 32-bit lanes, so each index k becomes the pair 2k, 2k + 1.
    [MethodImpl(Inline)]
    public static PortableLanes Selector(PortableLanes s, PortableLanes rest)
    {
        Vector<ulong> index = ShiftRight(s, rest) & new Vector<ulong>((ulong)Count - 1);
        return new(
            Vector.AsVectorDouble(
                IsAvx2 ? (index << 1) | (index << 33) | new Vector<ulong>(1UL << 32) : index
            )
        );
    }

    [MethodImpl(Inline)]
    public static PortableLanes Select(PortableLanes choices, PortableLanes selector)
    {
        if (IsAvx2)
        {
            return new(
                Avx2.PermuteVar8x32(
                        choices.v.AsVector256().AsSingle(),
                        selector.v.AsVector256().AsInt32()
                    )
                    .AsDouble()
                    .AsVector()
            );
        }

        Vector<double> chosen = new(choices.v[0]);
        for (int k = 1; k < Count; k++)
        {
            chosen = Vector.ConditionalSelect(
                Vector.Equals(Vector.AsVectorInt64(selector.v), new Vector<long>(k)),
                new Vector<double>(choices.v[k]),
                chosen
            );
        }

        return new(chosen);
    }

    [MethodImpl(Inline)]
    private static Vector<ulong> ShiftLeft(PortableLanes s, PortableLanes count) =>
        IsAvx2
            ? Avx2.ShiftLeftLogicalVariable(
                    s.v.AsVector256().AsUInt64(),
                    count.v.AsVector256().AsUInt64()
                )
                .AsVector()
            : Vector.AsVectorUInt64(s.v) << (int)Vector.AsVectorUInt64(count.v)[0];

    [MethodImpl(Inline)]
    private static Vector<ulong> ShiftRight(PortableLanes s, PortableLanes count) =>
        IsAvx2
            ? Avx2.ShiftRightLogicalVariable(
                    s.v.AsVector256().AsUInt64(),
                    count.v.AsVector256().AsUInt64()
                )
                .AsVector()
            : Vector.AsVectorUInt64(s.v) >>> (int)Vector.AsVectorUInt64(count.v)[0];
}
