using CloneBench.Browsing;
using CloneBench.Recordings;
using CloneBench.Replay;
using CloneBench.Serving;

namespace CloneBench.Authoring.Recorder;

/// <summary>Plays a script on the original site and writes what it shows as a recording.</summary>
/// <param name="Url">The original's address, or a folder to serve.</param>
/// <param name="Folder">Where the recording goes.</param>
/// <param name="Script">The steps to play.</param>
/// <param name="ScriptName">What errors call the script.</param>
internal sealed record ScriptRecorder(string Url, string Folder, Screenplay Script, string ScriptName)
{
    /// <summary>Whether a recording that is already in the folder may be replaced.</summary>
    public bool Update { get; init; }

    public RecordOptions Options { get; init; } = new();

    public Action<ReplayedStep>? StepDone { get; init; }

    /// <summary>May change each step after the first just before it is played, by looking at the page.</summary>
    public Func<BrowserSession, Step, Task<Step>>? Adapt { get; init; }

    /// <summary>Sees the finished draft, and may refuse it by throwing.</summary>
    public Action<RecordingDraft>? Review { get; init; }

    /// <exception cref="CloneBenchException">A step could not be done. The folder is then left as it was.</exception>
    public async Task<Screenplay> RecordAsync(BrowserPool browsers, CancellationToken cancellation)
    {
        if (!Script.Steps.Any(step => step.Type == StepType.Assert))
            throw new CloneBenchException($"{ScriptName}: there is no step of type \"assert\", so there is nothing to record.");

        await using var site = await Site.OpenAsync(Url, cancellation);
        var writer = RecordingWriter.Open(Folder, Update);
        bool KeepsWhatThereIs(Exception error) =>
            error is OperationCanceledException && !writer.IsReplacing && writer.AssertionCount > 0;

        Screenplay screenplay;
        try
        {
            await using var take = await RecordingSession.StartAsync(
                browsers,
                site,
                writer,
                Script,
                Options,
                toolbarStyle: null,
                cancellation
            );
            try
            {
                await PlayAsync(take, cancellation);
                await take.LeaveAsync();
                if (Options.Revisit)
                    await new SecondVisit(take, Options).FindDynamicRegionsAsync(browsers, cancellation);
                Review?.Invoke(take.Draft);
            }
            catch (Exception error) when (KeepsWhatThereIs(error))
            {
                writer.Finish(await take.CloseAsync());
                Options.Note($"The assertions so far are kept in {Folder}.");
                throw;
            }

            screenplay = await take.CloseAsync();
        }
        catch (Exception error) when (!KeepsWhatThereIs(error))
        {
            writer.Discard();
            throw;
        }

        writer.Finish(screenplay);
        return screenplay;
    }

    private async Task PlayAsync(RecordingSession take, CancellationToken cancellation)
    {
        Step[] steps = [.. Script.Steps.Select(step => Options.Revisit ? step with { DynamicRegions = null } : step)];
        await foreach (var played in take.Replayer.PlayAsync(steps, cancellation))
        {
            // Ctrl-C can end the browser before it reaches us.
            cancellation.ThrowIfCancellationRequested();
            if (played.Status != StepStatus.Completed)
            {
                var place = ScreenplayReader.PlaceOfStep(ScriptName, played.Index);
                var problem = played.PageLost ? played.Problem : $"{played.Problem} {played.Events.ErrorPage}".TrimEnd();
                throw new CloneBenchException($"{place}: {problem} Nothing was written.");
            }
            take.Add(played);
            StepDone?.Invoke(played);
            await take.FilmAsync();
            if (Adapt is not null && played.Index + 1 < steps.Length)
                steps[played.Index + 1] = await Adapt(take.Session, steps[played.Index + 1]);
        }
    }
}
