using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CloneBench.Scoring.Fidelity;
using OpenCvSharp;

namespace CloneBench.Scoring.Interaction;

/// <summary>
/// Fidelity where the reference changed, times the square of the subject's response. Fidelity alone would give a dead control
/// credit for whatever the two states have in common.
/// </summary>
internal sealed class InteractionScore
{
    /// <summary>A tile with this many changed pixels counts in full.</summary>
    private const float FullyChanged = 32;

    /// <summary>The <see cref="Progress"/> of a subject that is no more like the new state than the old.</summary>
    private const float Undecided = 0.5f;

    /// <summary>The <see cref="Progress"/> of a subject that plainly shows the new state.</summary>
    private const float Arrived = 0.8f;

    /// <summary>The <see cref="Activity"/> that a hover style alone can reach.</summary>
    private const float ActivityOfHover = 0.2f;

    /// <summary>The <see cref="Activity"/> that shows a working control.</summary>
    private const float ActivityOfWorkingControl = 0.7f;

    /// <summary>An area whose response is below this is named as one that did not respond.</summary>
    private const float LeastResponse = 0.5f;

    /// <summary>
    /// What a change in the subject is worth, by how far it is from the expected one (a standard deviation in tiles). The last
    /// gives a rough clone a reason to make its controls work, and is too little to lift a dead control to 0.5.
    /// </summary>
    private static readonly (double Range, float Credit)[] CreditByRange = [(0.7, 1), (2, 0.7f), (6, 0.55f), (16, 0.5f)];

    public InteractionScore(PageChange expected, TiledImage? subjectBefore, TiledImage subject, FidelityMap fidelity)
    {
        var grid = subject.Grid;
        var activity = subjectBefore is null ? new float[grid.Count] : Activity(expected, new PageChange(subjectBefore, subject));
        var attention = new float[grid.Count];
        var unanswered = new double[grid.Count];
        double totalImportance = 0;
        foreach (var area in expected.Areas)
        {
            // The bounds of two areas can overlap. A tile belongs to the larger one.
            int[] tiles = [.. grid.Under(area).Where(tile => expected.Pixels[tile] > 0 && attention[tile] == 0)];
            if (tiles.Length == 0)
                continue;
            double weight = tiles.Sum(tile => expected.Weight[tile]);
            float WeightedMean(Func<int, float> measure) =>
                (float)(tiles.Sum(tile => expected.Weight[tile] * measure(tile)) / weight);

            var response = CreditCurves.Ramp(WeightedMean(tile => activity[tile]), ActivityOfHover, ActivityOfWorkingControl);
            if (response < 1)
            {
                var progress = WeightedMean(tile => Progress(tile, expected, subject, fidelity.Matches));
                response = Math.Max(response, CreditCurves.Ramp(progress, Undecided, Arrived));
            }

            if (response < LeastResponse)
                UnresponsiveAreas.Add(area);

            // The root keeps a small tooltip from hiding behind a large panel that changed in the same step.
            var importance = Math.Sqrt(weight);
            totalImportance += importance;
            foreach (var tile in tiles)
            {
                attention[tile] = Math.Min(1, expected.Pixels[tile] / FullyChanged);
                unanswered[tile] = (1 - response) * importance * expected.Weight[tile] / weight;
            }
        }

        // The poor response costs fidelity × (1 - response²), which the unanswered tiles share.
        var fidelityLosses = fidelity.Losses(attention);
        var wholeResponse = 1 - unanswered.Sum() / totalImportance;
        var costOfUnanswered = (1 - fidelityLosses.Sum()) * (1 + wholeResponse) / totalImportance;
        Losses = [.. fidelityLosses.Zip(unanswered, (loss, share) => loss + share * costOfUnanswered)];
    }

    /// <summary>What each tile costs. The sum is 1 - interaction.</summary>
    public double[] Losses { get; }

    /// <summary>Where the reference changed and the subject did not, largest first.</summary>
    public List<Rect> UnresponsiveAreas { get; } = [];

    /// <summary>
    /// For each tile, the share of the expected change that the subject matches with a change of its own, here or further off.
    /// Each change of the subject's is spent once, so a control that works cannot vouch for a dead one beside it.
    /// </summary>
    private static float[] Activity(PageChange expected, PageChange actual)
    {
        var grid = expected.After.Grid;
        var activity = new float[grid.Count];
        float[] unmatched = [.. expected.Weight];
        float[] unspent = [.. actual.Weight];
        foreach (var (range, credit) in CreditByRange)
        {
            var wanted = NeighbourhoodComparison.Spread(grid, unmatched, range);
            var seen = NeighbourhoodComparison.Spread(grid, unspent, range);
            for (var tile = 0; tile < grid.Count; tile++)
            {
                var shared = Math.Min(wanted[tile], seen[tile]);
                if (shared == 0)
                    continue;
                var matched = unmatched[tile] * (shared / wanted[tile]);
                if (matched > 0)
                    activity[tile] += credit * matched / expected.Weight[tile];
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
        var grid = subject.Grid;
        var bounds = grid.Bounds(tile);

        // The subject's counterpart of the tile is in the same place, or where a tile beside it was found.
        var shifts = grid.Around(tile).Where(near => matches[near].IsTrusted).Select(near => matches[near].Shift).Append(default);
        var (toBefore, toAfter) = (int.MaxValue, int.MaxValue);
        foreach (var shift in shifts.Distinct().Where(shift => new Rect(default, grid.Size).Contains(bounds + shift)))
        {
            toBefore = Math.Min(toBefore, Distance(change.Before, subject, bounds.Location, shift));
            toAfter = Math.Min(toAfter, Distance(change.After, subject, bounds.Location, shift));
        }

        var wholeWay = Distance(change.Before, change.After, bounds.Location, shift: default);
        return Math.Clamp(0.5f + 0.5f * (toBefore - toAfter) / wholeWay, 0, 1);
    }

    /// <summary>The sum of the colour differences between a tile of one image and a shifted tile of another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe int Distance(TiledImage first, TiledImage second, Point corner, Point shift)
    {
        var sums = Vector128<ushort>.Zero;
        for (var y = corner.Y; y < corner.Y + TileGrid.Side; y++)
        {
            var firstRow = first.At(corner.X, y);
            var secondRow = second.At(corner.X + shift.X, y + shift.Y);
            for (var i = 0; i < 3 * TileGrid.Side; i += Vector128<byte>.Count)
            {
                var (low, high) = Vector128.Widen(EdgeDetector.Step(firstRow + i, secondRow + i));
                sums += low + high;
            }
        }

        return (int)Vector128.Sum(Vector128.WidenLower(sums) + Vector128.WidenUpper(sums));
    }
}
