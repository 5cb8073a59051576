using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Findings.Matching;
using CloneBench.Imaging;
using CloneBench.Scoring;

namespace CloneBench.Findings.Trials;

/// <summary>Scores the screenshots of an assertion's fixes, and keeps the fixes that raise the score.</summary>
internal sealed class TrialJudge
{
    private const int MaxScored = 16;

    /// <summary>The least gain that a report can show.</summary>
    private const double LeastGain = 0.00001;

    private readonly ScreenshotPair _screens;
    private readonly CompareOptions _options;
    private readonly double _score;
    private readonly ErrorGrid _grid;
    private readonly float[] _errors;

    /// <summary>For each cell, the error that the fixes kept so far leave.</summary>
    private readonly float[] _errorsLeft;

    /// <param name="screens">The two screenshots.</param>
    /// <param name="options">How they were scored.</param>
    /// <param name="score">Their score.</param>
    public TrialJudge(ScreenshotPair screens, CompareOptions options, double score)
    {
        (_screens, _options, _score, _grid) = (screens, options, score, new ErrorGrid(screens.Screen));
        _errors = _grid.Errors(screens, screens.Subject);
        _errorsLeft = [.. _errors];
    }

    /// <summary>The cells that the kept fixes mend nearly all of.</summary>
    public IEnumerable<Box> MendedAreas =>
        _grid.AllCells.Where(cell => _errorsLeft[cell] < 0.3 * _errors[cell]).Select(_grid.BoxOf);

    /// <summary>The share of the error in a box that the kept fixes leave.</summary>
    public double ShareLeftIn(Box box)
    {
        var cells = _grid.CellsIn([box]);
        return cells.Sum(cell => _errors[cell]) is var whole and > 0 ? cells.Sum(cell => _errorsLeft[cell]) / whole : 1;
    }

    /// <summary>
    /// The candidates whose fixes help, each with what it won as its impact. A fix that mends pixels but wins no score is
    /// taken off its finding.
    /// </summary>
    public List<Candidate> Judge(IEnumerable<FixTrial> trials)
    {
        // Of two fixes that mend the same, the one that a snapshot vouches for goes first.
        var promising = trials
            .Where(ChangesPixels)
            .OrderByDescending(trial => NetDrop(trial) * (trial.Candidate.IsGuess ? 0.95 : 1));
        List<Candidate> kept = [];
        foreach (var trial in promising.Where(trial => !RepeatsKeptFixes(trial)).Take(MaxScored))
        {
            var gain = ScoreOf(trial) - _score;
            var mendsPixels = gain > -LeastGain && NetDrop(trial) > 0.6 * Drop(trial);
            if (gain < LeastGain && !mendsPixels)
                continue;
            var finding = trial.Candidate.Finding;
            kept.Add(
                trial.Candidate with
                {
                    Finding = gain < LeastGain ? finding with { Fix = null } : finding with { Impact = gain },
                }
            );
            foreach (var cell in trial.Cells)
                _errorsLeft[cell] = Math.Min(_errorsLeft[cell], trial.Errors[cell]);
        }

        return kept;
    }

    /// <summary>A rule changes nothing where an inline !important overrules it.</summary>
    public bool ChangesPixels(FixTrial trial) => trial.Cells.Any(cell => trial.Errors[cell] != _errors[cell]);

    private double Drop(FixTrial trial) => trial.Cells.Sum(cell => Math.Max(0, _errors[cell] - trial.Errors[cell]));

    private double NetDrop(FixTrial trial) => trial.Cells.Sum(cell => _errors[cell] - trial.Errors[cell]);

    /// <summary>Whether what it mends is already mended. Applying both would move a thing twice as far as it should go.</summary>
    private bool RepeatsKeptFixes(FixTrial trial) =>
        trial.Cells.Sum(cell => Math.Clamp(_errors[cell] - trial.Errors[cell], 0, _errorsLeft[cell])) < 0.6 * Drop(trial);

    private double ScoreOf(FixTrial trial)
    {
        using var picture = trial.Alone(_screens, _grid);
        using var previous = PreviousSubjectWithFix(picture);
        var overlap = new PictureOverlap(_screens.Reference, picture);
        var options = _options with { PreviousSubject = previous ?? _options.PreviousSubject };
        var scores = new PageScores(_screens.Reference, picture, overlap.Canvas, overlap.AreIdentical, options);
        return Math.Min(scores.Fidelity, scores.Interaction ?? 1);
    }

    /// <summary>
    /// The fix would have been there at the assertion before, wherever the page has not changed since. Left out of that
    /// screenshot, it would pass for the page's response to a step.
    /// </summary>
    private Picture? PreviousSubjectWithFix(Picture withFix)
    {
        var size = withFix.Pixels.Size();
        if (
            _options.PreviousSubject is not { } previous
            || previous.Pixels.Size() != size
            || _screens.Subject.Pixels.Size() != size
        )
            return null;
        using var changedByStep = BinaryMasks.Differing(previous.Pixels, _screens.Subject.Pixels, 1);
        var pixels = withFix.Pixels.Clone();
        previous.Pixels.CopyTo(pixels, changedByStep);
        return new Picture(pixels);
    }
}
