using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Findings.Matching;
using CloneBench.Findings.Trials;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Reports;
using CloneBench.Results;
using CloneBench.Serving;
using static CloneBench.Running.RunFixes;

namespace CloneBench.Running;

/// <summary>
/// Makes sure that applying all of a run's fixes raises its score. Each was tried alone at one assertion, but it may hurt
/// another, undo another fix or get in the way of a step. Unless the trials rule that out, the recording is replayed with all of
/// them.
/// </summary>
/// <param name="recording">The recording.</param>
/// <param name="site">The clone.</param>
/// <param name="options">The run's options.</param>
/// <param name="report">The run's report, which holds its screenshots.</param>
internal sealed class FixCheck(Recording recording, Site site, TestOptions options, ReportFolder report)
{
    private const int MaxReplays = 3;

    /// <summary>By how much an assertion may fall short of what its best fix won alone.</summary>
    private const double Slack = 0.002;

    private const string NotReplayedWarning =
        "The clone writes to its server, so it was not replayed with its fixes. "
        + "Only those that helped at every assertion are given.";

    private bool _hasWritten;

    /// <summary>The numbers of the assertions that the run scores. Null for all.</summary>
    public IReadOnlySet<int>? OnlyAssertions { get; init; }

    /// <summary>Notes whether the run changes anything on a server. A second replay would do that again.</summary>
    public void Watch(BrowserSession session) =>
        session.Context.Response += (_, response) =>
        {
            var isHandshake = response.Url.Contains("/negotiate?", StringComparison.Ordinal);
            if (
                response is { Status: < 400, Request: { Method: not ("GET" or "HEAD" or "OPTIONS"), ResourceType: not "ping" } }
                && !isHandshake
            )
                _hasWritten = true;
        };

    /// <summary>The steps with only the fixes that hold together.</summary>
    public async Task<List<StepEntry>> ConfirmAsync(
        List<StepEntry> steps,
        List<string> warnings,
        BrowserPool browsers,
        CancellationToken cancellation
    )
    {
        var before = steps.Select(step => step.Assertion).OfType<AssertionEntry>().ToList();
        var fixes = RunFixes.In(before);
        if (fixes.Count == 0)
            return steps;
        var kept =
            AreProven(fixes, before) ? fixes
            : _hasWritten ? fixes.FindAll(fix => before.TrueForAll(assertion => WinOf(fix, assertion) > 0))
            : await ReplayUntilSoundAsync(fixes, before, browsers, cancellation);
        if (_hasWritten && kept.Count < fixes.Count)
            warnings.Add(NotReplayedWarning);

        // What a snapshot shows stays true without its fix. A guess whose fix did not hold is simply wrong.
        Finding? Confirmed(Finding finding) =>
            finding.Fix is null || kept.Exists(fix => fix.Fix == finding.Fix) ? finding
            : finding.Trial?.IsGuess == true && !_hasWritten ? null
            : finding with { Fix = null };

        return steps.ConvertAll(step =>
            step.Assertion is { } assertion
                ? step with
                {
                    Assertion = assertion with { Findings = [.. assertion.Findings.Select(Confirmed).OfType<Finding>()] },
                }
                : step
        );
    }

