using System.Runtime.CompilerServices;
using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>
/// Pairs words one to one across fonts, sizes and distances, which is what gives a rough clone its score. Phrases are paired
/// first. Each remaining word is then looked for near its own place, and where the closest phrase went.
/// </summary>
internal static class WordSearch
{
    /// <summary>How far a single word is looked for, each way.</summary>
    private const int Reach = 320;

    /// <summary>How many words each word is compared with, which bounds the work on a page of identical marks.</summary>
    private const int MostCompared = 120;

    /// <summary>How many of its best candidates each word keeps.</summary>
    private const int MostKept = 8;

    /// <summary>The correlation that two different words can reach.</summary>
    private const float ByChance = 0.5f;

    /// <summary>The correlation of one word in two fonts.</summary>
    private const float SameWord = 0.72f;

    /// <summary>Words within this distance of each other are neighbours, and are expected to move together.</summary>
    private static readonly Size NeighbourDistance = new(96, 48);

    /// <summary>By how many pixels the moves of two neighbours may differ.</summary>
    private static readonly Size NeighbourDrift = new(16, 3);

    /// <summary>
    /// Larger type spreads a block out, so two neighbours may also drift apart by this share of their distance.
    /// </summary>
    private const float NeighbourSpread = 0.25f;

    /// <summary>A word that moved further than this without a neighbour may be a chance likeness.</summary>
    private const float DoubtFrom = 8;

    /// <summary>The distance from which such a word loses all of <see cref="MostDoubt"/>.</summary>
    private const float FullDoubtFrom = 48;

    private const float MostDoubt = 0.8f;

    private const float BodyTextHeight = 12;

    /// <summary>Pairs the words that are not paired yet, and marks them. Both lists run from top to bottom.</summary>
    public static List<WordMatch> Pair(List<WordShape> expected, List<WordShape> actual)
    {
        List<WordMatch> inPhrases = [.. PhraseSearch.Pair(expected, actual).OrderBy(match => match.Expected.Bounds.Y)];
        var singles = PairSingleWords(expected, [.. actual.Where(word => !word.IsPaired)], inPhrases);

        List<WordMatch> all = [.. inPhrases.Concat(singles).OrderBy(match => match.Expected.Bounds.Y)];
        int[] tops = [.. all.Select(match => match.Expected.Bounds.Y)];
        return [.. inPhrases, .. singles.Select(match => MovedWithNeighbour(match, all, tops) ? match : Doubted(match))];
    }

    private static List<WordMatch> PairSingleWords(List<WordShape> expected, List<WordShape> actual, List<WordMatch> inPhrases)
    {
        int[] actualTops = [.. actual.Select(word => word.Bounds.Y)];
        int[] phraseTops = [.. inPhrases.Select(match => match.Expected.Bounds.Y)];
        List<Candidate> candidates = [];
        foreach (var word in expected.Where(word => !word.IsPaired))
        {
            var own = CandidatesAround(word, drop: 0, actual, actualTops);
            var hasPhrase = new NearestFirst(phraseTops, word.Bounds.Y, reach: 2 * Reach).TryNext(out var phrase);
            if (hasPhrase && Math.Abs(inPhrases[phrase].Shift.Y) > Reach / 4)
                own.AddRange(CandidatesAround(word, inPhrases[phrase].Shift.Y, actual, actualTops));
            candidates.AddRange(own.OrderByDescending(candidate => candidate.Rank).Take(MostKept));
        }

        List<WordMatch> matches = [];
        foreach (var (match, _) in candidates.OrderByDescending(candidate => candidate.Rank))
        {
            if (!match.IsAvailable)
                continue;
            match.MarkPaired();
            matches.Add(match);
        }

        return matches;
    }

    /// <summary>
    /// The subject's words that resemble a word, around the place <paramref name="drop"/> pixels below its own.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<Candidate> CandidatesAround(WordShape word, int drop, List<WordShape> actual, int[] actualTops)
    {
        List<Candidate> candidates = [];
        var nearest = new NearestFirst(actualTops, word.Bounds.Y + drop, Reach);
        var compared = 0;
        while (compared < MostCompared && nearest.TryNext(out var index))
        {
            var other = actual[index];
            if (Math.Abs(word.Bounds.X - other.Bounds.X) > Reach || !WordMatch.SizesAllow(word.Bounds, other.Bounds))
                continue;

            compared++;
            var likeness = CreditCurves.Ramp(word.Thumbnail.Correlate(other.Thumbnail), ByChance, SameWord);
            if (likeness == 0)
                continue;
            var match = new WordMatch(word, other, likeness);
            var closeness = CreditCurves.Closeness(match.Shift - new Point(0, drop));
            candidates.Add(new Candidate(match, Rank: likeness * match.SizeAgreement * (1 + closeness)));
        }

        return candidates;
    }

    private static bool MovedWithNeighbour(WordMatch match, List<WordMatch> all, int[] tops)
    {
        var nearest = new NearestFirst(tops, match.Expected.Bounds.Y, NeighbourDistance.Height);
        while (nearest.TryNext(out var index))
        {
            var other = all[index];
            var apart = other.Expected.Bounds.Location - match.Expected.Bounds.Location;
            var (across, down) = (Math.Abs(apart.X), Math.Abs(apart.Y));
            var isOnSameLine = other.Expected == match.Expected.Next || other.Expected == match.Expected.Previous;
            if (other.Expected == match.Expected || (across > NeighbourDistance.Width && !isOnSameLine))
                continue;

            var drift = other.Shift - match.Shift;
            if (
                Math.Abs(drift.X) <= NeighbourDrift.Width + NeighbourSpread * across
                && Math.Abs(drift.Y) <= NeighbourDrift.Height + NeighbourSpread * down
            )
            {
                return true;
            }
        }

        return false;
    }

    private static WordMatch Doubted(WordMatch match)
    {
        // Large words are few, and move further when a layout is a little off.
        var distance = (float)match.Shift.DistanceTo(default) * Math.Min(1, BodyTextHeight / match.Expected.Bounds.Height);
        var doubt = MostDoubt * CreditCurves.Ramp(distance, DoubtFrom, FullDoubtFrom);
        return match with { Likeness = match.Likeness * (1 - doubt) };
    }

    private readonly record struct Candidate(WordMatch Match, float Rank);
}
