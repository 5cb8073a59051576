using CloneBench.Common;
using CloneBench.Findings;
using CloneBench.Findings.Matching;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Replay;
using CloneBench.Reports;
using CloneBench.Results;
using CloneBench.Scoring;

namespace CloneBench.Running;

/// <summary>
/// Scores a run's assertions in their order and writes their images. It holds only the previous pair in memory.
/// </summary>
internal sealed class AssertionScorer(Recording recording, ReportFolder report, TestOptions options, double deviceScale)
    : IDisposable
{
    private const string LagRemark =
        "The reference was taken early, so it was compared with the clone's state before its last step.";

    private CapturedPair? _previous;
    private ImageComparison? _comparedAhead;

    /// <summary>
    /// Does the first part of <see cref="Score"/> for the next assertion, so that <see cref="WillFail"/> can tell.
    /// </summary>
    public void CompareAhead(Assertion assertion, ReplayedStep step, CapturedPair look) =>
        _comparedAhead = ImageComparison.Of(look.Reference.Picture, look.Subject!, OptionsFor(assertion, step));

    /// <summary>For a screenshot that differs and was compared ahead. In strict mode any finding fails it.</summary>
    public bool WillFail(ReplayedStep step, Observations observations) =>
        options.Strict || !Verdict.Of(_comparedAhead!, options, step.Step.MinScore, findings: 0, observations.WrongWords).Passed;

    /// <summary>Takes ownership of <paramref name="look"/>.</summary>
    public AssertionEntry Score(Assertion assertion, ReplayedStep step, CapturedPair look)
    {
        try
        {
            var entry = new AssertionEntry
            {
                ScreenshotIndex = assertion.Number,
                RecordingPath = ReportFolder.ImageName(assertion.Number, "recording"),
                Reasoning = $"Not captured: {step.Problem}",
            };
            Disk.WriteBytes(report[entry.RecordingPath], look.Reference.Bytes);
            return step.Screenshot is null || look.Subject is null ? entry : Compare(assertion, entry, step, look, look.Subject);
        }
        finally
        {
            Remember(look);
        }
    }

    /// <summary>Takes ownership of the pair that the next assertion's interaction is measured from.</summary>
    public void Remember(CapturedPair look)
    {
        _previous?.Dispose();
        _previous = look;
    }

    public void Dispose()
    {
        _previous?.Dispose();
        _comparedAhead?.Dispose();
    }

    private List<Box> InImagePixels(IEnumerable<Region> regions) =>
        [.. regions.Select(region => region.Box?.Scale(deviceScale)).OfType<Box>()];

    private CompareOptions OptionsFor(Assertion assertion, ReplayedStep step)
    {
        var isUntidy = !recording.HasExactSteps;
        var hasNoCause = isUntidy && (step.BeginsToLag || UnexplainedChanges.HasNoCause(recording, assertion, deviceScale));
        return new CompareOptions
        {
            PreviousReference = hasNoCause ? null : _previous?.Reference.Picture,
            IgnoreNudges = isUntidy,
            PreviousSubject = _previous?.Subject,
            Ignored = InImagePixels(step.Step.IgnoredRegions),
            Flagged = InImagePixels(step.Step.IgnoredRegions.Where(region => region.Fault is not null)),
            DeviceScale = deviceScale,
        };
    }

    private AssertionEntry Compare(
        Assertion assertion,
        AssertionEntry entry,
        ReplayedStep step,
        CapturedPair look,
        Picture subject
    )
    {
        var reference = look.Reference.Picture;
        var compareOptions = OptionsFor(assertion, step);
        using var comparison = _comparedAhead ?? ImageComparison.Of(reference, subject, compareOptions);
        _comparedAhead = null;
        var (subjectPath, diffPath) = (
            ReportFolder.ImageName(entry.ScreenshotIndex, "subject"),
            ReportFolder.ImageName(entry.ScreenshotIndex, "diff")
        );
        Disk.WriteBytes(report[subjectPath], step.Screenshot!);
        comparison.Overlay.Save(report[diffPath]);

        var screens = new ScreenshotPair(
            reference,
            subject,
            [.. step.Step.IgnoredRegions.Select(region => region.Box).OfType<Box>()],
            deviceScale
        );
        var findings = new Diagnosis(screens, comparison, compareOptions, look.Observations)
        {
            Ignored = [.. step.Step.IgnoredRegions],
        }.Findings();

        var verdict = Verdict.Of(comparison, options, step.Step.MinScore, findings.Count, look.Observations.WrongWords);
        string?[] reasoning =
        [
            verdict.Reasoning,
            InteractionRemark.For(comparison, step.Step.MinScore ?? options.MinScore),
            step.ShowsStateBefore ? LagRemark : null,
        ];
        var state = step.ShowsStateBefore ? ComparedState.BeforeStep : ComparedState.AfterStep;
        return entry with
        {
            SubjectPath = subjectPath,
            DiffPath = diffPath,
            Passed = verdict.Passed,
            Reasoning = string.Join(' ', reasoning.OfType<string>()),
            ComparedState = recording.HasExactSteps ? null : state,
            PanesLinedUp = step.PanesLinedUp && !step.ShowsStateBefore ? true : null,
            UnresponsiveAreas = comparison.UnresponsiveAreas.Count > 0 ? comparison.UnresponsiveAreas : null,
            SsimScore = comparison.Ssim,
            Fidelity = comparison.Fidelity,
            Interaction = comparison.Interaction,
            Score = comparison.Score,
            Findings = findings,
        };
    }
}
