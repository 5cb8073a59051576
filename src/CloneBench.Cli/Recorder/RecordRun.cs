using CloneBench.Authoring.HiddenTours;
using CloneBench.Authoring.Recorder;
using CloneBench.Authoring.Recorder.ByHand;
using CloneBench.Authoring.Recorder.Importing;
using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Replay;
using CloneBench.Running;
using CloneBench.Serving;

namespace CloneBench.Cli.Recorder;

/// <summary>Does the jobs of one <c>record</c> command, with one browser and one start of the project's server.</summary>
internal sealed class RecordRun(RecordRequest request, Settings settings) : IAsyncDisposable
{
    private readonly Lazy<BrowserPool> _browsers = new();
    private readonly List<DevServerLease> _servers = [];

    private static bool HasScreen =>
        !OperatingSystem.IsLinux()
        || !string.IsNullOrEmpty(
            Environment.GetEnvironmentVariable("DISPLAY") + Environment.GetEnvironmentVariable("WAYLAND_DISPLAY")
        );

    /// <summary>Returns the exit code. A recording that fails does not stop the others.</summary>
    public async Task<int> RunAsync(CancellationToken cancellation)
    {
        var jobs = RecordJob.Plan(request, settings);
        var exitCode = ExitCode.Passed;
        foreach (var job in jobs)
        {
            try
            {
                await DoAsync(job, cancellation);
            }
            catch (CloneBenchException error) when (jobs.Count > 1 && job.Script is not null)
            {
                Terminal.Progress($"{job.Folder} was not recorded.");
                Terminal.Error(error);
                exitCode = ExitCode.BadInput;
            }
        }

        return exitCode;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var server in _servers)
            await server.DisposeAsync();
        if (_browsers.IsValueCreated)
            await _browsers.Value.DisposeAsync();
    }

    private static void ShowProgress(ReplayedStep step, int total)
    {
        Terminal.Progress($"{step.Index + 1, 2}/{total} {step.Step.Description}");
        foreach (var note in step.Events.Notes)
            Terminal.Progress($"        {note}");
    }

    private async Task DoAsync(RecordJob job, CancellationToken cancellation)
    {
        var choices = request.Choices with { Viewport = job.Viewport };
        var stored = RecordJob.ScreenplayIn(job.Folder);
        if (request.HiddenTours is not null && job.Script is null && File.Exists(stored))
        {
            if (choices != new EnvironmentChoices() || request.FullPage)
                throw new CloneBenchException($"Hidden tours take their browser from {stored}. To change it, pass --update too.");
            await RecordHiddenToursAsync(job, UploadFile.LoadScript(stored), cancellation);
            return;
        }

        var stamps = new RecordingStamps(job.Folder);
        if (await RecordAsync(job, choices, cancellation) is not { } screenplay)
            return;

        var count = screenplay.Steps.Count(step => step.Type == StepType.Assert);
        Terminal.Result(
            $"Recorded {count} {(count == 1 ? "assertion" : "assertions")} in {job.Folder}{stamps.DescribeChanges()}"
        );
        foreach (var variable in screenplay.Variables())
            Terminal.Progress($"The recording holds no password. Set {variable} to replay it.");
        if (request.HiddenTours is null)
            HiddenToursOption.WarnOfOlderTours(job.Folder);
        else
            await RecordHiddenToursAsync(job, screenplay, cancellation);
    }

    private async Task<Screenplay?> RecordAsync(RecordJob job, EnvironmentChoices choices, CancellationToken cancellation)
    {
        if (request.Image is { } image)
            return new ImageRecorder(image, job.Folder, choices)
            {
                Update = request.Update,
                FullPage = request.FullPage,
            }.Record();

        if (job.Script is { } path)
        {
            var imported = DevToolsScript.TryLoad(path, Terminal.Progress);
            var name = imported is null ? path : $"{path} as a screenplay";
            var recorder = await RecorderForAsync(job, imported ?? UploadFile.LoadScript(path), name, choices, cancellation);
            recorder = recorder with { Adapt = imported is null ? null : DevToolsScript.AdaptAsync };
            return await recorder.RecordAsync(_browsers.Value, cancellation);
        }

        // A bare `record` is a newcomer's first, and should give something to test.
        if (!HasScreen && request is { Folder: null, SaveStorageState: null })
        {
            var firstPage = new Screenplay
            {
                Steps = [new() { Type = StepType.Assert, Description = "The first page is shown." }],
            };
            var recorder = await RecorderForAsync(job, firstPage, "The first page", choices, cancellation);
            Terminal.Progress(
                "There is no screen to browse on, so only the first page is recorded. For more, pass --script FILE."
            );
            return await recorder.RecordAsync(_browsers.Value, cancellation);
        }

        var url = await OpenOriginalAsync(script: null, cancellation);
        var byHand = new HandRecorder(url, job.Folder, choices.ApplyTo(new()), OptionsFor(url))
        {
            FullPage = request.FullPage,
            SaveStorageState = request.SaveStorageState,
        };
        return await byHand.RecordAsync(_browsers.Value, cancellation);
    }

    private async Task<ScriptRecorder> RecorderForAsync(
        RecordJob job,
        Screenplay script,
        string scriptName,
        EnvironmentChoices choices,
        CancellationToken cancellation
    )
    {
        var environment = choices.ApplyTo(script.Metadata.Environment ?? new());
        var isAnotherSize = script.Metadata.Environment is { } own && own.Viewport != environment.Viewport;
        Step Adjusted(Step step) =>
            step with
            {
                FullPage = step.Type == StepType.Assert && request.FullPage ? true : step.FullPage,
                // They were found at the other size, and lie elsewhere at this one.
                DynamicRegions = isAnotherSize ? null : step.DynamicRegions,
            };

        var adjusted = script with
        {
            Metadata = script.Metadata with { Environment = environment },
            Steps = [.. script.Steps.Select(Adjusted)],
        };
        var url = await OpenOriginalAsync(script, cancellation);
        return new ScriptRecorder(url, job.Folder, adjusted, scriptName)
        {
            Update = request.Update,
            Options = OptionsFor(url),
            StepDone = step => ShowProgress(step, script.Steps.Count),
        };
    }

    private async Task RecordHiddenToursAsync(RecordJob job, Screenplay visible, CancellationToken cancellation)
    {
        var url = await OpenOriginalAsync(visible, cancellation);
        var recorder = new HiddenTourRecorder(url, job.Folder, OptionsFor(url));
        await HiddenToursOption.RecordAsync(recorder, request.HiddenTours!.Value, cancellation);
    }

    /// <summary>Returns the address or folder to record. If it is the project's own site, its server is started.</summary>
    private async Task<string> OpenOriginalAsync(Screenplay? script, CancellationToken cancellation)
    {
        var source = script?.Metadata.SourceUrl is { } named and not RecordingSession.FolderUrl ? named : null;
        // Not CLONEBENCH_URL. That names a clone, whose screenshots must never become the references by accident.
        var url = request.Url
            ?? source
            ?? settings.FileValues.GetValueOrDefault("Url")?.Text
            ?? throw new CloneBenchException("Give the original's address or folder. See: clonebench record --help");
        if (settings.ReadServeCommand(url, Environment.CurrentDirectory) is { } serve)
            _servers.Add(await DevServerLease.TakeAsync(serve, Terminal.Progress, cancellation));
        return url;
    }

    /// <summary>The project's own site is recorded with the log-in that it is tested with.</summary>
    private RecordOptions OptionsFor(string url) =>
        request.Options.StorageState is null && settings.IsProjectSite(url)
            ? request.Options with
            {
                StorageState = settings.FileValues.GetValueOrDefault("StorageState")?.Text,
            }
            : request.Options;
}
