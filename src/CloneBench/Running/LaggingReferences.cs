using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Recordings.Prose;
using CloneBench.Replay;
using CloneBench.Scoring;
using OpenCvSharp;

namespace CloneBench.Running;

/// <summary>
/// A person may take a screenshot before its step has taken effect. So the clone's state before an assertion's last step is
/// kept too, and whichever state fits the reference better is scored. A dead control gains nothing: its states are the same.
/// </summary>
/// <param name="recording">One whose steps are not exact.</param>
/// <param name="inspector">Holds what will be scored.</param>
/// <param name="scale">Image pixels per CSS pixel.</param>
internal sealed class LaggingReferences(Recording recording, PageInspector inspector, double scale) : IDisposable
{
    /// <summary>By how much the state before must score better.</summary>
    private const double LeastLead = 0.002;

    /// <summary>The state before must show what the reference changed: it must keep this share of its fidelity.</summary>
    private const double LeastResponse = 0.5;

    /// <summary>
    /// The difference in fidelity that shows which of two states a reference has, with no help from interaction.
    /// </summary>
    private const double PlainLead = 0.03;

    private byte[]? _stateBefore;
    private CapturedPair? _examinedBefore;
    private byte[]? _previousSubject;
    private bool _isLagging;

    /// <summary>Call before a step's actions.</summary>
    /// <param name="stepIndex">The step.</param>
    /// <param name="replayer">Takes the screenshot.</param>
    /// <param name="examine">Looks for findings in the live page, as if it stood at this assertion with this screenshot.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public async Task KeepStateBeforeAsync(
        int stepIndex,
        Replayer replayer,
        Func<Assertion, byte[], Task> examine,
        CancellationToken cancellation
    )
    {
        if (AssertionThatFollows(stepIndex) is not { Step.FullPage: not true } assertion)
            return;
        Forget();
        var earlierScroll = recording.AssertionBefore(assertion) is { } previous ? ScrollBefore(previous) : null;
        var ownScroll = ScrollBefore(assertion);
        // A second scroll of the same kind finds the reference's position by itself.
        var mayOweScroll = ownScroll is null
            ? _isLagging || earlierScroll is not null
            : earlierScroll is not null && earlierScroll != ownScroll;
        try
        {
            _stateBefore = await replayer.GlanceAsync(assertion, mayOweScroll, cancellation);
            // References lag in runs, and once the step is done it is too late to examine this state.
            if (!_isLagging)
                return;
            await examine(assertion, _stateBefore);
            _examinedBefore = inspector.Take(assertion);
        }
        catch (Exception error) when (error is PageScriptException || BrowserFault.Is(error))
        {
            VerboseLog.Write($"The state before step {stepIndex + 1} was not kept: {BrowserFault.Describe(error)}");
        }
    }

    /// <summary>Call with each assert step. Returns it with the screenshot that is to be scored.</summary>
    public ReplayedStep Choose(ReplayedStep step)
    {
        var assertion = recording.Assertions.First(candidate => candidate.StepIndex == step.Index);
        if (step.Screenshot is { } after && _stateBefore is { } before && !before.AsSpan().SequenceEqual(after))
        {
            var states = new States(before, after, step.Step);
            var beginsToLag = BeginsToLag(states, assertion);
            _isLagging = beginsToLag || FitsBetterBefore(states, assertion);
            if (_isLagging)
            {
                inspector.Replace(assertion, _examinedBefore ?? Unexamined(assertion, before));
                _examinedBefore = null;
                step = step with { Screenshot = before, ShowsStateBefore = true, BeginsToLag = beginsToLag };
            }
        }

        // States are accepted in order, so one that was passed over cannot come back at the next assertion.
        if (!step.ShowsStateBefore || AssertionAfter(assertion) is not { } next || recording.StepsLeadingTo(next).Count > 0)
            Forget();
        _previousSubject = step.Screenshot;
        return step;
    }

    public void Dispose() => Forget();

    private static Picture Decode(byte[] png) => Picture.Decode(png, "The clone's screenshot");

    private CapturedPair Unexamined(Assertion assertion, byte[] png) =>
        new(new ReferenceScreenshot(assertion, scale), Decode(png));

    private void Forget()
    {
        _examinedBefore?.Dispose();
        (_stateBefore, _examinedBefore) = (null, null);
    }

    /// <summary>The next assertion, if this step is the last that does anything before it.</summary>
    private Assertion? AssertionThatFollows(int stepIndex)
    {
        if (recording.Assertions.FirstOrDefault(assertion => assertion.StepIndex >= stepIndex) is not { } next)
            return null;
        var later = recording.Screenplay.Steps.Take(next.StepIndex + 1).Skip(stepIndex + 1);
        return later.SelectMany(ProseReader.ActionsOf).All(action => action.Do == ActionKind.Wait) && Acts(stepIndex)
            ? next
            : null;
    }

    private bool Acts(int stepIndex) =>
        ProseReader.ActionsOf(recording.Screenplay.Steps[stepIndex]).Any(action => action.Do != ActionKind.Wait);

    private Assertion? AssertionAfter(Assertion assertion) =>
        recording.Assertions.FirstOrDefault(later => later.StepIndex > assertion.StepIndex);

    /// <summary>The last action before an assertion, if it is a scroll.</summary>
    private StepAction? ScrollBefore(Assertion assertion) =>
        recording.StepsLeadingTo(assertion).SelectMany(ProseReader.ActionsOf).LastOrDefault() is { Do: ActionKind.Scroll } scroll
            ? scroll
            : null;

    /// <summary>
    /// The first reference of a run repeats the previous one, but for what the pointer lit up on its way. A clone that does
    /// something wrong looks like that too, so the next reference must confirm what the step brought.
    /// </summary>
    private bool BeginsToLag(States states, Assertion assertion)
    {
        if (AssertionAfter(assertion) is not { } next || !states.Before.AsSpan().SequenceEqual(_previousSubject))
            return false;
        double LeadOfBefore(Assertion at)
        {
            using var reference = Picture.Load(at.ImagePath);
            var options = OptionsFor(states.Measured);
            return ScoresOf(states.Before, reference, options).Fidelity - ScoresOf(states.After, reference, options).Fidelity;
        }

        return IsNearerBefore(states, assertion) && LeadOfBefore(assertion) >= PlainLead && LeadOfBefore(next) <= -PlainLead;
    }

    /// <summary>A quick test by plain pixels, which spares a tidy recording most of the scoring.</summary>
    private static bool IsNearerBefore(States states, Assertion assertion)
    {
        using Picture reference = Picture.Load(assertion.ImagePath),
            before = Decode(states.Before),
            after = Decode(states.After);
        var size = reference.Pixels.Size();
        return before.Pixels.Size() == size
            && after.Pixels.Size() == size
            && Cv2.Norm(before.Pixels, reference.Pixels, NormTypes.L1) < Cv2.Norm(after.Pixels, reference.Pixels, NormTypes.L1);
    }

    private bool FitsBetterBefore(States states, Assertion assertion)
    {
        using var reference = Picture.Load(assertion.ImagePath);
        using var previousReference = recording.AssertionBefore(assertion) is { } previous
            ? Picture.Load(previous.ImagePath)
            : null;
        using var previousSubject = _previousSubject is null ? null : Decode(_previousSubject);
        var options = OptionsFor(states.Measured) with
        {
            PreviousReference = previousReference,
            PreviousSubject = previousSubject,
        };

        var toBeat = ScoresOf(states.After, reference, options).Score + LeastLead;
        if (toBeat >= 1)
            return false;
        var before = ScoresOf(states.Before, reference, options);
        return before.Score > toBeat && before.Score >= LeastResponse * before.Fidelity;
    }

    private CompareOptions OptionsFor(Step measured) =>
        new()
        {
            IgnoreNudges = true,
            Ignored = [.. measured.IgnoredRegions.Select(region => region.Box?.Scale(scale)).OfType<Box>()],
            DeviceScale = scale,
        };

    private static PageScores ScoresOf(byte[] png, Picture reference, CompareOptions options)
    {
        using var subject = Decode(png);
        return PageScores.Of(reference, subject, options);
    }

    /// <summary>
    /// The clone's screenshots before and after a step, and the assert step with its masks as they were measured.
    /// </summary>
    private sealed record States(byte[] Before, byte[] After, Step Measured);
}
