namespace BlobNotebooks.Views;

/// <summary>Which density a chart draws.</summary>
public enum DensityKind
{
    /// <summary>
    /// The snapshot's own while that can be trusted, and the sum of blobs once it is lost.
    /// If the positions are lost too, it is drawn in grey.
    /// </summary>
    Auto,

    /// <summary>
    /// Always <see cref="FlowState.Density"/>, however wrong, with its estimated error. It is for
    /// the study of the method.
    /// </summary>
    AsComputed,

    /// <summary>
    /// Always the sum of blobs: of width δ, or as much more as it takes for them to overlap.
    /// </summary>
    SumOfBlobs,
}
