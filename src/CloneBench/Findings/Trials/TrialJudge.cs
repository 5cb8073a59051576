using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Findings.Matching;
using CloneBench.Scoring;

namespace CloneBench.Findings.Trials;

/// <summary>Scores the screenshots of an assertion's fixes, and keeps the fixes that raise the score.</summary>
internal sealed class TrialJudge
{
    private const int MaxScored = 16;

    /// <summary>A fix is not scored if it adds this much more error than it takes away, as a share of the latter.</summary>
    private const double MostHarm = 0.5;

    /// <summary>The least gain that a report can show.</summary>
    private const double LeastGain = 0.00001;

    private readonly TrialScorer _scorer;
    private readonly HashSet<byte[]> _scoredShots = [];
    private readonly Dictionary<FixTrial, double> _gains = [];
    private readonly ErrorGrid _grid;
    private readonly float[] _errors;

    /// <summary>For each cell, the error that the fixes kept so far leave.</summary>
    private readonly float[] _errorsLeft;

    /// <param name="screens">The two screenshots.</param>
    /// <param name="options">How they were scored.</param>
    /// <param name="comparison">Their scores.</param>
    public TrialJudge(ScreenshotPair screens, CompareOptions options, ImageComparison comparison)
    {
        (_scorer, _grid) = (new TrialScorer(screens, options, comparison), new ErrorGrid(screens.Screen));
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
            .Where(trial => ChangesPixels(trial) && NetDrop(trial) > -MostHarm * Drop(trial))
            .OrderByDescending(trial => NetDrop(trial) * (trial.Candidate.IsGuess ? 0.95 : 1))
            .ToList();
        List<(FixTrial Trial, double Gain)> kept = [];
        foreach (var trial in promising.Where(trial => !RepeatsKeptFixes(trial)).Take(MaxScored))
        {
            var gain = GainOf(trial, promising);
            var mendsPixels = gain > -LeastGain && NetDrop(trial) > 0.6 * Drop(trial);
            if (gain < LeastGain && !mendsPixels)
                continue;
            kept.Add((trial, gain));
            foreach (var cell in trial.Cells)
                _errorsLeft[cell] = Math.Min(_errorsLeft[cell], trial.Errors[cell]);
        }

        var wereSeenTogether = kept.Where(one => one.Gain >= LeastGain).DistinctBy(one => one.Trial.Png).Count() == 1;
        return kept.ConvertAll(one => WithOutcome(one.Trial, one.Gain, wereSeenTogether));
    }

    /// <summary>A rule changes nothing where an inline !important overrules it.</summary>
    public bool ChangesPixels(FixTrial trial) => ChangedCells(trial).Any();

    private static Candidate WithOutcome(FixTrial trial, double gain, bool wereSeenTogether)
    {
        var (candidate, preview) = (trial.Candidate, trial.Preview);
        var facts = new TrialFacts(candidate.IsGuess, preview.Moves, wereSeenTogether && preview.MovesLittle);
        var finding =
            gain < LeastGain ? candidate.Finding with { Fix = null } : candidate.Finding with { Impact = gain, Trial = facts };
        return candidate with { Finding = finding };
    }

    private IEnumerable<int> ChangedCells(FixTrial trial) => trial.Cells.Where(cell => trial.Errors[cell] != _errors[cell]);

    private double Drop(FixTrial trial) => trial.Cells.Sum(cell => Math.Max(0, _errors[cell] - trial.Errors[cell]));

    private double NetDrop(FixTrial trial) => trial.Cells.Sum(cell => _errors[cell] - trial.Errors[cell]);

    /// <summary>Whether what it mends is already mended. Applying both would move a thing twice as far as it should go.</summary>
    private bool RepeatsKeptFixes(FixTrial trial) =>
        trial.Cells.Sum(cell => Math.Clamp(_errors[cell] - trial.Errors[cell], 0, _errorsLeft[cell])) < 0.6 * Drop(trial);

    /// <summary>
    /// Scoring costs more than a screenshot does, so fixes that share one are scored together where that is sound.
    /// </summary>
    private double GainOf(FixTrial trial, List<FixTrial> promising)
    {
        if (_scoredShots.Add(trial.Png))
        {
            var together = promising.FindAll(other => other.Png == trial.Png && NetDrop(other) > 0 && !RepeatsKeptFixes(other));
            foreach (var (scored, gain) in together.Count > 1 ? _scorer.GainsOf(together, ChangedCells) : [])
                _gains[scored] = gain;
        }

        return _gains.TryGetValue(trial, out var known) ? known : _scorer.GainOf(trial);
    }
}
