using System.CommandLine;
using CloneBench.Authoring.Exploring;
using CloneBench.Authoring.Llm;
using CloneBench.Authoring.Recorder;
using CloneBench.Browsing;
using CloneBench.Common;

namespace CloneBench.Cli.Commands;

internal static class ExploreCommand
{
    private const int MaxLinksShown = 5;

    private static readonly ExploreOptions Usual = new();

    private static readonly Argument<string> Url = new("URL") { Description = "The site's address, or a folder to serve." };
    private static readonly Option<string> OutputDir = new("--output-dir", "-o")
    {
        Description = "Where the findings and recordings go.",
        HelpName = "DIR",
        Required = true,
    };
    private static readonly Option<string> Budget = new("--budget")
    {
        Description = $"How long to walk, such as 90s or 1h30m. [default: {Usual.Budget.TotalMinutes}m]",
        HelpName = "TIME",
    };
    private static readonly Option<int?> MaxStates = new("--max-states")
    {
        Description = $"Stop at this many states. [default: {Usual.MaxStates}]",
        HelpName = "N",
    };
    private static readonly Option<bool> AllowWrites = new("--allow-writes")
    {
        Description = "Send more than GET and HEAD off loopback. Forms will really be sent.",
    };
    private static readonly Option<string> StorageState = new("--storage-state")
    {
        Description = "A Playwright storage-state file that logs the browser in.",
        HelpName = "FILE",
    };
    private static readonly Option<string> Size = new("--viewport")
    {
        Description = "The page's size in CSS pixels. [default: 1280x720]",
        HelpName = "WxH",
    };

    public static Command Create()
    {
        var command = new Command("explore", "Walk a site with no script: record its states and find its faults.")
        {
            Url,
            OutputDir,
            Budget,
            MaxStates,
            AllowWrites,
            StorageState,
            Size,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var login = parsed.GetValue(StorageState);
        var options = new ExploreOptions
        {
            Budget = parsed.GetValue(Budget) is { } time ? Durations.Parse(time, Budget.Name) : Usual.Budget,
            MaxStates = parsed.GetValue(MaxStates) ?? Usual.MaxStates,
            AllowWrites = parsed.GetValue(AllowWrites),
            StorageState = login,
            Environment = Usual.Environment with
            {
                Viewport = parsed.GetValue(Size) is { } size
                    ? EnvironmentChoices.ParseViewport(size)
                    : Usual.Environment.Viewport,
                // A login's tokens belong to the real time.
                Clock = login is null
                    ? Usual.Environment.Clock
                    : DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds()),
            },
            Model = ModelClient.FromEnvironment(),
            Progress = Terminal.Progress,
        };
        if (options.MaxStates < 1)
            throw new CloneBenchException($"--max-states must be 1 or more, but is {options.MaxStates}.");
        if (options.Model is { } model)
            Terminal.Progress($"{model.Endpoint} is shown a screenshot of each state, and proposes further moves.");

        var folder = parsed.GetRequiredValue(OutputDir);
        await using var browsers = new BrowserPool();
        Show(await Exploration.RunAsync(parsed.GetRequiredValue(Url), folder, options, browsers, cancellation), folder);
        return ExitCode.Passed;
    }

    private static void Show(ExplorationReport report, string folder)
    {
        static string Counted(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

        foreach (var warning in report.Warnings)
            Terminal.Progress($"Warning: {warning}");
        foreach (var finding in report.Findings)
            Terminal.Result(PlainText.OneLine($"{finding.Id, -4} {Json.NameOf(finding.Severity), -6}  {finding.Title}"));
        Terminal.Result(
            $"{Counted(report.States.Count, "state")} in {Counted(report.MovesTried, "move")}, "
                + $"{Counted(report.Findings.Count, "finding")}."
        );
        if (report.Ending != StopReason.Exhausted)
            Terminal.Result(
                $"Stopped at {(report.Ending == StopReason.Budget ? Budget.Name : MaxStates.Name)} with "
                    + $"{Counted(report.MovesLeft, "move")} untried."
            );
        foreach (var link in report.LinksLeft.Take(MaxLinksShown))
            Terminal.Result(PlainText.OneLine($"  Not reached: {link}"));
        if (report.LinksLeft.Count > MaxLinksShown)
            Terminal.Result($"  The report lists all {report.LinksLeft.Count} links that were not reached.");
        if (report.Avoided.Count(avoided => avoided.Reason == AvoidedControl.Write) is > 0 and var withheld)
            Terminal.Result(
                $"{Counted(withheld, "kind")} of request that would write went unsent. {AllowWrites.Name} sends them."
            );
        Terminal.Result(
            $"{Counted(report.Recordings.Count, "recording")} of "
                + $"{Counted(report.Recordings.Sum(tour => tour.Steps), "step")}: {Path.Combine(folder, "recordings")}"
        );
        Terminal.Result($"Report: {Path.Combine(folder, ExplorationFolder.PageFile)}");
    }
}
