using CloneBench.Common;
using CloneBench.Findings.Matching;
using CloneBench.Imaging;
using CloneBench.Scoring;

namespace CloneBench.Findings.Trials;

/// <summary>Measures the score that tried fixes win.</summary>
/// <param name="screens">The two screenshots.</param>
/// <param name="options">How they were scored.</param>
/// <param name="before">Their scores.</param>
internal sealed class TrialScorer(ScreenshotPair screens, CompareOptions options, ImageComparison before)
{
    /// <summary>
    /// By what share the gains in the fixes' own places may differ from their joint gain, and still be believed.
    /// </summary>
    private const double Tolerance = 0.15;

    private readonly ErrorGrid _grid = new(screens.Screen);

    public double GainOf(FixTrial trial) => ScoresWith(trial).Score - before.Score;

    /// <summary>
    /// Scores fixes that share a screenshot in one go, and gives each what was won where it changed pixels. It gives nothing
    /// if those gains do not add up, and then each fix has to be scored alone.
    /// </summary>
    public Dictionary<FixTrial, double> GainsOf(IReadOnlyList<FixTrial> together, Func<FixTrial, IEnumerable<int>> changedCells)
    {
        var joint = together[0] with
        {
            Cells = together.SelectMany(trial => trial.Cells).ToHashSet(),
            SetsSize = together.Any(trial => trial.SetsSize),
        };
        var after = ScoresWith(joint);
        double GainIn(Box cell) => before.LossIn(cell.Scale(screens.Scale)) - after.LossIn(cell.Scale(screens.Scale));

        var local = together.ToDictionary(trial => trial, trial => changedCells(trial).Select(_grid.BoxOf).Sum(GainIn));
        var (whole, sum) = (after.Score - before.Score, local.Values.Sum());
        var addsUp = whole > 0 && local.Values.All(gain => gain >= 0) && Math.Abs(sum - whole) <= Tolerance * whole;
        return addsUp ? local.ToDictionary(entry => entry.Key, entry => entry.Value * whole / sum) : [];
    }

    private PageScores ScoresWith(FixTrial trial)
    {
        using var picture = trial.Alone(screens, _grid);
        using var previous = PreviousSubjectWithFix(picture);
        return PageScores.Of(screens.Reference, picture, options with { PreviousSubject = previous ?? options.PreviousSubject });
    }

    /// <summary>
    /// The fix would have been there at the assertion before, wherever the page has not changed since. Left out of that
    /// screenshot, it would pass for the page's response to a step.
    /// </summary>
    private Picture? PreviousSubjectWithFix(Picture withFix)
    {
        var size = withFix.Pixels.Size();
        if (
            options.PreviousSubject is not { } previous
            || previous.Pixels.Size() != size
            || screens.Subject.Pixels.Size() != size
        )
            return null;
        using var changedByStep = BinaryMasks.Differing(previous.Pixels, screens.Subject.Pixels, 1);
        var pixels = withFix.Pixels.Clone();
        previous.Pixels.CopyTo(pixels, changedByStep);
        return new Picture(pixels);
    }
}
