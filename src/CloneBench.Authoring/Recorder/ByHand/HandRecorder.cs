using CloneBench.Authoring.Embedding;
using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Scoring;
using CloneBench.Serving;

namespace CloneBench.Authoring.Recorder.ByHand;

/// <summary>
/// Records a person browsing. Each assertion is saved as it is marked. A person's timing cannot be repeated, so at the end
/// the steps are replayed and those captures take the place of the live ones.
/// </summary>
/// <param name="Url">The original's address, or a folder to serve.</param>
/// <param name="Folder">Where the recording goes.</param>
/// <param name="Environment">The browser to record in.</param>
/// <param name="Options">What is common to all recording.</param>
internal sealed record HandRecorder(string Url, string Folder, BrowserEnvironment Environment, RecordOptions Options)
{
    /// <summary>Below this fidelity the replay has reached another page than the person did, such as a refused login.</summary>
    private const double SamePage = 0.5;

    private const double SameState = 0.9;

    /// <summary>Whether every assertion is of the full page.</summary>
    public bool FullPage { get; init; }

    /// <summary>Where to save the browser's cookies and storage at the end.</summary>
    public string? SaveStorageState { get; init; }

    /// <summary>Null if only the storage state was wanted and no assertion was marked.</summary>
    public async Task<Screenplay?> RecordAsync(BrowserPool browsers, CancellationToken cancellation)
    {
        if (SaveStorageState is { } state && Disk.Contains(Folder, state))
            throw new CloneBenchException($"{state} would put cookies and tokens into the recording. Save it outside {Folder}.");

        await using var site = await Site.OpenAsync(Url, cancellation);
        var writer = RecordingWriter.Open(Folder, mayReplace: false);
        (RecordingDraft Draft, Screenplay Saved)? live;
        try
        {
            live = await BrowseAsync(browsers, site, writer, cancellation);
        }
        finally
        {
            if (writer.AssertionCount == 0)
                writer.Discard();
        }

        if (live is not var (draft, saved))
            return SaveStorageState is null
                ? throw new CloneBenchException("No assertion was marked, so nothing was written. Press F8 to mark one.")
                : null;
        return Options.Revisit ? await ReplayAsync(browsers, draft, cancellation) ?? saved : saved;
    }

    private async Task<(RecordingDraft, Screenplay)?> BrowseAsync(
        BrowserPool browsers,
        Site site,
        RecordingWriter writer,
        CancellationToken cancellation
    )
    {
        var open = new StepAction { Do = ActionKind.Goto, Url = "/" };
        var opening = new Step
        {
            Type = StepType.Action,
            Description = ActionDescriptions.Order(open, showValue: true),
            Actions = [open],
        };
        var script = new Screenplay
        {
            Metadata = new() { Title = writer.Name, Environment = Environment },
            Steps = [],
        };
        await using var take = await RecordingSession.StartAsync(
            browsers,
            site,
            writer,
            script,
            Options,
            AuthoringFiles.Read("toolbar.css"),
            cancellation
        );
        Screenplay? saved = null;
        try
        {
            if (Options.Revisit)
                Options.Note(
                    "Your steps will be played twice more at the end. If they buy, send or delete something, "
                        + "start again with --once."
                );
            await new HandSession(take, Options.Note, FullPage).RunAsync(opening, cancellation);
            await SaveStateAsync(take.Session);
        }
        finally
        {
            await take.LeaveAsync();
            if (writer.AssertionCount > 0)
                writer.Finish(saved = await take.CloseAsync());
            if (saved is not null && cancellation.IsCancellationRequested)
                Options.Note(
                    $"The assertions so far are kept in {Folder}. To find what varies in them, record again with --update."
                );
        }

        return saved is null ? null : (take.Draft, saved);
    }

    private async Task SaveStateAsync(BrowserSession session)
    {
        if (SaveStorageState is not { } path)
            return;
        try
        {
            await StorageStateFile.SaveAsync(session.Context, path);
            Options.Note($"Saved the storage state in {path}. It logs anyone in, so keep it out of version control.");
        }
        catch (Exception error) when (BrowserFault.Is(error))
        {
            throw new CloneBenchException($"{path} was not saved, because the browser had closed. Finish with F9.", error);
        }
    }

    private async Task<Screenplay?> ReplayAsync(BrowserPool browsers, RecordingDraft live, CancellationToken cancellation)
    {
        Options.Note("Playing your steps to take the references.");
        var script = live.Playable with { Steps = live.Steps[..(live.Shots[^1].StepIndex + 1)] };
        var recorder = new ScriptRecorder(Url, Folder, script, "The replay")
        {
            Update = true,
            Options = Options,
            Review = replayed => Compare(live, replayed),
        };
        try
        {
            return await recorder.RecordAsync(browsers, cancellation);
        }
        catch (CloneBenchException error)
        {
            var cause = error.Message.Replace(" Nothing was written.", "", StringComparison.Ordinal);
            Options.Note(
                $"{cause} The live captures are kept. "
                    + $"Mend {Path.Combine(Folder, Screenplay.FileName)} and record again with --update."
            );
            return null;
        }
    }

    private void Compare(RecordingDraft live, RecordingDraft replayed)
    {
        foreach (var (number, (seen, shot)) in live.Shots.Zip(replayed.Shots).Index())
        {
            var varying = replayed
                .Steps[shot.StepIndex]
                .IgnoredRegions.Select(region => region.Box?.Scale(Environment.DeviceScale))
                .OfType<Box>();
            using Picture before = Picture.Decode(seen.Png, "The screenshot"),
                after = Picture.Decode(shot.Png, "The screenshot");
            using var comparison = ImageComparison.Of(
                before,
                after,
                new() { Ignored = [.. varying], DeviceScale = Environment.DeviceScale }
            );
            if (comparison.Fidelity < SamePage)
                throw new CloneBenchException($"The replay shows another page at assertion {number} than you saw.");
            if (comparison.Fidelity < SameState)
                Options.Note(
                    $"Assertion {number} differs from what you saw. Look at its screenshot: the page may need a wait before it."
                );
        }
    }
}
