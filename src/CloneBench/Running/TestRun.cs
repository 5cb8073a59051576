using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Integrity;
using CloneBench.Recordings;
using CloneBench.Replay;
using CloneBench.Reports;
using CloneBench.Results;
using CloneBench.Serving;

namespace CloneBench.Running;

/// <summary>One recording against one clone, from replay to report.</summary>
internal sealed class TestRun(Recording recording, Site site, TestOptions options, Action<StepEntry>? progress = null)
{
    private readonly List<StepEntry> _steps = [];

    /// <summary>Whether its report lies inside another, and is archived with that one.</summary>
    public bool IsPartOfAnotherRun { get; init; }

    /// <summary>The numbers of the assertions to score. The replay ends with the last of them. Null for all.</summary>
    public IReadOnlySet<int>? OnlyAssertions { get; init; }

    /// <summary>Whether the report keeps what <c>approve</c> needs.</summary>
    public bool CanBeApproved { get; init; }

    /// <summary>Rules to add to every page, when the run is there to check another run's fixes.</summary>
    public AppliedFixes? Fixes { get; init; }

    public async Task<RunResult> RunAsync(BrowserPool browsers, CancellationToken cancellation)
    {
        var steps = StepsToPlay();
        var startedAt = DateTimeOffset.UtcNow;
        var environment = recording.ReadEnvironment();
        var report = ReportFolder.Create(options.ReportDirectory, recording, DateTime.Now);
        RunResult result;
        try
        {
            var visit = new SessionOptions(environment) { StorageState = options.StorageState, Login = site.Login };
            await using var session = await BrowserSession.OpenAsync(browsers, visit, cancellation);
            var warnings = await MachineWarnings.ForAsync(recording, session);
            warnings.AddRange(MaskWarnings.For(recording, environment.DeviceScale));
            var integrity = options.Integrity
                ? new IntegrityCheck(recording, site, report.SaveImage, environment.DeviceScale)
                : null;
            integrity?.Watch(session.Context);
            var confinement = options.Confine
                ? new Confinement(session, site.Url, integrity is null ? null : integrity.Origin.Note)
                : null;
            await (confinement?.StartAsync() ?? Task.CompletedTask);

            var flaws = FindFlawsAsync(environment.DeviceScale);
            await (Fixes?.AddToAsync(session) ?? Task.CompletedTask);
            var fixCheck = new FixCheck(recording, site, options, report) { OnlyAssertions = OnlyAssertions };
            fixCheck.Watch(session);

            using (var scorer = new AssertionScorer(recording, report, options, environment.DeviceScale))
            using (var inspector = new PageInspector(recording, session, integrity, options))
                await ReplayAsync(steps, session, inspector, scorer, report, cancellation);
            var completedAt = DateTimeOffset.UtcNow;
            if ((await flaws)?.Warning(_steps) is { } untidy)
                warnings.Add(untidy);
            var log = new ExecutionLog(
                startedAt,
                completedAt,
                await fixCheck.ConfirmAsync(_steps, warnings, browsers, cancellation)
            );
            var hidden = options.Hidden
                ? await new HiddenTourRun(recording, site, options, report).RunAsync(integrity, browsers, cancellation)
                : null;
            if (hidden is [])
                warnings.Add(HiddenTourRun.NoToursWarning(recording));
            var probes = new ProbeSetup(recording, site, browsers, visit, options.Confine);
            await (integrity?.ProbeAsync(probes, ScoreAt, cancellation) ?? Task.CompletedTask);
            result = RunSummariser.From(
                recording.Name,
                report.Root,
                log,
                warnings,
                integrity?.Report,
                confinement?.Blocked,
                hidden,
                isPartial: OnlyAssertions is not null,
                browser: session.Context.Browser?.Version is { } version ? $"Chromium {version}" : null
            );
            if (CanBeApproved)
                new ReportOrigin(Recording: recording.Folder).Save(report.Root);
            report.Write(recording, result);
            VerboseLog.Write($"Wrote {report.Root}");
        }
        catch
        {
            report.Discard();
            throw;
        }

        if (!IsPartOfAnotherRun)
            report.Archive();
        return result;
    }

    private List<Step> StepsToPlay()
    {
        if (OnlyAssertions is null)
            return [.. recording.Screenplay.Steps];
        var last = OnlyAssertions.Max(number => recording.AssertionNumbered(number).StepIndex);
        return [.. recording.Screenplay.Steps.Take(last + 1)];
    }

    /// <summary>It is done beside the replay, and only for a run whose report is meant to be read.</summary>
    private Task<RecordingFlaws?> FindFlawsAsync(double scale) =>
        Task.Run(() => recording.HasExactSteps || !options.Diagnose ? null : RecordingFlaws.Of(recording, scale));

    /// <summary>For the behaviour probes. A reference that lags its step does not show what that step brings.</summary>
    private double ScoreAt(int stepIndex) =>
        _steps.Find(step => step.Index == stepIndex)?.Assertion is { ComparedState: not ComparedState.BeforeStep } assertion
            ? assertion.Score
            : 0;

    private bool IsScored(Assertion assertion) => OnlyAssertions?.Contains(assertion.Number) ?? true;

