using System.Runtime.CompilerServices;

namespace BlobNotebooks;

/// <summary>A complex number in each lane.</summary>
internal readonly struct Complex<TV>
    where TV : unmanaged, IArithmetic<TV>
{
    public readonly TV Re;
    public readonly TV Im;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complex(TV re, TV im)
    {
        Re = re;
        Im = im;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex<TV> operator +(Complex<TV> a, Complex<TV> b) =>
        new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex<TV> operator -(Complex<TV> a, Complex<TV> b) =>
        new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex<TV> operator *(TV a, Complex<TV> b) => new(a * b.Re, a * b.Im);

    /// <summary>this + i·b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complex<TV> PlusI(Complex<TV> b) => new(Re - b.Im, Im + b.Re);

    /// <summary>this − i·b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complex<TV> MinusI(Complex<TV> b) => new(Re + b.Im, Im - b.Re);
}
