namespace BlobNotebooks;

/// <summary>Where sums go, as [component * Stride + i], and the factors that they lack.</summary>
internal readonly record struct SumOutput(
    double[] Sums,
    int Stride,
    double VectorScale,
    double ScalarScale
);
