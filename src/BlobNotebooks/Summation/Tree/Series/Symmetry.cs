using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// The reflections and the exchange of axes that bring an offset to its standard form, with
/// x ≥ y ≥ z ≥ 0. A radial kernel does not notice them, so in space 16 translations serve for 316.
/// </summary>
internal sealed class Symmetry
{
    private static readonly ConcurrentDictionary<(int Dimension, Offset Code), Symmetry> Known =
        new();

    // The code holds, for each axis, the standard axis that it becomes, counted from 1, and
    // negative if it is reflected.
    private Symmetry(int dimension, Offset code)
    {
        StandardAxis = [Math.Abs(code.X) - 1, Math.Abs(code.Y) - 1, Math.Abs(code.Z) - 1];
        ComponentSigns = Vector256.Create(
            Math.Sign(code.X),
            Math.Sign(code.Y),
            Math.Sign(code.Z),
            1.0
        );
        Terms = Turn(TermOrder.In(dimension), code);
    }

    /// <summary>For each axis, the standard axis that it becomes.</summary>
    public int[] StandardAxis { get; }

    /// <summary>−1 for the components along reflected axes, and otherwise 1.</summary>
    public Vector256<double> ComponentSigns { get; }

    /// <summary>For each term in the standard axes, the term that it is in the true ones.</summary>
    public SignedTerm[] Terms { get; }

    public static (Offset Standard, Symmetry Symmetry) Of(Offset offset, int dimension)
    {
        int[] axes = [.. Enumerable.Range(0, 3).OrderByDescending(axis => Math.Abs(offset[axis]))];
        int Length(int standardAxis) => Math.Abs(offset[axes[standardAxis]]);
        int Code(int axis) => (Array.IndexOf(axes, axis) + 1) * (offset[axis] < 0 ? -1 : 1);

        var code = new Offset(Code(0), Code(1), Code(2));
        Symmetry symmetry = Known.GetOrAdd((dimension, code), key => new(key.Dimension, key.Code));
        return (new(Length(0), Length(1), Length(2)), symmetry);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SignedTerm[] Turn(TermOrder order, Offset code)
    {
        var turned = new SignedTerm[order.Terms.Length];
        for (int index = 0; index < turned.Length; index++)
        {
            Degrees standard = order.Terms[index];
            int x = standard[StandardAxis[0]];
            int y = standard[StandardAxis[1]];
            int z = standard[StandardAxis[2]];

            // T_k(−u) = (−1)^k T_k(u).
            int reflected = (code.X < 0 ? x : 0) + (code.Y < 0 ? y : 0) + (code.Z < 0 ? z : 0);
            turned[index] = new(order.IndexOf(new(x, y, z)), reflected % 2 == 0 ? 1 : -1);
        }

        return turned;
    }

    public readonly record struct SignedTerm(int Index, float Sign);
}
