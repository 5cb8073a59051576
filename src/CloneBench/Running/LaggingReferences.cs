using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Recordings.Prose;
using CloneBench.Replay;
using CloneBench.Scoring;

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
        var followsScroll = recording.AssertionBefore(assertion) is { } previous && EndsInScroll(previous);
        try
        {
            var mayOweScroll = (_isLagging || followsScroll) && !EndsInScroll(assertion);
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
            _isLagging = FitsBetter(before, after, assertion, step.Step);
            if (_isLagging)
            {
                inspector.Replace(assertion, _examinedBefore ?? Unexamined(assertion, before));
                _examinedBefore = null;
                step = step with { Screenshot = before, ShowsStateBefore = true };
            }
        }

        // States are accepted in order, so one that was passed over cannot come back at the next assertion.
        var next = recording.Assertions.FirstOrDefault(later => later.StepIndex > step.Index);
        if (!step.ShowsStateBefore || next is null || recording.StepsLeadingTo(next).Count > 0)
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

    private bool EndsInScroll(Assertion assertion) =>
        recording.StepsLeadingTo(assertion).SelectMany(ProseReader.ActionsOf).LastOrDefault()?.Do == ActionKind.Scroll;

    private bool FitsBetter(byte[] before, byte[] after, Assertion assertion, Step measured)
    {
        using var reference = Picture.Load(assertion.ImagePath);
        using var previousReference = recording.AssertionBefore(assertion) is { } previous
            ? Picture.Load(previous.ImagePath)
            : null;
        using var previousSubject = _previousSubject is null ? null : Decode(_previousSubject);
        var options = new CompareOptions
        {
            PreviousReference = previousReference,
            PreviousSubject = previousSubject,
            IgnoreNudges = true,
            Ignored = [.. measured.IgnoredRegions.Select(region => region.Box?.Scale(scale)).OfType<Box>()],
            DeviceScale = scale,
        };
        PageScores ScoresOf(byte[] png)
        {
            using var subject = Decode(png);
            return PageScores.Of(reference, subject, options);
        }

        var toBeat = ScoresOf(after).Score + LeastLead;
        return toBeat < 1
            && ScoresOf(before) is var early
            && early.Score > toBeat
            && early.Score >= LeastResponse * early.Fidelity;
    }
}
