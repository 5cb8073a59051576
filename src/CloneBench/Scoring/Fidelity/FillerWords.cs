namespace CloneBench.Scoring.Fidelity;

/// <summary>
/// Finds words that a subject repeats far more often than real text does, with no counterpart in the reference.
/// </summary>
internal static class FillerWords
{
    /// <summary>A long page of real text can repeat a word this often.</summary>
    private const float UsualRepeats = 15;

    /// <summary>A word that is repeated this often is certainly filler.</summary>
    private const float FillerRepeats = 40;

    /// <summary>The correlation of two copies of a word in one font.</summary>
    private const float SameWord = 0.85f;

    /// <summary>How many different words of one size are told apart. Filler has few.</summary>
    private const int MostKindsPerSize = 12;

    /// <summary>Each repeated word, and from 0 to 1 how certainly it is filler.</summary>
    public static IEnumerable<(WordShape Word, float Certainty)> In(IEnumerable<WordShape> unmatched)
    {
        // Copies of a word can differ by a pixel in width, so several widths share a group.
        var bySize = unmatched.GroupBy(word => (word.Bounds.Height, word.Bounds.Width / 8));
        foreach (var copies in bySize.Where(words => words.Count() > UsualRepeats).SelectMany(GroupCopies))
        {
            var certainty = CreditCurves.Ramp(copies.Count, UsualRepeats, FillerRepeats);
            foreach (var word in certainty > 0 ? copies : [])
                yield return (word, certainty);
        }
    }

    private static List<List<WordShape>> GroupCopies(IEnumerable<WordShape> words)
    {
        List<List<WordShape>> kinds = [];
        foreach (var word in words)
        {
            if (kinds.Find(kind => kind[0].Thumbnail.Correlate(word.Thumbnail) >= SameWord) is { } copies)
                copies.Add(word);
            else if (kinds.Count < MostKindsPerSize)
                kinds.Add([word]);
        }

        return kinds;
    }
}
