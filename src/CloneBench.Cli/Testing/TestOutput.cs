using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Replay;
using CloneBench.Reports;
using CloneBench.Results;

namespace CloneBench.Cli.Testing;

/// <summary>All that the test command prints and writes besides the report folders, and its exit code.</summary>
/// <param name="settings">The command's settings.</param>
/// <param name="asJson">Whether summaries are printed in place of tables.</param>
/// <param name="several">Whether there are several recordings, so that the JSON is an array.</param>
internal sealed class TestOutput(Settings settings, bool asJson, bool several)
{
    private readonly double? _failUnder = settings.Score("FailUnder");

    public static void ShowProgress(Recording recording, StepEntry step)
    {
        // The cause is told once, at the end.
        if (step.PageLost)
            return;
        var mark = step.Status switch
        {
            StepStatus.Completed => "ok  ",
            StepStatus.Failed => "FAIL",
            _ => "skip",
        };
        var place = $"{recording.Name} {step.Index + 1, 2}/{recording.Screenplay.Steps.Count}";
        var detail = step.Problem ?? (step.Assertion is { } assertion ? Verdict.Show(assertion.Score) : null);
        Terminal.Progress($"{place} {mark} {step.Description}  {detail}".TrimEnd());
    }

    /// <summary>A line for people, which stays out of stdout when that is JSON.</summary>
    public void Say(string line)
    {
        if (asJson)
            Terminal.Progress(line);
        else
            Terminal.Result(PlainText.OneLine(line));
    }

    /// <summary>Returns the exit code.</summary>
    public int Report(IReadOnlyList<RecordingOutcome> outcomes)
    {
        var results = outcomes.Select(outcome => outcome.Result).OfType<RunResult>().ToList();
        if (asJson)
            PrintJson(results);
        else
            PrintTables(results);
        JobSummary.Append(JobSummary.Of(outcomes));
        SaveJUnit(outcomes);

        var under = results.FindAll(result => result.Score < _failUnder);
        foreach (var result in under)
            Terminal.Progress($"{result.Name}: the mean score {Verdict.Show(result.Score)} is under --fail-under {_failUnder}.");

        var errors = outcomes.Select(outcome => outcome.Error?.Message).OfType<string>().Distinct().ToList();
        errors.ForEach(Terminal.Error);
        if (errors.Count > 0)
            return ExitCode.BadInput;
        return under.Count == 0 && results.TrueForAll(result => result.Passed) ? ExitCode.Passed : ExitCode.Failed;
    }

    public void SaveJUnit(IEnumerable<RecordingOutcome> outcomes)
    {
        if (settings.Text("Junit") is { } path)
            JUnitReport.Save(path, outcomes, _failUnder);
    }

    private void PrintTables(List<RunResult> results)
    {
        foreach (var result in results)
        {
            Terminal.Result("");
            Terminal.Scores(result);

            // Only in a project of the user's own. Whoever clones someone else's site is not to change the references.
            var looksDifferent = result.Assertions.Any(assertion => assertion is { Passed: false, SubjectPath: not null });
            if (looksDifferent && settings.ProjectFolder is not null)
                Terminal.Progress($"If the change is meant: clonebench approve {PlainText.ShellWord(result.ReportPath)}");
        }
    }

    private void PrintJson(List<RunResult> results)
    {
        var summaries = results.ConvertAll(result => result.Summary with { ReportPath = result.ReportPath });
        if (several || summaries.Count > 0)
            Terminal.Result(several ? Json.Format(summaries) : Json.Format(summaries[0]));
        foreach (var warning in summaries.SelectMany(summary => summary.Warnings ?? []).Distinct())
            Terminal.Progress($"Warning: {warning}");
    }
}
