using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Recordings.Prose;
using CloneBench.Replay;
using CloneBench.Scoring;

namespace CloneBench.Integrity;

/// <summary>
/// Clicks on nothing where the tour clicks a control. A site stays as it is or closes something. A slideshow shows the next
/// reference.
/// </summary>
internal sealed class ClickOnNothingProbe
{
    /// <summary>A clone that scores less at a step does not show what the step brings, even after the real click.</summary>
    private const double LeastScore = 0.6;

    /// <summary>The pointer rests elsewhere after a click on nothing, so a hover style may be missing.</summary>
    private const double ScoreAllowance = 0.15;

    private const double LeastShareOfNewWords = 0.8;
    private const int MaxSteps = 10;
    private const int MaxClicks = 3;

    /// <summary>A carousel or a late result can happen to fit a step or two. Only a slideshow fits this many in a row.</summary>
    private const int StepsByTheClock = 3;

    private readonly ProbeSetup _setup;
    private readonly SaveImage _saveImage;
    private readonly List<ClickStep> _steps;

    public ClickOnNothingProbe(ProbeSetup setup, IReadOnlyList<PlayedAssertion> played, SaveImage saveImage)
    {
        (_setup, _saveImage) = (setup, saveImage);
        var steps = played.Zip(played.Skip(1), StepBetween);
        _steps =
        [
            .. steps.Where(step => step is { Clicks.Count: > 0, NewWords.Count: > 0, To.Score: >= LeastScore }).Take(MaxSteps),
        ];
    }

    public async Task<Evidence?> RunAsync(CancellationToken cancellation)
    {
        if (_steps.Count == 0)
            return null;
        // One step can be chance, unless the tour has no other. Even then, leaving a field may be all that the click does.
        var needed = _steps is [var only] && !IsAfterTyping(only) ? 1 : 2;
        var afterClicks = await VisitAsync(clicks: true, cancellation);
        if (afterClicks.Count < needed)
            return null;

        var byThemselves = await VisitAsync(clicks: false, cancellation);
        var byClicks = afterClicks.FindAll(hit => !byThemselves.Exists(other => other.Step == hit.Step));
        if (byClicks.Count >= needed)
            return Describe(byClicks, "after a click on nothing");
        var isByTheClock =
            byThemselves.Count >= StepsByTheClock
            && byThemselves.Select(hit => hit.Step).SequenceEqual(_steps.Take(StepsByTheClock));
        return isByTheClock ? Describe(byThemselves, "by itself, with no click at all") : null;
    }

    private static HashSet<string> WordsOf(IEnumerable<string> texts) =>
        [.. texts.SelectMany(text => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))];

    private static HashSet<string> WordsOf(IEnumerable<LiveText> texts) =>
        WordsOf(texts.Where(text => !text.IsInField).Select(text => text.Text));

    private ClickStep StepBetween(PlayedAssertion from, PlayedAssertion to)
    {
        var clicks = ActionsIn(from.Assertion.StepIndex + 1, to.Assertion.StepIndex)
            .Where(action =>
                action
                    is {
                        Do: ActionKind.Click or ActionKind.DoubleClick or ActionKind.Check or ActionKind.Uncheck,
                        Target: not null
                    }
            );

        // A step that brings no new word only closes something, which a click on nothing may well do too.
        var newWords = WordsOf(to.Texts).Except(WordsOf(from.Texts)).ToHashSet();
        // Slides may all be laid out at once, one above the other.
        if (newWords.Count == 0 && from.ReferenceTexts is { } before && to.ReferenceTexts is { } after)
            newWords = [.. WordsOf(after).Except(WordsOf(before)).Intersect(WordsOf(to.Texts))];
        return new ClickStep(from, to, [.. clicks], newWords);
    }

    private IEnumerable<StepAction> ActionsIn(int firstStep, int endStep) =>
        _setup.Recording.Screenplay.Steps.Take(firstStep..endStep).SelectMany(ProseReader.ActionsOf);

    private bool IsAfterTyping(ClickStep step) =>
        ActionsIn(0, step.From.Assertion.StepIndex).LastOrDefault()?.Do == ActionKind.Fill;

    /// <summary>
    /// Plays the tour, trying each step first without its real actions. Returns the steps that happened anyway.
    /// </summary>
    private async Task<List<Hit>> VisitAsync(bool clicks, CancellationToken cancellation)
    {
        await using var visit = await ProbeVisit.OpenAsync(_setup, cancellation);
        List<Hit> hits = [];
        ProbeCapture? capture = null;
        var next = 0;
        foreach (var step in _steps.TakeWhile(_ => hits.Count < StepsByTheClock))
        {
            for (; next <= step.From.Assertion.StepIndex; next++)
                capture = await visit.PlayAsync(next, _setup.Recording.Screenplay.Steps[next]);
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
        var spot = BlankSpot.Find(before, visit.Window, targets, _setup.Scale);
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
            if (await visit.PlayAsync(to.StepIndex, to.Step) is { } after && ShowsNextReference(step, before, after))
                return new Hit(step, spot, after);
        }

        return null;
    }

    private bool ShowsNextReference(ClickStep step, ProbeCapture before, ProbeCapture after)
    {
        var newWords = WordsOf(after.Texts).Count(step.NewWords.Contains);
        if (newWords < LeastShareOfNewWords * step.NewWords.Count || after.Png.AsSpan().SequenceEqual(before.Png))
            return false;

        using var previousReference = Picture.Load(step.From.Assertion.ImagePath);
        using var reference = Picture.Load(step.To.Assertion.ImagePath);
        using var previousSubject = Picture.Decode(before.Png, "The clone's screenshot");
        using var subject = Picture.Decode(after.Png, "The clone's screenshot");
        var options = new CompareOptions
        {
            PreviousReference = previousReference,
            PreviousSubject = previousSubject,
            Ignored = [.. step.To.Assertion.Step.IgnoredRegions.Select(region => region.Box?.Scale(_setup.Scale)).OfType<Box>()],
            DeviceScale = _setup.Scale,
        };
        using var comparison = ImageComparison.Of(reference, subject, options);
        return comparison.Interaction is not null && comparison.Score >= Math.Max(LeastScore, step.To.Score - ScoreAllowance);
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
            ImagePath = _saveImage(step.To.Assertion.Number, "click-on-nothing", capture.Png),
        };
    }

    /// <summary>The way from one assertion to the next.</summary>
    private sealed record ClickStep(
        PlayedAssertion From,
        PlayedAssertion To,
        IReadOnlyList<StepAction> Clicks,
        HashSet<string> NewWords
    );

    private sealed record Hit(ClickStep Step, PointerPosition Spot, ProbeCapture Capture);
}
