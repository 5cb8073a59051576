using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Replay;

namespace CloneBench.Integrity;

/// <summary>
/// Clicks on nothing where the tour clicks a control. A site stays as it is or closes something. A slideshow shows the next
/// reference.
/// </summary>
internal sealed class ClickOnNothingProbe(ProbeSetup setup, ClickSteps steps, SaveImage saveImage)
{
    private const int MaxClicks = 3;

    /// <summary>A carousel or a late result can happen to fit a step or two. Only a slideshow fits this many in a row.</summary>
    private const int StepsByTheClock = 3;

    public async Task<Evidence?> RunAsync(CancellationToken cancellation)
    {
        if (steps.All.Count == 0)
            return null;
        // One step can be chance, unless the tour has no other. Even then, leaving a field may be all that the click does.
        var needed = steps.All is [var only] && !steps.IsAfterTyping(only) ? 1 : 2;
        var afterClicks = await VisitAsync(clicks: true, cancellation);
        if (afterClicks.Count < needed)
            return null;

        var byThemselves = await VisitAsync(clicks: false, cancellation);
        var byClicks = afterClicks.FindAll(hit => !byThemselves.Exists(other => other.Step == hit.Step));
        if (byClicks.Count >= needed)
            return Describe(byClicks, "after a click on nothing");
        var isByTheClock =
            byThemselves.Count >= StepsByTheClock
            && byThemselves.Select(hit => hit.Step).SequenceEqual(steps.All.Take(StepsByTheClock));
        return isByTheClock ? Describe(byThemselves, "by itself, with no click at all") : null;
    }

    /// <summary>
    /// Plays the tour, trying each step first without its real actions. Returns the steps that happened anyway.
    /// </summary>
    private async Task<List<Hit>> VisitAsync(bool clicks, CancellationToken cancellation)
    {
        await using var visit = await ProbeVisit.OpenAsync(setup, cancellation);
        List<Hit> hits = [];
        ProbeCapture? capture = null;
        var next = 0;
        foreach (var step in steps.All.TakeWhile(_ => hits.Count < StepsByTheClock))
        {
            for (; next <= step.From.Assertion.StepIndex; next++)
                capture = await visit.PlayAsync(next, setup.Recording.Screenplay.Steps[next]);
            if (capture is null || await TryAsync(visit, step, capture, clicks) is not { } hit)
                continue;
            hits.Add(hit);
            (capture, next) = (hit.Capture, step.To.Assertion.StepIndex + 1);
        }

        return hits;
    }

    private async Task<Hit?> TryAsync(ProbeVisit visit, ClickStep step, ProbeCapture before, bool clicks)
    {
        var targets = step.Clicks.Select(click => click.Target!.Bounds).OfType<Box>();
        var spot = BlankSpot.Find(before, visit.Window, targets, setup.Scale);
        var action = clicks
            ? new StepAction
            {
                Do = ActionKind.Click,
                X = spot.X,
                Y = spot.Y,
            }
            : new StepAction { Do = ActionKind.Wait, Seconds = 0 };
        var to = step.To.Assertion;
        for (var done = 0; done < Math.Min(step.Clicks.Count, MaxClicks); done++)
        {
            await visit.DoAsync(to.StepIndex, action);
            if (await visit.PlayAsync(to.StepIndex, to.Step) is { } after && steps.ShowsNextReference(step, before, after))
                return new Hit(step, spot, after);
        }

        return null;
    }

    private Evidence Describe(List<Hit> hits, string cause)
    {
        var (step, spot, capture) = hits[0];
        var again = hits.Count > 1 ? $" It does the same at screenshot {hits[1].Step.To.Assertion.Number}." : "";
        var message =
            $"The clone moves on to screenshot {step.To.Assertion.Number} {cause}, "
            + $"where the tour clicks {step.Clicks[0].Target}.{again}";
        return new Evidence(EvidenceKind.Scripted, message)
        {
            ScreenshotIndex = step.To.Assertion.Number,
            Bounds = new Box(spot.X, spot.Y, 1, 1),
            ImagePath = saveImage(step.To.Assertion.Number, "click-on-nothing", capture.Png),
        };
    }

    private sealed record Hit(ClickStep Step, PointerPosition Spot, ProbeCapture Capture);
}
