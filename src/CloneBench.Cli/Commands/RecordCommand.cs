using System.CommandLine;
using CloneBench.Authoring.HiddenTours;
using CloneBench.Authoring.Recorder;
using CloneBench.Authoring.Recorder.ByHand;
using CloneBench.Authoring.Recorder.Importing;
using CloneBench.Authoring.Recorder.Redacting;
using CloneBench.Browsing;
using CloneBench.Recordings;
using CloneBench.Replay;

namespace CloneBench.Cli.Commands;

internal static class RecordCommand
{
    private static readonly Argument<string?> Url = new("URL")
    {
        Description = "The original's address, or a folder to serve. A script that names its source_url needs none.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string> OutputDir = new("--output-dir", "-o")
    {
        Description = "The recording's folder.",
        HelpName = "DIR",
        Required = true,
    };
    private static readonly Option<string> Script = new("--script")
    {
        Description = "A screenplay or Chrome Recorder JSON to play, in place of browsing.",
        HelpName = "FILE",
    };
    private static readonly Option<string> FromImage = new("--from-image")
    {
        Description = "Make a recording with one assertion from a design.",
        HelpName = "FILE",
    };
    private static readonly Option<bool> Update = new("--update")
    {
        Description = "Replace the recording in DIR, by playing its screenplay again or the script if one is given.",
    };
    private static readonly Option<bool> Once = new("--once")
    {
        Description = "Visit the site only once, for steps that buy, send or delete. Dynamic content is not found.",
    };
    private static readonly Option<string> StorageState = new("--storage-state")
    {
        Description = "A Playwright storage-state file that logs the browser in.",
        HelpName = "FILE",
    };
    private static readonly Option<string> SaveStorageState = new("--save-storage-state")
    {
        Description = "Save such a file when you finish browsing by hand.",
        HelpName = "FILE",
    };
    private static readonly Option<string> Size = new("--viewport")
    {
        Description = "The page's size in CSS pixels. Default: 1280x720.",
        HelpName = "WxH",
    };
    private static readonly Option<string> Scale = new("--scale")
    {
        Description = "Image pixels for each CSS pixel. Default: 1.",
        HelpName = "X",
    };
    private static readonly Option<bool> Mobile = new("--mobile")
    {
        Description = "Be a phone with a touch screen, 390x844 unless --viewport says otherwise.",
    };
    private static readonly Option<bool> Dark = new("--dark") { Description = "Prefer the dark colour scheme." };
    private static readonly Option<bool> FullPage = new("--full-page")
    {
        Description = "Capture the whole page at every assertion.",
    };

    public static Command Create()
    {
        var command = new Command("record", "Make a recording of a site, by hand or from a script.")
        {
            Url,
            OutputDir,
            Script,
            FromImage,
            Update,
            Once,
            HiddenToursOption.Count,
            StorageState,
            SaveStorageState,
            Size,
            Scale,
            Mobile,
            Dark,
            FullPage,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var folder = parsed.GetRequiredValue(OutputDir);
        var choices = new EnvironmentChoices(
            parsed.GetValue(Size) is { } size ? EnvironmentChoices.ParseViewport(size) : null,
            parsed.GetValue(Scale) is { } scale ? EnvironmentChoices.ParseScale(scale) : null,
            parsed.GetValue(Mobile),
            parsed.GetValue(Dark)
        );
        var script = parsed.GetValue(Script) ?? (parsed.GetValue(Update) ? Path.Combine(folder, Screenplay.FileName) : null);
        if (parsed.GetValue(SaveStorageState) is not null && (script ?? parsed.GetValue(FromImage)) is not null)
            throw new CloneBenchException(
                "--save-storage-state is for recording by hand. Leave out --script, --update and --from-image."
            );

        var hiddenTours = HiddenToursOption.Read(parsed, parsed.GetValue(Once), parsed.GetValue(FromImage) is not null);
        var stored = Path.Combine(folder, Screenplay.FileName);
        if (hiddenTours is not null && script is null && File.Exists(stored))
        {
            if (choices != new EnvironmentChoices(null, null, false, false) || parsed.GetValue(FullPage))
                throw new CloneBenchException($"Hidden tours take their browser from {stored}. To change it, pass --update too.");
            return await RecordHiddenToursAsync(parsed, ScreenplayReader.Load(stored), hiddenTours.Value, cancellation);
        }

        var screenplay =
            parsed.GetValue(FromImage) is { } image ? FromDesign(parsed, image, folder, choices)
            : script is not null ? await FromScriptAsync(parsed, script, folder, choices, cancellation)
            : await ByHandAsync(parsed, folder, choices, cancellation);
        if (screenplay is null)
            return ExitCode.Passed;

        var count = screenplay.Steps.Count(step => step.Type == StepType.Assert);
        Terminal.Result($"Recorded {count} {(count == 1 ? "assertion" : "assertions")} in {folder}");
        foreach (var variable in screenplay.Variables())
            Terminal.Progress($"The recording holds no password. Set {variable} to replay it.");
        if (hiddenTours is not null)
            return await RecordHiddenToursAsync(parsed, screenplay, hiddenTours.Value, cancellation);
        HiddenToursOption.WarnOfOlderTours(folder);
        return ExitCode.Passed;
    }

    private static async Task<int> RecordHiddenToursAsync(
        ParseResult parsed,
        Screenplay visible,
        int count,
        CancellationToken cancellation
    )
    {
        var recorder = new HiddenTourRecorder(UrlOf(parsed, visible), parsed.GetRequiredValue(OutputDir), OptionsOf(parsed));
        await HiddenToursOption.RecordAsync(recorder, count, cancellation);
        return ExitCode.Passed;
    }

    private static Screenplay FromDesign(ParseResult parsed, string image, string folder, EnvironmentChoices choices) =>
        (parsed.GetValue(Url) ?? parsed.GetValue(Script) ?? parsed.GetValue(StorageState)) is not null
            ? throw new CloneBenchException("--from-image visits no site. Leave out the URL, --script and --storage-state.")
            : new ImageRecorder(image, folder, choices)
            {
                Update = parsed.GetValue(Update),
                FullPage = parsed.GetValue(FullPage),
            }.Record();

    private static async Task<Screenplay> FromScriptAsync(
        ParseResult parsed,
        string path,
        string folder,
        EnvironmentChoices choices,
        CancellationToken cancellation
    )
    {
        var imported = DevToolsScript.TryLoad(path, Terminal.Progress);
        var script = imported ?? ScreenplayReader.Load(path);
        script = script with
        {
            Metadata = script.Metadata with { Environment = choices.ApplyTo(script.Metadata.Environment ?? new()) },
            Steps =
            [
                .. script.Steps.Select(step =>
                    step.Type == StepType.Assert && parsed.GetValue(FullPage) ? step with { FullPage = true } : step
                ),
            ],
        };
        var url = UrlOf(parsed, script);

        await using var browsers = new BrowserPool();
        var recorder = new ScriptRecorder(url, folder, script, imported is null ? path : $"{path} as a screenplay")
        {
            Update = parsed.GetValue(Update),
            Options = OptionsOf(parsed),
            Adapt = imported is null ? null : DevToolsScript.AdaptAsync,
            StepDone = step => ShowProgress(step, script.Steps.Count),
        };
        return await recorder.RecordAsync(browsers, cancellation);
    }

    private static async Task<Screenplay?> ByHandAsync(
        ParseResult parsed,
        string folder,
        EnvironmentChoices choices,
        CancellationToken cancellation
    )
    {
        var recorder = new HandRecorder(parsed.GetValue(Url) ?? throw NoUrl(), folder, choices.ApplyTo(new()), OptionsOf(parsed))
        {
            FullPage = parsed.GetValue(FullPage),
            SaveStorageState = parsed.GetValue(SaveStorageState),
        };
        await using var browsers = new BrowserPool();
        return await recorder.RecordAsync(browsers, cancellation);
    }

    private static RecordOptions OptionsOf(ParseResult parsed) =>
        new()
        {
            StorageState = parsed.GetValue(StorageState),
            Revisit = !parsed.GetValue(Once),
            Video = true,
            Note = Terminal.Progress,
        };

    private static string UrlOf(ParseResult parsed, Screenplay script) =>
        parsed.GetValue(Url)
        ?? (script.Metadata.SourceUrl is { } source and not RecordingSession.FolderUrl ? source : throw NoUrl());

    private static CloneBenchException NoUrl() => new("Give the original's address or folder. See: clonebench record --help");

    private static void ShowProgress(ReplayedStep step, int total)
    {
        Terminal.Progress($"{step.Index + 1, 2}/{total} {step.Step.Description}");
        foreach (var note in step.Events.Notes)
            Terminal.Progress($"        {note}");
    }
}
