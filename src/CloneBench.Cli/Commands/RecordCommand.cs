using System.CommandLine;
using CloneBench.Authoring.Recorder;
using CloneBench.Cli.Recorder;
using CloneBench.Recordings;
using CloneBench.Running;

namespace CloneBench.Cli.Commands;

internal static class RecordCommand
{
    private static readonly Argument<string?> Url = new("URL")
    {
        Description = "The original's address, or a folder to serve. [default: the script's source_url, or from clonebench.json]",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string> OutputDir = new("--output-dir", "-o")
    {
        Description = "The recording's folder. With --update it may hold many. [default: a new folder in recordings]",
        HelpName = "DIR",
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
        Description = "Record those in DIR again, from their own screenplays or the script. Unchanged files are left alone.",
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
    private static readonly Option<string[]> Sizes = new("--viewport")
    {
        Description = "The page's size in CSS pixels. Repeat it to record each size, in DIR/WxH. [default: 1280x720]",
        HelpName = "WxH",
    };
    private static readonly Option<string> Scale = new("--scale")
    {
        Description = "Image pixels for each CSS pixel. [default: 1]",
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

    private static readonly SettingFlags Flags = new(
        TestSettings.All.Where(setting => setting.Name is "Serve" or "ServeTimeout")
    );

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
            Sizes,
            Scale,
            Mobile,
            Dark,
            FullPage,
        };
        Flags.AddTo(command);
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var request = Read(parsed);
        if (request.SaveStorageState is not null && (request.Update || (request.Script ?? request.Image) is not null))
        {
            throw new CloneBenchException(
                "--save-storage-state is for recording by hand. Leave out --script, --update and --from-image."
            );
        }

        if (request.Image is not null && (request.Url ?? request.Script ?? request.Options.StorageState) is not null)
            throw new CloneBenchException("--from-image visits no site. Leave out the URL, --script and --storage-state.");

        await using var run = new RecordRun(request, Flags.Read(parsed));
        return await run.RunAsync(cancellation);
    }

    private static RecordRequest Read(ParseResult parsed)
    {
        var (url, folder) = (parsed.GetValue(Url), parsed.GetValue(OutputDir));
        // `record --update recordings` names the recordings, not a site.
        if (parsed.GetValue(Update) && folder is null && url is not null && HoldsOnlyRecordings(url))
            (url, folder) = (null, url);

        var scale = parsed.GetValue(Scale) is { } text ? EnvironmentChoices.ParseScale(text) : (double?)null;
        return new RecordRequest
        {
            Url = url,
            Folder = folder,
            Script = parsed.GetValue(Script),
            Image = parsed.GetValue(FromImage),
            Update = parsed.GetValue(Update),
            FullPage = parsed.GetValue(FullPage),
            HiddenTours = HiddenToursOption.Read(parsed, parsed.GetValue(Once), parsed.GetValue(FromImage) is not null),
            SaveStorageState = parsed.GetValue(SaveStorageState),
            Viewports = [.. (parsed.GetValue(Sizes) ?? []).Select(EnvironmentChoices.ParseViewport)],
            Choices = new EnvironmentChoices(Scale: scale, Mobile: parsed.GetValue(Mobile), Dark: parsed.GetValue(Dark)),
            Options = new RecordOptions
            {
                StorageState = parsed.GetValue(StorageState),
                Revisit = !parsed.GetValue(Once),
                Video = true,
                Note = Terminal.Progress,
            },
        };
    }

    private static bool HoldsOnlyRecordings(string path) =>
        Directory.Exists(path) && !File.Exists(Path.Combine(path, "index.html")) && RecordingLocation.FindAny(path).Count > 0;
}
