namespace BlobNotebooks;

/// <summary>How the sums over particles are evaluated.</summary>
public enum SummationMethod
{
    /// <summary>Whichever is cheapest for the cloud as it stands.</summary>
    Auto,

    /// <summary>
    /// All pairs, to about 1e-13, in time proportional to the square of the count.
    /// </summary>
    Direct,

    /// <summary>
    /// A convolution on a mesh, to a tolerance, in time nearly proportional to the count. It needs
    /// a mollifier.
    /// </summary>
    Mesh,

    /// <summary>
    /// An adaptive fast multipole method, to a tolerance, in time proportional to the count. It
    /// takes any cloud and any kernel, with or without a mollifier.
    /// </summary>
    Tree,
}