    /// <summary>The set of fixes with which a replay scored highest, or none if no replay beat the run.</summary>
    private async Task<List<Finding>> ReplayUntilSoundAsync(
        List<Finding> fixes,
        List<AssertionEntry> before,
        BrowserPool browsers,
        CancellationToken cancellation
    )
    {
        var (best, bestTotal) = (new List<Finding>(), before.Sum(assertion => assertion.Score));
        var scratch = Directory.CreateTempSubdirectory("clonebench-fixes-");
        try
        {
            for (var replay = 0; replay < MaxReplays && fixes.Count > 0; replay++)
            {
                var applied = new AppliedFixes(fixes);
                var result = await ReplayAsync(applied, scratch.FullName, browsers, cancellation);
                var total = result.Summary.Assertions.Sum(assertion => assertion.Score);
                if (total > bestTotal)
                    (best, bestTotal) = (fixes, total);
                var harmful = Harmful(fixes, before, result, applied);
                VerboseLog.Write(
                    $"With {fixes.Count} fixes the score is {Verdict.Show(result.Score)}. {harmful.Count} of them "
                        + "seem to do harm."
                );
                if (harmful.Count == 0 && best.Count > 0)
                    break;
                fixes =
                    harmful.Count > 0
                        ? [.. fixes.Except(harmful)]
                        : [.. fixes.OrderByDescending(fix => fix.Impact).Take(fixes.Count / 2)];
            }
        }
        finally
        {
            scratch.Delete(recursive: true);
        }

        return best;
    }

    private Task<RunResult> ReplayAsync(AppliedFixes fixes, string folder, BrowserPool browsers, CancellationToken cancellation)
    {
        var scoresOnly = options with
        {
            ReportDirectory = folder,
            Diagnose = false,
            MinScore = 0,
            Integrity = false,
            Hidden = false,
        };
        var run = new TestRun(recording, site, scoresOnly)
        {
            IsPartOfAnotherRun = true,
            OnlyAssertions = OnlyAssertions,
            Fixes = fixes,
        };
        return run.RunAsync(browsers, cancellation);
    }

    /// <summary>The fixes that are suspected of costing more at some assertions than they win at the others.</summary>
    private List<Finding> Harmful(List<Finding> fixes, List<AssertionEntry> before, RunResult replay, AppliedFixes applied)
    {
        var costs = fixes.ToDictionary(fix => fix, _ => 0.0);
        foreach (var (was, now) in before.Zip(replay.Summary.Assertions))
        {
            var shortfall = was.Score + fixes.Max(fix => WinOf(fix, was)) - now.Score;
            if (shortfall <= Slack)
                continue;
            var suspects = Suspects(fixes, was, now, replay.ReportPath, applied);
            foreach (var suspect in suspects)
                costs[suspect] += shortfall / suspects.Count;
        }

        return fixes.FindAll(fix => costs[fix] > fix.Impact);
    }

    /// <summary>
    /// The fixes that apply at an assertion that fell short. First those under which the pixels got worse, then those that
    /// were not tried there, then all but its best.
    /// </summary>
    private List<Finding> Suspects(
        List<Finding> fixes,
        AssertionEntry was,
        AssertionEntry now,
        string replayReport,
        AppliedFixes applied
    )
    {
        if (was.SubjectPath is null || now.SubjectPath is null)
            return [];
        using Picture reference = Picture.Load(report[was.RecordingPath]),
            without = Picture.Load(report[was.SubjectPath]),
            withFixes = Picture.Load(Path.Combine(replayReport, now.SubjectPath));
        var screens = new ScreenshotPair(reference, without, [], recording.ReadEnvironment().DeviceScale);
        var grid = new ErrorGrid(screens.Screen);
        var (errorsBefore, errorsAfter) = (grid.Errors(screens, without), grid.Errors(screens, withFixes));
        bool GotWorse(Finding fix) =>
            grid.CellsIn(applied.BoxesOf(fix.Fix!, was.ScreenshotIndex)).Sum(cell => errorsAfter[cell] - errorsBefore[cell]) > 0;

        var present = fixes.FindAll(fix => applied.BoxesOf(fix.Fix!, was.ScreenshotIndex).Count > 0);
        var untried = present.FindAll(fix => WinOf(fix, was) == 0);
        List<Finding>[] rounds =
        [
            untried.FindAll(GotWorse),
            untried,
            [.. present.OrderByDescending(fix => WinOf(fix, was)).Skip(1)],
        ];
        return Array.Find(rounds, suspects => suspects.Count > 0) ?? [];
    }
}