    private async Task ReplayAsync(
        List<Step> steps,
        BrowserSession session,
        PageInspector inspector,
        AssertionScorer scorer,
        ReportFolder report,
        CancellationToken cancellation
    )
    {
        var urls = new UrlMap(site.Url, recording.Screenplay.Metadata.SourceUrl);
        var snapshots = CanBeApproved ? new SubjectSnapshots(session, recording, urls) : null;
        Replayer? replayer = null;
        var differs = false;
        async Task InspectAsync(int stepIndex, byte[] png)
        {
            var assertion = recording.Assertions.First(candidate => candidate.StepIndex == stepIndex);
            differs = await inspector.InspectAsync(stepIndex, png, IsScored(assertion));
            await (snapshots?.TakeAsync(assertion, differs, replayer!.Masks) ?? Task.CompletedTask);
            await (Fixes?.MeasureAsync(session.Tab, assertion) ?? Task.CompletedTask);
        }

        var logging = Task.CompletedTask;
        async Task ExamineEarlyAsync(Assertion assertion, byte[] png)
        {
            await logging;
            await inspector.InspectAsync(assertion.StepIndex, png, IsScored(assertion));
            var early = new ReplayedStep(assertion.StepIndex, assertion.Step, DateTimeOffset.UtcNow) { Screenshot = png };
            await inspector.InvestigateAsync(early, _steps, cancellation);
        }

        var scale = session.Options.Environment.DeviceScale;
        using var lag = recording.HasExactSteps ? null : new LaggingReferences(recording, inspector, scale);
        replayer = new Replayer(
            session,
            new ReplayOptions(urls)
            {
                Recording = recording,
                Inspect = InspectAsync,
                IsAsExpected = () => !differs,
                LinesUpPanes = !recording.HasExactSteps,
                BeforeActions = lag is null
                    ? null
                    : stepIndex => lag.KeepStateBeforeAsync(stepIndex, replayer!, ExamineEarlyAsync, cancellation),
            }
        );
        async Task LogAfterAsync(Task earlier, ReplayedStep step)
        {
            await earlier;
            await Task.Run(() => Log(step, inspector, scorer), CancellationToken.None);
        }

        try
        {
            // A screenshot is scored while the steps up to the next one run. Waiting there bounds the pictures in memory.
            await foreach (var played in replayer.PlayAsync(steps, cancellation))
            {
                var step = played;
                if (step.Step.Type == StepType.Assert)
                {
                    await logging;
                    step = lag?.Choose(played) ?? played;
                    if (step.ShowsStateBefore)
                        snapshots?.Drop(recording.Assertions.First(assertion => assertion.StepIndex == step.Index));
                    else
                        await inspector.InvestigateAsync(step, _steps, cancellation);
                }

                logging = LogAfterAsync(logging, step);
            }
        }
        finally
        {
            await logging;
        }

        snapshots?.Save(report);
    }

    private void Log(ReplayedStep step, PageInspector inspector, AssertionScorer scorer)
    {
        var own = recording.Assertions.FirstOrDefault(candidate => candidate.StepIndex == step.Index);
        var look = own is null ? null : inspector.Take(own);
        AssertionEntry? assertion = null;
        if (own is not null && IsScored(own))
            assertion = scorer.Score(own, step, look!);
        else if (look is not null)
            scorer.Remember(look);
        var limit = look?.Problem
            ?? (look?.Reference.SnapshotProblem is { } flaw ? $"Findings are read from pixels: {flaw}" : null);
        var failed = step.Status == StepStatus.Failed || assertion is { Passed: false, SubjectPath: not null };
        var blame = failed && !step.PageLost ? step.Events.ErrorPage ?? RunSummariser.Blame(_steps) : null;
        var problem = step is { PageLost: true, Status: StepStatus.Skipped }
            ? $"Not run, because step {LostAt} failed."
            : step.Problem;
        var notes = string.Join('\n', step.Events.Notes.Append(limit).Append(problem).Append(blame).OfType<string>());

        var entry = new StepEntry
        {
            Index = step.Index,
            Type = step.Step.Type,
            Description = step.Step.Description,
            Status = failed ? StepStatus.Failed : step.Status,
            StartedAt = step.StartedAt,
            CompletedAt = step.CompletedAt,
            ScreenshotCaptured = assertion?.SubjectPath,
            Notes = notes.Length > 0 ? notes : null,
            Assertion =
                assertion is { Passed: false } && blame is not null
                    ? assertion with
                    {
                        Reasoning = $"{assertion.Reasoning} {blame}",
                    }
                    : assertion,
            ConsoleErrors = step.Events.ConsoleErrors.Count > 0 ? step.Events.ConsoleErrors : null,
            FailedRequests = step.Events.FailedRequests.Count > 0 ? step.Events.FailedRequests : null,
            Problem = step is { Status: StepStatus.Failed, PageLost: false, Events.ErrorPage: { } cause }
                ? $"{step.Problem} {cause}"
                : step.Problem,
            PageLost = step.PageLost,
        };
        _steps.Add(entry);
        progress?.Invoke(entry);
    }

    private int LostAt => _steps.First(step => step.PageLost).Index + 1;
}
