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
    private readonly StepLog _log = new(progress);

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
        // A number that no assertion has is reported before anything is started.
        foreach (var number in OnlyAssertions ?? Enumerable.Empty<int>())
            recording.AssertionNumbered(number);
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

            await ReplayAsync(session, integrity, report, cancellation);
            var completedAt = DateTimeOffset.UtcNow;
            if ((await flaws)?.Warning(_log.Entries) is { } untidy)
                warnings.Add(untidy);
            var log = new ExecutionLog(
                startedAt,
                completedAt,
                await fixCheck.ConfirmAsync(_log.Entries, warnings, browsers, cancellation)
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

    /// <summary>It is done beside the replay, and only for a run whose report is meant to be read.</summary>
    private Task<RecordingFlaws?> FindFlawsAsync(double scale) =>
        Task.Run(() => recording.HasExactSteps || !options.Diagnose ? null : RecordingFlaws.Of(recording, scale));

    /// <summary>For the behaviour probes. A reference that lags its step does not show what that step brings.</summary>
    private double ScoreAt(int stepIndex) =>
        _log.Entries.Find(step => step.Index == stepIndex)?.Assertion is { ComparedState: not ComparedState.BeforeStep } assertion
            ? assertion.Score
            : 0;

    private async Task ReplayAsync(
        BrowserSession session,
        IntegrityCheck? integrity,
        ReportFolder report,
        CancellationToken cancellation
    )
    {
        var urls = new UrlMap(site.Url, recording.Screenplay.Metadata.SourceUrl);
        using var scorer = new AssertionScorer(recording, report, options, session.Options.Environment.DeviceScale);
        using var inspector = new PageInspector(recording, session, integrity, options);
        var replay = new ScoredReplay(recording, session, inspector, scorer, _log)
        {
            OnlyAssertions = OnlyAssertions,
            Snapshots = CanBeApproved ? new SubjectSnapshots(session, recording, urls) : null,
            Fixes = Fixes,
        };
        await replay.PlayAsync(urls, cancellation);
        replay.Snapshots?.Save(report);
    }
}
