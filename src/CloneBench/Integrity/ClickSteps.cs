using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Recordings.Prose;
using CloneBench.Scoring;

namespace CloneBench.Integrity;

/// <summary>The way from one assertion to the next, with the clicks on it and the words that it brings.</summary>
internal sealed record ClickStep(
    PlayedAssertion From,
    PlayedAssertion To,
    IReadOnlyList<StepAction> Clicks,
    HashSet<string> NewWords
);

/// <summary>The steps at which a clone showed something new after a click, and so where a probe can click elsewhere.</summary>
internal sealed class ClickSteps
{
    /// <summary>A clone that scores less at a step does not show what the step brings, even after the real click.</summary>
    private const double LeastScore = 0.6;

    /// <summary>The pointer rests elsewhere after another click, so a hover style may be missing.</summary>
    private const double ScoreAllowance = 0.15;

    private const double LeastShareOfNewWords = 0.8;
    private const int MaxSteps = 10;

    private readonly ProbeSetup _setup;

    public ClickSteps(ProbeSetup setup, IReadOnlyList<PlayedAssertion> played)
    {
        _setup = setup;
        var steps = played.Zip(played.Skip(1), StepBetween);
        All =
        [
            .. steps.Where(step => step is { Clicks.Count: > 0, NewWords.Count: > 0, To.Score: >= LeastScore }).Take(MaxSteps),
        ];
    }

    public IReadOnlyList<ClickStep> All { get; }

    public bool IsAfterTyping(ClickStep step) =>
        ActionsIn(0, step.From.Assertion.StepIndex).LastOrDefault()?.Do == ActionKind.Fill;

    public bool ShowsNextReference(ClickStep step, ProbeCapture before, ProbeCapture after)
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
}
