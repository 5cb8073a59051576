using System.Runtime.CompilerServices;

namespace CloneBench.Scoring.Fidelity;

/// <summary>
/// Pairs phrases: runs of words that look alike and follow each other in both images. One word can resemble another by chance,
/// but several in a row cannot, so a phrase is recognised in a very different font and far from its place.
/// </summary>
internal static class PhraseSearch
{
    /// <summary>How far up and down a phrase is looked for, in pixels.</summary>
    private const int Reach = 2000;

    /// <summary>
    /// How many of the subject's words are tried for each word, which keeps the work in step with the page's length.
    /// </summary>
    private const int MostTried = 1200;

    /// <summary>How many phrases may start at one word, which bounds the work on a page of identical rows.</summary>
    private const int MostPhrasesPerWord = 6;

    /// <summary>Two words that correlate less than this end a phrase.</summary>
    private const float LeastCorrelation = 0.3f;

    /// <summary>Any two words of a size correlate about this much, so only what is above it counts as evidence.</summary>
    private const float UsualCorrelation = 0.2f;

    /// <summary>How much the scale may change from one word of a phrase to the next.</summary>
    private const float LeastScaleRatio = 0.8f;

    /// <summary>The width of a word of about five letters, in heights. Shorter words are weaker evidence.</summary>
    private const float FullWordWidth = 3;

    /// <summary>The evidence that two unrelated phrases can reach.</summary>
    private const float ByChance = 0.6f;

    /// <summary>The evidence at which two phrases are certainly the same.</summary>
    private const float Certain = 0.9f;

    /// <summary>Marks the words that it pairs. Both lists run from top to bottom.</summary>
    public static List<WordMatch> Pair(List<WordShape> expected, List<WordShape> actual)
    {
        var starts = new PhraseStarts([.. actual.Where(CanStartPhrase)]);
        List<Phrase> phrases = [];
        foreach (var word in expected.Where(CanStartPhrase))
            FindPhrasesAt(word, starts, phrases);

        List<WordMatch> matches = [];
        foreach (var phrase in phrases.OrderByDescending(phrase => phrase.Rank))
        {
            // A better phrase may have taken some of the words, and the rest must be evidence enough.
            var available = phrase.Words.FindAll(pair => pair.Match.IsAvailable);
            var likeness = CreditCurves.Ramp(available.Sum(pair => pair.Evidence), ByChance, Certain);
            if (likeness < 0.5f)
                continue;
            foreach (var (match, _) in available)
            {
                match.MarkPaired();
                matches.Add(match with { Likeness = likeness });
            }
        }

        return matches;
    }

    private static bool CanStartPhrase(WordShape word) => word is { IsPaired: false, Next.IsPaired: false };

    private static float WidthOfNextOverOwn(WordShape word) => (float)word.Next!.Bounds.Width / word.Bounds.Width;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FindPhrasesAt(WordShape word, PhraseStarts starts, List<Phrase> phrases)
    {
        var widthRatio = WidthOfNextOverOwn(word);
        var (leastRatio, mostRatio) = (widthRatio * LeastScaleRatio, widthRatio / LeastScaleRatio);
        var nearest = new NearestFirst(starts.Tops, word.Bounds.Y, Reach);
        var found = 0;
        for (var tried = 0; tried < MostTried && found < MostPhrasesPerWord && nearest.TryNext(out var index); tried++)
        {
            // This cheap test turns most of the words away.
            if (starts.WidthRatios[index] < leastRatio || starts.WidthRatios[index] > mostRatio)
                continue;
            var other = starts.Words[index];
            if (
                !WordMatch.SizesAllow(word.Next!.Bounds, other.Next!.Bounds)
                || !LookAlike(word, other)
                || !LookAlike(word.Next, other.Next)
            )
                continue;

            // A phrase is read only from its first word. Its later words count as found, so that they stop looking as soon.
            if (IsInsidePhrase(word, other))
            {
                found++;
            }
            else if (ReadPhrase(word, other) is { } phrase)
            {
                phrases.Add(phrase);
                found++;
            }
        }
    }

    private static bool IsInsidePhrase(WordShape expected, WordShape actual) =>
        LookAlike(expected.Previous, actual.Previous) && KeepsScale(expected.Previous!, actual.Previous!);

    /// <summary>The phrase that starts with these two words. Null if it could be chance.</summary>
    private static Phrase? ReadPhrase(WordShape expected, WordShape actual)
    {
        List<WordPair> words = [PairOf(expected, actual)];
        while (LookAlike(expected.Next, actual.Next) && KeepsScale(expected, actual))
        {
            (expected, actual) = (expected.Next!, actual.Next!);
            words.Add(PairOf(expected, actual));
        }

        var evidence = words.Sum(pair => pair.Evidence);
        if (evidence <= ByChance)
            return null;
        var first = words[0].Match;
        return new Phrase(words, Rank: evidence * first.SizeAgreement * CreditCurves.Closeness(first.Shift));
    }

    private static WordPair PairOf(WordShape expected, WordShape actual)
    {
        var correlation = expected.Thumbnail.Correlate(actual.Thumbnail);
        var length = Math.Min(1, expected.Bounds.Width / (FullWordWidth * expected.Bounds.Height));
        return new WordPair(new WordMatch(expected, actual, Likeness: 1), Evidence: length * (correlation - UsualCorrelation));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool LookAlike(WordShape? expected, WordShape? actual) =>
        expected is { IsPaired: false }
        && actual is { IsPaired: false }
        && WordMatch.SizesAllow(expected.Bounds, actual.Bounds)
        && expected.Thumbnail.Correlate(actual.Thumbnail) >= LeastCorrelation;

    /// <summary>Whether the words after these two differ in width by the same factor as these do.</summary>
    private static bool KeepsScale(WordShape expected, WordShape actual) =>
        CreditCurves.Ratio(WidthOfNextOverOwn(expected), WidthOfNextOverOwn(actual)) >= LeastScaleRatio;

    private readonly record struct WordPair(WordMatch Match, float Evidence);

    private sealed record Phrase(List<WordPair> Words, float Rank);

    /// <summary>The subject's words that have a next word, with what the search reads most in arrays of its own.</summary>
    private sealed class PhraseStarts(WordShape[] words)
    {
        public WordShape[] Words => words;

        public int[] Tops { get; } = [.. words.Select(word => word.Bounds.Y)];

        public float[] WidthRatios { get; } = [.. words.Select(WidthOfNextOverOwn)];
    }
}
