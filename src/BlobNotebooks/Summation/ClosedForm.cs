namespace BlobNotebooks;

/// <summary>
/// The profiles that the direct sum computes from an exponential, and not from a table.
/// </summary>
internal enum ClosedForm
{
    None,

    /// <summary>
    /// The paper's main case, the plane Newtonian kernel at order 4: with E = e^(−r²/2δ²), F = (1 +
    /// 2E)(1 − E)/r² and L = E (4E − 1)/δ².
    /// </summary>
    PlaneBlobs,

    /// <summary>F = L = e^(−r²/δ²).</summary>
    Gaussian,
}
