using CloneBench.Authoring.Embedding;
using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Replay;

namespace CloneBench.Authoring.Recorder;

/// <summary>Replays a draft on the original as a test would. What differs then is dynamic content.</summary>
internal sealed class SecondVisit(RecordingDraft draft, UrlMap urls, RecordOptions options)
{
    /// <summary>More than this share of a screenshot is seldom an advert or a clock.</summary>
    private const double SuspectShare = 0.4;

    private const string SideEffects = "If the first visit changed what the site holds, reset it and record with --once.";

    /// <summary>So that a timestamp in seconds has moved on.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private IReadOnlyList<Region> _found = [];

    /// <summary>Stores the regions in the draft's steps. Where the visit goes wrong, the remaining steps get none.</summary>
    public async Task FindDynamicRegionsAsync(BrowserPool browsers, CancellationToken cancellation)
    {
        options.Note("Playing the steps again to find what varies.");
        var pause = Task.Delay(Pause, cancellation);
        await using var session = await BrowserSession.OpenAsync(
            browsers,
            new SessionOptions(draft.Environment)
            {
                ExtraScripts = AuthoringFiles.PageScripts,
                StorageState = options.StorageState,
            },
            cancellation
        );
        var replayer = new Replayer(
            session,
            new ReplayOptions(urls) { Inspect = (index, png) => CompareAsync(session, index, png) }
        );
        await pause;
        await foreach (var played in replayer.PlayAsync(draft.Playable.Steps, cancellation))
        {
            cancellation.ThrowIfCancellationRequested();
            if (played.Status != StepStatus.Completed)
            {
                options.Note(
                    $"Step {played.Index + 1} failed on the second visit, so nothing from there on was checked. "
                        + $"{played.Problem} {SideEffects}"
                );
                return;
            }

            if (played.Screenshot is { } png)
                Keep(played, png);
        }
    }

    private CapturedAssertion FirstShot(int stepIndex) => draft.Shots.First(shot => shot.StepIndex == stepIndex);

    private async Task CompareAsync(BrowserSession session, int index, byte[] png)
    {
        var (first, scale) = (FirstShot(index), draft.Environment.DeviceScale);
        _found = [];
        if (first.Png.AsSpan().SequenceEqual(png))
            return;
        using Picture before = Picture.Decode(first.Png, "The screenshot"),
            after = Picture.Decode(png, "The screenshot");
        var masks = (draft.Steps[index].Mask ?? []).Select(mask => mask.Box?.Inflate(-3 / scale)).OfType<Box>().ToList();
        var changes = VaryingRegion
            .ChangesBetween(before, after, scale)
            .Where(change => !masks.Any(mask => mask.Intersect(change).Area >= change.Area - 0.01));
        var variations = await session.Page.MainFrame.CallAsync<List<VaryingRegion>>("explainChanges", changes.ToList());
        _found = VaryingRegion.ToRegions(variations ?? [], first.Elements, scale);
    }

    private void Keep(ReplayedStep played, byte[] png)
    {
        var step = draft.Steps[played.Index];
        // What the original itself does not keep up cannot be asked of a clone.
        var unsteady = (played.Step.Mask ?? []).Where(mask => mask.Fault is not null).Select(mask => mask.Box).ToHashSet();
        draft.Steps[played.Index] = step with
        {
            Mask = step.Mask?.Select(mask => unsteady.Contains(mask.Box) ? mask with { Holds = null } : mask).ToList(),
            DynamicRegions = _found.Count > 0 ? _found : null,
        };

        var (first, second) = (ImageHeader.Inspect(FirstShot(played.Index).Png), ImageHeader.Inspect(png));
        var share =
            _found.Sum(region => region.Box!.Value.Scale(draft.Environment.DeviceScale).Area) / first.Width / first.Height;
        if (first.Height != second.Height)
            options.Note(
                $"Step {played.Index + 1}: the page's height varies, so a strict test of this full-page assertion will fail."
            );
        if (_found.Count > 0)
        {
            var warning = share > SuspectShare ? $" That is most of the test. {SideEffects}" : "";
            options.Note(
                $"Step {played.Index + 1}: {Math.Ceiling(Math.Min(1, share) * 100)}% of the screenshot varies and will not "
                    + $"be compared.{warning}"
            );
        }
    }
}
