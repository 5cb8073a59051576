using CloneBench.Authoring.Recorder;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Recordings;

namespace CloneBench.Authoring.HiddenTours;

/// <param name="Kept">The assertions that were recorded.</param>
/// <param name="Unfair">Those left out because they show something that the visible recording does not.</param>
internal readonly record struct AssertionCount(int Kept, int Unfair);

/// <summary>Adds assertions to a hidden tour where they are fair.</summary>
internal sealed class HiddenAssertions(RecordingSession recording, VisibleRecording visible)
{
    /// <summary>What every action adds to the page's clock after it is done, a wait included.</summary>
    private const double SecondsAfterAction = 0.5;

    private static readonly Box WholePage = new(0, -Viewport.MaxSide, Viewport.MaxSide, 2 * Viewport.MaxSide);

    private ScreenContents? _lastKept;

    public AssertionCount Count { get; private set; }

    /// <summary>Asserts what the page shows now. False if that is unfair, not worth testing, or tested just before.</summary>
    /// <param name="model">The visible assertion that follows the same gesture, for its masks and its extent.</param>
    /// <param name="typed">What the tour has typed.</param>
    /// <param name="isWorthTesting">Decides on a screen before a screenshot is taken.</param>
    /// <param name="cancellation">Stops the capture.</param>
    public async Task<bool> TryAddAsync(
        Step? model,
        IReadOnlyList<string> typed,
        Func<ScreenContents, bool> isWorthTesting,
        CancellationToken cancellation
    )
    {
        var fairness = new FairnessCheck(visible, typed);
        var step = new Step
        {
            Type = StepType.Assert,
            Description = $"The page after: {recording.Draft.Steps[^1].Description}",
            FullPage = model?.FullPage,
            Mask = MasksFor(model),
        };
        var glance = await ReadScreenAsync(step);
        if (!isWorthTesting(glance) || _lastKept?.DifferenceFrom(glance) == 0 || IsRefused(fairness.FindUnknownText(glance)))
            return false;

        var timeBefore = recording.Session.Elapsed;
        var played = await recording.Replayer.PlayAsync(recording.Draft.Steps.Count, step, cancellation);
        if (played.Screenshot is null)
            throw new CloneBenchException($"A hidden tour could not be captured. {played.Problem}");

        // Colours can be judged only now that transitions have ended.
        var screen = await ReadScreenAsync(played.Step);
        if (IsRefused(fairness.FindUnknownText(screen) ?? fairness.FindUnknownLook(screen)))
        {
            await AddWaitAsync(seconds: (recording.Session.Elapsed - timeBefore) / 1000.0 - SecondsAfterAction);
            return false;
        }

        recording.Add(played);
        (_lastKept, Count) = (screen, Count with { Kept = Count.Kept + 1 });
        return true;
    }

    public void DropStepsAfterTheLast()
    {
        var steps = recording.Draft.Steps;
        var end = steps.FindLastIndex(step => step.Type == StepType.Assert) + 1;
        steps.RemoveRange(end, steps.Count - end);
    }

    /// <summary>A mask with a target is measured anew on any screen. One in pixels is right only where it was given.</summary>
    private List<Region>? MasksFor(Step? model)
    {
        var targets = visible.Recording.Assertions.SelectMany(assertion => assertion.Step.Mask ?? []).Select(mask => mask.Target);
        List<Region> masks =
        [
            .. targets.OfType<Target>().Distinct().Select(target => new Region { Target = target }),
            .. model?.Mask?.Where(mask => mask.Target is null) ?? [],
        ];
        return masks.Count > 0 ? masks : null;
    }

    private async Task<ScreenContents> ReadScreenAsync(Step assertion)
    {
        var (tab, isFullPage) = (recording.Session.Tab, assertion.FullPage == true);
        var snapshot = await StyleSnapshot.TakeAsync(tab, viewportOnly: !isFullPage);
        var compared = snapshot.Elements.Where(element =>
            !visible.Varies(element) && !FairnessCheck.IsMasked(element, assertion)
        );
        return new ScreenContents(compared, isFullPage ? WholePage : new Box(0, 0, tab.Viewport.Width, tab.Viewport.Height));
    }

    private bool IsRefused(string? unknown)
    {
        if (unknown is null)
            return false;
        VerboseLog.Write($"A hidden assertion is left out: the visible recording does not show {unknown}.");
        Count = Count with { Unfair = Count.Unfair + 1 };
        return true;
    }

    /// <summary>
    /// Stands in for a capture that was left out, so that a replay has the same clock and random numbers afterwards.
    /// </summary>
    private async Task AddWaitAsync(double seconds)
    {
        await recording.Session.MarkMomentAsync();
        var wait = new StepAction { Do = ActionKind.Wait, Seconds = Math.Clamp(seconds, 0, 60) };
        recording.Draft.Steps.Add(
            new Step
            {
                Type = StepType.Action,
                Description = "Wait.",
                Actions = [wait],
            }
        );
    }
}
