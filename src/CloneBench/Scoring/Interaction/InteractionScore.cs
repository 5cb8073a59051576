using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CloneBench.Scoring.Fidelity;
using OpenCvSharp;

namespace CloneBench.Scoring.Interaction;

/// <summary>
/// Fidelity where the reference changed, times the evidence that the subject changed too. Fidelity alone would give
/// a dead control credit for whatever the two states have in common.
/// </summary>
internal static class InteractionScore
{
    /// <summary>A tile with this many changed pixels counts in full.</summary>
    private const float FullyChanged = 32;

    /// <summary>
    /// The <see cref="Progress"/> from which a subject looks more like the new state, and at which it plainly does.
    /// </summary>
    private const float Undecided = 0.5f,
        Arrived = 0.8f;

    /// <summary>The <see cref="Activity"/> that a hover style alone can reach, and that which shows a working control.</summary>
    private const float Stirred = 0.2f,
        Responded = 0.7f;

    /// <summary>
    /// What a change of the subject's own is worth, by how far off it is: a standard deviation in tiles. The furthest
    /// gives a rough clone a reason to make its controls work, and is too little to lift a dead one to 0.5.
    /// </summary>
    private static readonly (double Range, float Credit)[] Reaches = [(0.7, 1), (2, 0.7f), (6, 0.55f), (16, 0.5f)];

    /// <summary>What each tile costs. The sum is 1 - interaction.</summary>
    public static double[] Losses(PageChange expected, TiledImage? subjectBefore, TiledImage subject, FidelityMap fidelity)
    {
        var grid = subject.Grid;
        var activity = subjectBefore is null ? new float[grid.Count] : Activity(expected, new PageChange(subjectBefore, subject));
        var (attention, unanswered) = (new float[grid.Count], new double[grid.Count]);
        double importance = 0;
        foreach (var area in expected.Areas)
        {
            int[] tiles = [.. grid.Under(area).Where(tile => expected.Pixels[tile] > 0 && attention[tile] == 0)];
            if (tiles.Length == 0)
                continue;
            double weight = tiles.Sum(tile => expected.Weight[tile]);
            float Mean(Func<int, float> measure) => (float)(tiles.Sum(tile => expected.Weight[tile] * measure(tile)) / weight);

            var evidence = CreditCurves.Ramp(Mean(tile => activity[tile]), Stirred, Responded);
            if (evidence < 1)
            {
                var progress = Mean(tile => Progress(tile, expected, subject, fidelity.Matches));
                evidence = Math.Max(evidence, CreditCurves.Ramp(progress, Undecided, Arrived));
            }

            // The root keeps a small tooltip from hiding behind a large panel that changed in the same step.
            importance += Math.Sqrt(weight);
            foreach (var tile in tiles)
            {
                attention[tile] = Math.Min(1, expected.Pixels[tile] / FullyChanged);
                unanswered[tile] = (1 - evidence) * Math.Sqrt(weight) * expected.Weight[tile] / weight;
            }
        }

        // Interaction is fidelity × response², and fidelity × (1 - response²) is shared among the unanswered tiles.
        var losses = fidelity.Losses(attention);
        var response = 1 - unanswered.Sum() / importance;
        var perUnanswered = (1 - losses.Sum()) * (1 + response) / importance;
        return [.. losses.Zip(unanswered, (loss, share) => loss + share * perUnanswered)];
    }

    /// <summary>
    /// How much of the expected change the subject matches with a change of its own, here or further off.
    /// Each change of the subject's is spent once, so a control that works cannot vouch for a dead one beside it.
    /// </summary>
    private static float[] Activity(PageChange expected, PageChange actual)
    {
        var grid = expected.After.Grid;
        float[] activity = new float[grid.Count],
            unmatched = [.. expected.Weight],
            unspent = [.. actual.Weight];
        foreach (var (range, credit) in Reaches)
        {
            var (wanted, seen) = (
                NeighbourhoodComparison.Spread(grid, unmatched, range),
                NeighbourhoodComparison.Spread(grid, unspent, range)
            );
            for (var tile = 0; tile < grid.Count; tile++)
            {
                var shared = Math.Min(wanted[tile], seen[tile]);
                if (shared == 0)
                    continue;
                var matched = unmatched[tile] * (shared / wanted[tile]);
                activity[tile] += matched > 0 ? credit * matched / expected.Weight[tile] : 0;
                unmatched[tile] -= matched;
                unspent[tile] *= 1 - shared / seen[tile];
            }
        }

        return activity;
    }

    /// <summary>
    /// 0 where the subject shows the state before, 1 where it shows the state after, 0.5 when it is like neither.
    /// </summary>
    private static float Progress(int tile, PageChange change, TiledImage subject, IReadOnlyList<TileMatch> matches)
    {
        var (before, after, grid, bounds) = (change.Before, change.After, subject.Grid, subject.Grid.Bounds(tile));
        var shifts = grid.Around(tile).Where(near => matches[near].IsTrusted).Select(near => matches[near].Shift).Append(default);
        var (toBefore, toAfter) = (int.MaxValue, int.MaxValue);
        foreach (var shift in shifts.Distinct().Where(shift => new Rect(default, grid.Size).Contains(bounds + shift)))
        {
            toBefore = Math.Min(toBefore, Distance(before, subject, bounds.Location, shift));
            toAfter = Math.Min(toAfter, Distance(after, subject, bounds.Location, shift));
        }

        return Math.Clamp(0.5f + 0.5f * (toBefore - toAfter) / Distance(before, after, bounds.Location, default), 0, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe int Distance(TiledImage first, TiledImage second, Point corner, Point shift)
    {
        var sums = Vector128<ushort>.Zero;
        for (var y = corner.Y; y < corner.Y + TileGrid.Side; y++)
        {
            byte* a = first.At(corner.X, y),
                b = second.At(corner.X + shift.X, y + shift.Y);
            for (var i = 0; i < 3 * TileGrid.Side; i += Vector128<byte>.Count)
            {
                var (low, high) = Vector128.Widen(EdgeDetector.Step(a + i, b + i));
                sums += low + high;
            }
        }

        return (int)Vector128.Sum(Vector128.WidenLower(sums) + Vector128.WidenUpper(sums));
    }
}
