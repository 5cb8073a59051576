using System.Runtime.CompilerServices;
using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>Pairs words one to one across fonts, sizes and distances, which is what gives a rough clone its score.</summary>
internal static class WordSearch
{
    /// <summary>How far a word is looked for, each way.</summary>
    private const int Reach = 320;

    /// <summary>Limits for each word, which keep a page of identical marks from costing the square of their number.</summary>
    private const int MostCompared = 200,
        MostKept = 8;

    /// <summary>The correlation of two different words at most, and of one word in two fonts.</summary>
    private const float ByChance = 0.5f,
        SameWord = 0.72f;

    /// <summary>How far another font and size can take a word's height and its proportions.</summary>
    private const float LeastHeightRatio = 0.6f,
        LeastShapeRatio = 0.72f;

    /// <summary>Words this near, across and down, are expected to travel together.</summary>
    private static readonly Size Company = new(96, 48);

    /// <summary>Pixels such words may drift apart, plus a share of their distance: larger type spreads a block out.</summary>
    private static readonly (int Across, int Down, float Spread) Drift = (16, 3, 0.25f);

    /// <summary>A word that travels alone is doubted from the first distance on, and most from the second.</summary>
    private static readonly (float From, float To, float Cost) Doubt = (8, 48, 0.8f);

    /// <summary>Both lists run from top to bottom, and so does the result.</summary>
    public static List<WordMatch> Pair(List<WordShape> expected, List<WordShape> actual)
    {
        List<Candidate> candidates = [];
        for (int i = 0, level = 0; i < expected.Count; i++)
        {
            while (level < actual.Count && actual[level].Bounds.Y < expected[i].Bounds.Y)
                level++;
            candidates.AddRange(
                Candidates(expected[i], i, actual, level).OrderByDescending(candidate => candidate.Merit).Take(MostKept)
            );
        }

        var (found, used) = (new WordMatch?[expected.Count], new bool[actual.Count]);
        foreach (var (_, i, j, match) in candidates.OrderByDescending(candidate => candidate.Merit))
        {
            if (found[i] is null && !used[j])
                (found[i], used[j]) = (match, true);
        }

        List<WordMatch> matches = [.. found.OfType<WordMatch>()];
        return
        [
            .. matches.Select((match, i) => HasCompany(matches, i, -1) || HasCompany(matches, i, 1) ? match : Doubted(match)),
        ];
    }

    /// <summary>Looks up and down the page from <paramref name="level"/>, the nearest lines first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<Candidate> Candidates(WordShape word, int index, List<WordShape> actual, int level)
    {
        List<Candidate> candidates = [];
        for (int up = level - 1, down = level, compared = 0; compared < MostCompared; )
        {
            var above = up >= 0 ? word.Bounds.Y - actual[up].Bounds.Y : int.MaxValue;
            var below = down < actual.Count ? actual[down].Bounds.Y - word.Bounds.Y : int.MaxValue;
            if (Math.Min(above, below) > Reach)
                break;
            var other = above < below ? up-- : down++;
            if (!CouldBe(word.Bounds, actual[other].Bounds))
                continue;

            compared++;
            var likeness = CreditCurves.Ramp(word.Thumbnail.Correlate(actual[other].Thumbnail), ByChance, SameWord);
            var match = new WordMatch(word.Bounds, actual[other].Bounds, likeness);
            if (likeness > 0)
                candidates.Add(
                    new(likeness * match.SizeAgreement * (1 + CreditCurves.Closeness(match.Shift)), index, other, match)
                );
        }

        return candidates;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool CouldBe(Rect first, Rect second) =>
        Math.Abs(first.X - second.X) <= Reach
        && CreditCurves.Ratio(first.Height, second.Height) > LeastHeightRatio
        && CreditCurves.Ratio(first.Width * second.Height, second.Width * first.Height) > LeastShapeRatio;

    /// <summary>Words travel in lines and blocks. One that went far on its own is more likely a chance likeness.</summary>
    private static bool HasCompany(List<WordMatch> matches, int index, int direction)
    {
        var match = matches[index];
        for (var i = index + direction; i >= 0 && i < matches.Count; i += direction)
        {
            var (apart, drift) = (matches[i].Expected.Location - match.Expected.Location, matches[i].Shift - match.Shift);
            var (across, down) = (Math.Abs(apart.X), Math.Abs(apart.Y));
            if (down > Company.Height)
                break;
            if (
                across <= Company.Width
                && Math.Abs(drift.X) <= Drift.Across + Drift.Spread * across
                && Math.Abs(drift.Y) <= Drift.Down + Drift.Spread * down
            )
            {
                return true;
            }
        }

        return false;
    }

    private static WordMatch Doubted(WordMatch match)
    {
        var doubt = Doubt.Cost * CreditCurves.Ramp((float)match.Shift.DistanceTo(default), Doubt.From, Doubt.To);
        return match with { Likeness = match.Likeness * (1 - doubt) };
    }

    private readonly record struct Candidate(float Merit, int Expected, int Actual, WordMatch Match);
}
