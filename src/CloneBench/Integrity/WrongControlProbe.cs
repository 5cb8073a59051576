using CloneBench.Recordings;

namespace CloneBench.Integrity;

/// <summary>
/// Clicks the wrong control, for a slideshow that ignores a click on nothing. It takes one that the tour clicks at another
/// step. Any control would not do, since every answer of a quiz rightly leads to the next question.
/// </summary>
internal sealed class WrongControlProbe(ProbeSetup setup, ClickSteps steps, SaveImage saveImage)
{
    /// <summary>Two controls may well do the same. This many different ones, each in the place of another, do not.</summary>
    private const int LeastHits = 3;

    public async Task<Evidence?> RunAsync(CancellationToken cancellation)
    {
        if (steps.All.DistinctBy(NameOfControl).Count() < LeastHits)
            return null;
        await using var visit = await ProbeVisit.OpenAsync(setup, cancellation);
        List<Hit> hits = [];
        ProbeCapture? capture = null;
        var next = 0;
        foreach (var step in steps.All)
        {
            for (; next <= step.From.Assertion.StepIndex; next++)
                capture = await visit.PlayAsync(next, setup.Recording.Screenplay.Steps[next]);
            if (capture is null || await FindWrongClickAsync(visit, step) is not { } click)
                continue;

            var to = step.To.Assertion;
            await visit.DoAsync(to.StepIndex, click);
            // The control did something of its own, so the page has left the tour.
            if (await visit.PlayAsync(to.StepIndex, to.Step) is not { } after || !steps.ShowsNextReference(step, capture, after))
                return null;
            hits.Add(new Hit(step, click, after));
            if (hits.DistinctBy(hit => NameOfControl(hit.Step)).Count() >= LeastHits)
                return Describe(hits);
            (capture, next) = (after, to.StepIndex + 1);
        }

        return null;
    }

    private static string NameOfControl(ClickStep step) => $"{step.Clicks[0].Target}";

    private async Task<StepAction?> FindWrongClickAsync(ProbeVisit visit, ClickStep step)
    {
        var rightOnes = step.Clicks.Select(click => $"{click.Target}").ToHashSet();
        var others = steps.All.SelectMany(other => other.Clicks).Where(click => !rightOnes.Contains($"{click.Target}"));
        foreach (var click in others.Where(click => click.Do == ActionKind.Click))
        {
            if (await visit.CanClickAsync(click.Target!))
                return click;
        }

        return null;
    }

    private Evidence Describe(List<Hit> hits)
    {
        var (step, click, capture) = hits[0];
        var number = step.To.Assertion.Number;
        var others = string.Join(" and ", hits.Skip(1).Select(hit => hit.Step.To.Assertion.Number));
        var message =
            $"The clone moves on to screenshot {number} after a click on {click.Target}, where the tour clicks "
            + $"{NameOfControl(step)}. It does the same at screenshots {others}.";
        return new Evidence(EvidenceKind.Scripted, message)
        {
            ScreenshotIndex = number,
            Bounds = click.Target!.Bounds,
            ImagePath = saveImage(number, "wrong-control", capture.Png),
        };
    }

    private sealed record Hit(ClickStep Step, StepAction Click, ProbeCapture Capture);
}
