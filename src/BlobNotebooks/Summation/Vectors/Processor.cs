using System.Runtime.Intrinsics.X86;

namespace BlobNotebooks;

/// <summary>What the loops need to know of the processor, beyond its vector width.</summary>
internal static class Processor
{
    // "cAMD", the end of the maker's name "AuthenticAMD".
    private const int Amd = 0x444D4163;
    private const int ExtendedFamilyOfZen5 = 11;

    /// <summary>
    /// AMD's Zen 5 divides a vector in the time of eight multiplications; elsewhere it pays to
    /// share a division.
    /// </summary>
    public static bool DividesQuickly { get; } = IsZen5OrLater();

    private static bool IsZen5OrLater()
    {
        if (!X86Base.IsSupported || X86Base.CpuId(0, 0).Ecx != Amd)
            return false;

        int extendedFamily = (X86Base.CpuId(1, 0).Eax >> 20) & 0xFF;
        return extendedFamily >= ExtendedFamilyOfZen5;
    }
}
