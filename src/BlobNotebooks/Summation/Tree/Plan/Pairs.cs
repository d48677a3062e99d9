namespace BlobNotebooks;

/// <summary>A translation, with the symmetry that turns it to one offset.</summary>
/// <param name="Translation">The matrix for the standard offset.</param>
/// <param name="Symmetry">What brings this offset to that one.</param>
/// <param name="Scale">A factor for the field.</param>
/// <param name="Number">The translation's number within one plan.</param>
internal sealed record BoxLink(
    Translation Translation,
    Symmetry Symmetry,
    double Scale,
    int Number
);

/// <summary>One box's pull on another, through the link of that index.</summary>
internal readonly record struct FarPair(int Target, int Source, int Link);

/// <summary>Two boxes whose points are summed pair by pair. The first is not the later.</summary>
internal readonly record struct BoxPair(int First, int Second);
