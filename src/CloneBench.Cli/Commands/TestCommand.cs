using System.CommandLine;
using CloneBench.Browsing;
using CloneBench.Cli.Testing;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Results;
using CloneBench.Running;
using CloneBench.Serving;

namespace CloneBench.Cli.Commands;

internal static class TestCommand
{
    private static readonly Argument<string?> Recording = new("RECORDING")
    {
        Description = "A recording, a folder of them, or a zip of either. [default: from clonebench.json, or recordings]",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Argument<string?> Url = new("URL")
    {
        Description = "The clone's address, or a folder to serve. [default: from CLONEBENCH_URL or clonebench.json]",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly SettingFlags Flags = new(TestSettings.All);

    private static readonly Option<string> ScreenplayFile = new("--screenplay", "-s")
    {
        Description = "A screenplay to use in place of the recording's own.",
        HelpName = "FILE",
    };

    private static readonly Option<string[]> Assertions = AssertionNumbers.Option(
        "Test only this assertion, and play no further than it. May be repeated."
    );

    private static readonly Option<bool> Watch = new("--watch")
    {
        Description = "Test again whenever the clone's files change, and print which scores rose and fell.",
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

    /// <summary>Set by whoever starts the browsers before the command, or keeps them open from one to the next.</summary>
    public static BrowserPool? SharedBrowsers { get; set; }

    public static Command Create()
    {
        var command = new Command("test", "Replay a recording against a clone, score it and write a report.")
        {
            Recording,
            Url,
            ScreenplayFile,
            Assertions,
            Watch,
            Share,
            AsJson,
        };
        Flags.AddTo(command);
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var settings = Flags.Read(parsed);
        var (path, url) = ReadArguments(parsed, settings);
        var all = ZippedRecordings.FindAll(path);
        foreach (var option in new Option[] { ScreenplayFile, Assertions })
        {
            if (all.Count > 1 && parsed.GetResult(option) is { Implicit: false })
                throw new CloneBenchException($"{option.Name} goes with one recording, and {path} holds {all.Count}.");
        }

        var shard = Shard.Parse(parsed.GetValue(Share));
        var suite = ReadSuite(parsed, settings, url);
        var output = new TestOutput(settings, parsed.GetValue(AsJson), several: all.Count > 1);
        if (parsed.GetValue(Watch))
        {
            var files = WatchedFiles.Of(suite, settings, path);
            return await new WatchLoop(suite, output, files, () => shard.Of(ZippedRecordings.FindAll(path))).RunAsync(
                cancellation
            );
        }

        var locations = shard.Of(all);
        IReadOnlyList<RecordingOutcome> outcomes;
        try
        {
            outcomes = await suite.RunAsync(locations, cancellation);
        }
        catch (CloneBenchException error)
        {
            // Or CI would show the results of an earlier run.
            output.SaveJUnit(locations.Select(location => new RecordingOutcome(location, null, error)));
            throw;
        }

        return output.Report(outcomes);
    }

    private static (string Recordings, string Url) ReadArguments(ParseResult parsed, Settings settings)
    {
        var (path, url) = (parsed.GetValue(Recording), parsed.GetValue(Url));
        if (url is null && path is not null && IsAddress(path))
            (path, url) = (null, path);

        url ??= settings.Text("Url")
            ?? throw new CloneBenchException(
                "The argument URL is missing. Give the clone's address or folder, set CLONEBENCH_URL, or run clonebench init. "
                    + "See: clonebench test --help"
            );
        return (path ?? settings.RecordingsPath(), url);
    }

    private static bool IsAddress(string text) =>
        !Path.Exists(text) && text.Contains(':', StringComparison.Ordinal) && Site.ParseUrl(text) is not null;

    private static TestSuite ReadSuite(ParseResult parsed, Settings settings, string url) =>
        new(url, settings.ReadTestOptions() with { ReportDirectory = settings.ReportsPath() })
        {
            Serve = settings.ReadServeCommand(url, Environment.CurrentDirectory),
            ScreenplayPath = parsed.GetValue(ScreenplayFile),
            OnlyAssertions = AssertionNumbers.Read(parsed, Assertions),
            SharedBrowsers = SharedBrowsers,
            Note = Terminal.Progress,
            StepDone = TestOutput.ShowProgress,
        };
}
