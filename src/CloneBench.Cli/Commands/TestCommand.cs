using System.CommandLine;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Replay;
using CloneBench.Reports;
using CloneBench.Results;
using CloneBench.Running;

namespace CloneBench.Cli.Commands;

internal static class TestCommand
{
    private static readonly Argument<string> Recording = new("RECORDING") { Description = "A recording, or a folder of them." };
    private static readonly Argument<string> Url = new("URL") { Description = "The clone's address, or a folder to serve." };

    private static readonly Option<string> ScreenplayFile = new("--screenplay", "-s")
    {
        Description = "A screenplay to use in place of the recording's own.",
        HelpName = "FILE",
    };

    private static readonly Option<string> OutputDir = new("--output-dir", "-o")
    {
        Description = "Where the report folder is made. [default: reports]",
        HelpName = "DIR",
    };

    private static readonly Option<string> MinScore = new("--min-score")
    {
        Description = "The lowest passing score. [default: 0.85]",
        HelpName = "X",
    };
    private static readonly Option<string> MinSsim = new("--min-ssim")
    {
        Description = "The lowest passing SSIM, if it should count too.",
        HelpName = "X",
    };
    private static readonly Option<bool> Strict = new("--strict") { Description = "Also fail on any red pixel or finding." };
    private static readonly Option<bool> Integrity = new("--integrity")
    {
        Description = "Fail a clone that pastes a screenshot, copies dom.html, uses the original or only follows the tour.",
    };
    private static readonly Option<bool> Hidden = new("--hidden")
    {
        Description = "Also play each recording's hidden tours, and add hidden_score to its summary.",
    };
    private static readonly Option<bool> Confine = new("--confine")
    {
        Description = "Block and log every request that is not to the clone's origin.",
    };
    private static readonly Option<string> StorageState = new("--storage-state")
    {
        Description = "A Playwright storage state to log in with.",
        HelpName = "FILE",
    };
    private static readonly Option<string> FailUnder = new("--fail-under")
    {
        Description = "Also fail if a recording's mean score is lower.",
        HelpName = "SCORE",
    };
    private static readonly Option<string> Share = new("--shard")
    {
        Description = "Run only the i-th of n shares of the recordings.",
        HelpName = "i/n",
    };
    private static readonly Option<bool> AsJson = new("--json")
    {
        Description = "Print the summary as JSON, with report_path added.",
    };

    public static Command Create()
    {
        var command = new Command("test", "Replay a recording against a clone, score it and write a report.")
        {
            Recording,
            Url,
            ScreenplayFile,
            OutputDir,
            MinScore,
            MinSsim,
            Strict,
            Integrity,
            Hidden,
            Confine,
            StorageState,
            FailUnder,
            Share,
            AsJson,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (path, screenplay) = (parsed.GetRequiredValue(Recording), parsed.GetValue(ScreenplayFile));
        var locations = RecordingLocation.FindAll(path);
        if (screenplay is not null && locations.Count > 1)
            throw new CloneBenchException($"--screenplay goes with one recording, and {path} holds {locations.Count}.");

        var gate = ReadScore(parsed, FailUnder);
        var suite = new TestSuite(parsed.GetRequiredValue(Url), ReadOptions(parsed))
        {
            ScreenplayPath = screenplay,
            StepDone = ShowProgress,
        };
        var outcomes = await suite.RunAsync(Shard.Parse(parsed.GetValue(Share)).Of(locations), cancellation);
        var results = outcomes.Select(outcome => outcome.Result).OfType<RunResult>().ToList();
        Print(results, parsed.GetValue(AsJson), several: locations.Count > 1);
        JobSummary.Append(JobSummary.Of(outcomes));

        var under = results.FindAll(result => result.Score < gate);
        foreach (var result in under)
            Terminal.Progress($"{result.Name}: the mean score {Verdict.Show(result.Score)} is under --fail-under {gate}.");

        var errors = outcomes.Select(outcome => outcome.Error?.Message).OfType<string>().Distinct().ToList();
        errors.ForEach(Terminal.Error);
        return errors.Count > 0 ? ExitCode.BadInput
            : under.Count == 0 && results.All(result => result.Passed) ? ExitCode.Passed
            : ExitCode.Failed;
    }

    private static double? ReadScore(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? Settings.ParseScore(text, option.Name) : null;

    private static TestOptions ReadOptions(ParseResult parsed)
    {
        var variables = new Settings().ReadTestOptions();
        return variables with
        {
            ReportDirectory = parsed.GetValue(OutputDir) ?? variables.ReportDirectory,
            MinScore = ReadScore(parsed, MinScore) ?? variables.MinScore,
            MinSsim = ReadScore(parsed, MinSsim) ?? variables.MinSsim,
            Strict = parsed.GetValue(Strict) || variables.Strict,
            Integrity = parsed.GetValue(Integrity) || variables.Integrity,
            Hidden = parsed.GetValue(Hidden),
            Confine = parsed.GetValue(Confine) || variables.Confine,
            StorageState = parsed.GetValue(StorageState) ?? variables.StorageState,
        };
    }

    private static void ShowProgress(Recording recording, StepEntry step)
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
        var detail = step.Problem ?? (step.Assertion is { } assertion ? Verdict.Show(assertion.Score) : null);
        Terminal.Progress(
            $"{recording.Name} {step.Index + 1, 2}/{recording.Screenplay.Steps.Count} {mark} {step.Description}  {detail}".TrimEnd()
        );
    }

    private static void Print(List<RunResult> results, bool asJson, bool several)
    {
        if (asJson)
        {
            var summaries = results.ConvertAll(result => result.Summary with { ReportPath = result.ReportPath });
            if (several || summaries.Count > 0)
                Terminal.Result(several ? Json.Format(summaries) : Json.Format(summaries[0]));
            foreach (var warning in summaries.SelectMany(summary => summary.Warnings ?? []).Distinct())
                Terminal.Progress($"Warning: {warning}");
            return;
        }

        foreach (var result in results)
        {
            Terminal.Result("");
            Terminal.Scores(result);
        }
    }
}
