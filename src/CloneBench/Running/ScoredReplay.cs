using CloneBench.Browsing;
using CloneBench.Recordings;
using CloneBench.Replay;
using CloneBench.Results;

namespace CloneBench.Running;

/// <summary>Plays a recording's steps on a clone. Each screenshot is scored while the steps up to the next one run.</summary>
internal sealed class ScoredReplay(
    Recording recording,
    BrowserSession session,
    PageInspector inspector,
    AssertionScorer scorer,
    StepLog log
)
{
    private Task _logging = Task.CompletedTask;

    /// <summary>Whether the screenshot that was inspected last differs from its reference.</summary>
    private bool _differs;

    /// <summary>The numbers of the assertions to score. The replay ends with the last of them. Null for all.</summary>
    public IReadOnlySet<int>? OnlyAssertions { get; init; }

    /// <summary>Keeps what <c>approve</c> needs, if the report is one that can be approved.</summary>
    public SubjectSnapshots? Snapshots { get; init; }

    public AppliedFixes? Fixes { get; init; }

    public async Task PlayAsync(UrlMap urls, CancellationToken cancellation)
    {
        var scale = session.Options.Environment.DeviceScale;
        using var lag = recording.HasExactSteps ? null : new LaggingReferences(recording, inspector, scale);
        Replayer? replayer = null;
        Task KeepStateBeforeAsync(int stepIndex) =>
            lag.KeepStateBeforeAsync(
                stepIndex,
                replayer!,
                (assertion, png) => ExamineEarlyAsync(assertion, png, cancellation),
                cancellation
            );

        var options = new ReplayOptions(urls)
        {
            Recording = recording,
            Inspect = (stepIndex, png) => InspectAsync(AssertionAt(stepIndex), png, replayer!.Masks, cancellation),
            IsAsExpected = () => !_differs,
            LinesUpPanes = !recording.HasExactSteps,
            BeforeActions = lag is null ? null : KeepStateBeforeAsync,
        };
        replayer = new Replayer(session, options);
        try
        {
            await foreach (var played in replayer.PlayAsync(StepsToPlay(), cancellation))
            {
                var step = played;
                if (step.Step.Type == StepType.Assert)
                {
                    // Waiting here bounds the pictures in memory.
                    await _logging;
                    step = lag?.Choose(played) ?? played;
                    await ExamineAsync(step, replayer.Masks, cancellation);
                }

                _logging = LogAfterAsync(_logging, step);
            }
        }
        finally
        {
            await _logging;
        }
    }

    private List<Step> StepsToPlay()
    {
        if (OnlyAssertions is null)
            return [.. recording.Screenplay.Steps];
        var last = OnlyAssertions.Max(number => recording.AssertionNumbered(number).StepIndex);
        return [.. recording.Screenplay.Steps.Take(last + 1)];
    }

    private Assertion AssertionAt(int stepIndex) => recording.Assertions.First(assertion => assertion.StepIndex == stepIndex);

    private bool IsScored(Assertion assertion) => OnlyAssertions?.Contains(assertion.Number) ?? true;

    /// <summary>Runs for each screenshot that the camera tries, while the page stands as that shows it.</summary>
    private async Task InspectAsync(Assertion assertion, byte[] png, MaskMeasurer masks, CancellationToken cancellation)
    {
        _differs = await inspector.InspectAsync(assertion.StepIndex, png, IsScored(assertion));
        Snapshots?.Drop(assertion);
        // A whole page is scrolled back before we know whether it fails.
        if (Snapshots is not null && _differs && assertion.Step.FullPage == true)
            await Snapshots.TakeAsync(assertion, masks, cancellation);
        await (Fixes?.MeasureAsync(session.Tab, assertion) ?? Task.CompletedTask);
    }

    /// <summary>Runs once an assertion's screenshot is final: tries fixes, and keeps the page's snapshot if it fails.</summary>
    private async Task ExamineAsync(ReplayedStep step, MaskMeasurer masks, CancellationToken cancellation)
    {
        var assertion = AssertionAt(step.Index);
        if (step.ShowsStateBefore || step.Screenshot is null)
        {
            Snapshots?.Drop(assertion);
            return;
        }

        var investigating = inspector.InvestigateAsync(step, log.Entries, cancellation);
        if (Snapshots is null || !_differs || assertion.Step.FullPage == true)
        {
            await investigating;
            return;
        }

        // A snapshot costs more than scoring does, and only an assertion that fails needs one.
        var comparing = Task.Run(() => scorer.CompareAhead(assertion, step, inspector.Peek(assertion)), cancellation);
        await Task.WhenAll(investigating, comparing);
        if (scorer.WillFail(step, inspector.Peek(assertion).Observations))
            await Snapshots.TakeAsync(assertion, masks, cancellation);
    }

    private async Task ExamineEarlyAsync(Assertion assertion, byte[] png, CancellationToken cancellation)
    {
        await _logging;
        await inspector.InspectAsync(assertion.StepIndex, png, IsScored(assertion));
        var early = new ReplayedStep(assertion.StepIndex, assertion.Step, DateTimeOffset.UtcNow) { Screenshot = png };
        await inspector.InvestigateAsync(early, log.Entries, cancellation);
    }

    private async Task LogAfterAsync(Task earlier, ReplayedStep step)
    {
        await earlier;
        await Task.Run(() => Log(step), CancellationToken.None);
    }

    private void Log(ReplayedStep step)
    {
        if (recording.Assertions.FirstOrDefault(candidate => candidate.StepIndex == step.Index) is not { } assertion)
        {
            log.Add(step, assertion: null, remark: null);
            return;
        }

        var pair = inspector.Take(assertion);
        AssertionEntry? entry = null;
        if (IsScored(assertion))
            entry = scorer.Score(assertion, step, pair);
        else
            scorer.Remember(pair);
        var staleSnapshot = pair.Reference.SnapshotProblem is { } flaw ? $"Findings are read from pixels: {flaw}" : null;
        log.Add(step, entry, pair.Problem ?? staleSnapshot);
    }
}
