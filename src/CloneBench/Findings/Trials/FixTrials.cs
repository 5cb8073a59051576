using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Findings.Matching;
using CloneBench.Imaging;

namespace CloneBench.Findings.Trials;

/// <summary>Takes screenshots of one assertion's page with its fixes, in as few screenshots as it can.</summary>
internal sealed class FixTrials
{
    /// <summary>How many fixes are tried at a time, the most promising first.</summary>
    private const int MaxFixes = 24;

    /// <summary>A fix is not tried where earlier ones have left less than this share of the error.</summary>
    private const double LeastErrorLeft = 0.05;

    private readonly TrialPage _page;
    private readonly ScreenshotPair _screens;
    private readonly ShotMemory _memory;
    private readonly ErrorGrid _grid;
    private readonly float[] _errors;

    /// <summary>For each cell, the least error that any screenshot has had.</summary>
    private readonly float[] _leastErrors;

    private readonly List<FixTrial> _done = [];

    public FixTrials(TrialPage page, ScreenshotPair screens, ShotMemory memory)
    {
        _memory = memory;
        (_page, _screens, _grid) = (page, screens, new ErrorGrid(screens.Screen));
        _errors = _grid.Errors(screens, screens.Subject);
        _leastErrors = [.. _errors];
    }

    public IReadOnlyList<FixTrial> Done => _done;

    /// <summary>The share of the error that no fix has mended, outside these areas.</summary>
    public double ShareLeftOutside(IEnumerable<Box> areas) =>
        _grid.AllCells.Except(_grid.CellsIn(areas)).Sum(cell => _leastErrors[cell]) / Math.Max(1e-6, _errors.Sum());

    /// <param name="candidates">Candidates with a fix, the most promising first.</param>
    /// <param name="screenshots">The most screenshots to take of a viewport. A long page gets fewer.</param>
    public async Task TryAsync(IEnumerable<Candidate> candidates, int screenshots)
    {
        var untried = candidates
            .Where(candidate => !_done.Exists(trial => trial.Candidate.Finding.Fix == candidate.Finding.Fix))
            .DistinctBy(candidate => candidate.Finding.Fix)
            .Take(MaxFixes)
            .ToList();
        var waiting = untried.Zip(await _page.PreviewAsync(untried), Plan).ToList();
        const double LargeViewport = 1920 * 1080;
        var allowed = Math.Clamp((int)(screenshots * LargeViewport / _screens.Screen.Area), 2, screenshots);
        for (var taken = 0; taken < allowed; taken++)
        {
            waiting.RemoveAll(fix =>
                fix.Cells.Sum(cell => _leastErrors[cell]) <= LeastErrorLeft * fix.Cells.Sum(cell => _errors[cell])
            );
            var together = Disjoint(waiting);
            if (together.Count == 0)
                return;
            waiting.RemoveAll(together.Contains);
            await ShootAsync(together);
        }
    }

    /// <summary>The first fix, and each further one that acts where none of those before it does.</summary>
    private static List<PlannedFix> Disjoint(List<PlannedFix> fixes)
    {
        HashSet<int> taken = [];
        List<PlannedFix> chosen = [];
        foreach (var fix in fixes.Where(fix => !taken.Overlaps(fix.Cells)))
        {
            chosen.Add(fix);
            taken.UnionWith(fix.Cells);
        }

        return chosen;
    }

    private PlannedFix Plan(Candidate candidate, FixPreview preview)
    {
        var cells = _grid.CellsIn(preview.Reach(candidate.Finding.Property!, _page.Clone));
        // A rule for a backdrop selects no element, and one that is overruled moves nothing.
        return new PlannedFix(candidate, cells.Count > 0 ? cells : _grid.CellsIn(candidate.Areas), preview);
    }

    private async Task ShootAsync(List<PlannedFix> fixes)
    {
        var rules = string.Join('\n', fixes.Select(fix => fix.Candidate.Finding.Fix).Order(StringComparer.Ordinal));
        var foreseen = fixes.SelectMany(fix => fix.Cells).ToHashSet();
        var movesLittle = fixes.TrueForAll(fix => fix.Preview.MovesLittle);
        if (movesLittle && _memory.Recall(rules, foreseen, _errors) is { } recalled)
        {
            Note(fixes, recalled.Png, recalled.Errors, widest: null);
            return;
        }

        var png = await _page.ShootAsync(fixes.ConvertAll(fix => fix.Candidate), fixes.Exists(fix => fix.Preview.LosesPointer));
        using var shot = Picture.Decode(png, "The screenshot of a fix");
        var errors = _grid.Errors(_screens, shot);
        if (movesLittle && _done.Count == 0)
            _memory.Keep(rules, foreseen, _errors, (png, errors));

        // Changes that no preview foresaw, such as those of pseudo-elements, go to the fix that reaches furthest.
        var widest = fixes.MaxBy(fix => fix.Cells.Count)!;
        widest.Cells.UnionWith(_grid.AllCells.Where(cell => !foreseen.Contains(cell)));
        Note(fixes, png, errors, widest);
    }

    private void Note(List<PlannedFix> fixes, byte[] png, float[] errors, PlannedFix? widest)
    {
        for (var cell = 0; cell < errors.Length; cell++)
            _leastErrors[cell] = Math.Min(_leastErrors[cell], errors[cell]);
        _done.AddRange(
            fixes.Select(fix => new FixTrial(fix.Candidate, png, fix.Cells, errors)
            {
                Preview = fix.Preview,
                SetsSize = fix == widest,
            })
        );
    }

    private sealed record PlannedFix(Candidate Candidate, HashSet<int> Cells, FixPreview Preview);
}
