using System.Runtime.CompilerServices;

namespace BlobNotebooks;

/// <summary>The links that one plan has asked for, numbered in the order that it asked.</summary>
internal sealed class Links(Translations translations, int dimension)
{
    private readonly List<BoxLink> links = [];
    private readonly Dictionary<Translation, int> numbers = [];
    private readonly Dictionary<Offset, int> atLevel = [];
    private readonly TranslationBuilder builder = new(TermOrder.In(dimension));
    private double side;

    public int TranslationCount => numbers.Count;

    public BoxLink this[int index] => links[index];

    public void Clear()
    {
        links.Clear();
        numbers.Clear();
    }

    public void StartLevel(double levelSide)
    {
        side = levelSide;
        atLevel.Clear();
    }

    /// <summary>
    /// The index of the link for an offset, or −1 if there is none. The link for the opposite
    /// offset has the index that differs from it in the lowest bit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexOf(Offset offset) =>
        atLevel.TryGetValue(offset, out int index) ? index : Add(offset);

    private int Add(Offset offset)
    {
        (Offset standard, Symmetry forward) = Symmetry.Of(offset, dimension);
        (Translation? translation, double scale) = translations.Between(side, standard, builder);
        if (translation is null)
        {
            atLevel[offset] = -1;
            return -1;
        }

        numbers.TryAdd(translation, numbers.Count);
        Symmetry backward = Symmetry.Of(-offset, dimension).Symmetry;
        int index = links.Count;
        links.Add(new(translation, forward, scale, numbers[translation]));
        links.Add(new(translation, backward, scale, numbers[translation]));
        atLevel[-offset] = index + 1;
        atLevel[offset] = index;
        return index;
    }
}
