using System.Diagnostics;
using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Replay;

namespace CloneBench.Authoring.Recorder;

/// <summary>An assertion as a later visit saw it.</summary>
/// <param name="Png">The screenshot.</param>
/// <param name="Variations">Where it differs from that of the visit before.</param>
/// <param name="Elements">What it shows. Read only where there are variations.</param>
internal sealed record RepeatedAssertion(byte[] Png, IReadOnlyList<VaryingRegion> Variations, IReadOnlyList<PageElement> Elements)
{
    /// <summary>Set where the page changed while it was waited for: how long that took.</summary>
    public TimeSpan? Lateness { get; init; }

    /// <summary>The boxes of the script's masks that did not hold what they held on the first visit.</summary>
    public IReadOnlyList<Box?> UnsteadyMasks { get; init; } = [];

    /// <summary>Whether the steps up to here sent something that may have changed what the site holds.</summary>
    public bool FollowsWrites { get; init; }
}

/// <summary>
/// Plays a draft's steps again, as a test would. Where a screenshot is not that of the visit before, it waits and looks
/// again, because a page that is still loading does not vary.
/// </summary>
internal sealed class RepeatVisit(BrowserSession session, RecordingDraft draft, UrlMap urls)
{
    private const double PatienceSecs = 3;

    /// <summary>A step is repeated no sooner than this, so that a timestamp in seconds has moved on.</summary>
    private static readonly TimeSpan LeastGap = TimeSpan.FromSeconds(1);

    private readonly Dictionary<int, RepeatedAssertion> _assertions = [];
    private readonly Stopwatch _sinceFirstLook = new();
    private bool _isAsExpected;
    private bool _hasWritten;

    /// <summary>What the visit before showed, by the step's index. An assertion without one is not compared.</summary>
    public required Func<int, byte[]?> EarlierScreenshot { get; init; }

    /// <summary>Also looks at the page at each compared assertion, with the step's index.</summary>
    public Func<int, RepeatedAssertion, Task>? Inspect { get; init; }

    /// <summary>The assertions that were reached, by the step's index.</summary>
    public IReadOnlyDictionary<int, RepeatedAssertion> Assertions => _assertions;

    /// <summary>Gives the step that failed and so ended the visit, if one did.</summary>
    public async Task<ReplayedStep?> PlayAsync(int stepCount, CancellationToken cancellation)
    {
        var steps = draft.Playable.Steps.Take(stepCount).Select(WithPatience).ToList();
        var replayer = new Replayer(
            session,
            new ReplayOptions(urls) { Inspect = CompareAsync, IsAsExpected = () => _isAsExpected }
        );
        var firstInput = steps.FindIndex(step =>
            step.Actions?.Any(action => action.Do is not (ActionKind.Goto or ActionKind.Wait)) == true
        );
        var playing = 0;
        session.Context.Request += (_, request) =>
            _hasWritten |= firstInput >= 0 && playing >= firstInput && request.Method is not ("GET" or "HEAD" or "OPTIONS");

        foreach (var (index, step) in steps.Index())
        {
            playing = index;
            if (LeastGap - draft.TimeSince(index) is { Ticks: > 0 } tooEarlyBy)
                await Task.Delay(tooEarlyBy, cancellation);
            var played = await replayer.PlayAsync(index, step, cancellation);
            cancellation.ThrowIfCancellationRequested();
            if (played.Status != StepStatus.Completed)
            {
                _assertions.Remove(played.Index);
                return played;
            }

            if (_assertions.TryGetValue(played.Index, out var seen))
            {
                var unsteady = (played.Step.Mask ?? []).Where(mask => mask.Fault is not null).Select(mask => mask.Box);
                _assertions[played.Index] = seen with { UnsteadyMasks = [.. unsteady], FollowsWrites = _hasWritten };
            }
        }

        return null;
    }

    /// <summary>Where two screenshots of a step differ outside the script's own masks, in CSS pixels.</summary>
    public List<Box> ChangesBetween(int stepIndex, byte[] one, byte[] other)
    {
        if (one.AsSpan().SequenceEqual(other))
            return [];
        var scale = draft.Environment.DeviceScale;
        using Picture before = Picture.Decode(one, "The screenshot"),
            after = Picture.Decode(other, "The screenshot");
        var masks = (draft.Steps[stepIndex].Mask ?? []).Select(mask => mask.Box?.Inflate(-3 / scale)).OfType<Box>().ToList();
        return [.. VaryingRegion.ChangesBetween(before, after, scale).Where(change => !LiesInOneOf(masks, change))];
    }

    /// <summary>Grows changed pixels to what caused them on the page as it stands.</summary>
    public async Task<IReadOnlyList<VaryingRegion>> ExplainAsync(List<Box> changes) =>
        changes.Count == 0 ? [] : await session.Page.MainFrame.CallAsync<List<VaryingRegion>>("explainChanges", changes) ?? [];

    private static bool LiesInOneOf(IEnumerable<Box> boxes, Box change) =>
        boxes.Any(box => box.Intersect(change).Area >= change.Area - 0.01);

    private Step WithPatience(Step step, int index) =>
        step.Type == StepType.Assert && EarlierScreenshot(index) is not null
            ? step with
            {
                ExtraWaitSecs = Math.Max(step.ExtraWaitSecs ?? 0, PatienceSecs),
            }
            : step;

    private async Task CompareAsync(int index, byte[] png)
    {
        _isAsExpected = draft.Steps[index].ExtraWaitSecs is null;
        if (EarlierScreenshot(index) is not { } earlier)
            return;

        var lastLook = _assertions.GetValueOrDefault(index);
        if (lastLook is null)
            _sinceFirstLook.Restart();
        var changes = ChangesBetween(index, earlier, png);
        // What still differed after the wait at an earlier assertion, such as a header's timestamp, is not waited for again.
        var known = _assertions
            .Where(other => other.Key != index)
            .SelectMany(other => other.Value.Variations)
            .Select(region => region.Box);
        var isSameHeight = ImageHeader.Inspect(earlier).Height == ImageHeader.Inspect(png).Height;
        _isAsExpected = isSameHeight && changes.All(change => LiesInOneOf(known, change));
        if (lastLook?.Png.AsSpan().SequenceEqual(png) == true)
            return;

        var viewportOnly = draft.Steps[index].FullPage != true;
        var elements = changes.Count == 0 ? [] : (await StyleSnapshot.TakeAsync(session.Tab, viewportOnly)).Elements;
        var seen = new RepeatedAssertion(png, await ExplainAsync(changes), elements);
        var hasCaughtUp = lastLook is not null && ChangedArea(seen) < ChangedArea(lastLook) / 2;
        _assertions[index] = seen with { Lateness = hasCaughtUp ? _sinceFirstLook.Elapsed : lastLook?.Lateness };
        await (Inspect?.Invoke(index, _assertions[index]) ?? Task.CompletedTask);
    }

    private static double ChangedArea(RepeatedAssertion seen) => seen.Variations.Sum(region => region.Box.Area);
}
