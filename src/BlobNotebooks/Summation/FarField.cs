namespace BlobNotebooks;

/// <summary>What lies beyond a profile's <see cref="RadialProfile.Reach"/>.</summary>
internal enum FarField
{
    /// <summary>Nothing.</summary>
    Zero,

    /// <summary>F = r^(−d) and L = 0.</summary>
    Newtonian,
}
