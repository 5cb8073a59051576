using CloneBench.Agents.TrialData;
using CloneBench.Agents.Verifying;
using CloneBench.Common;
using CloneBench.Results;

namespace CloneBench.Agents.Running;

/// <summary>Has the verifier look at the workspace when asked, one look at a time, and enters what it finds.</summary>
internal sealed class VerificationScheduler(Trial trial, Verifier verifier, TrialState state, Action<string> say) : IDisposable
{
    private readonly SemaphoreSlim _turn = new(1);
    private readonly string _first = verifier.Snapshot().Tree.Fingerprint;

    public SnapshotVerdict? Latest { get; private set; }

    /// <summary>Whether the workspace has ever changed, scored or not.</summary>
    public bool SeesChange() =>
        state.Result.Timeline.DistinctBy(point => point.Commit).Count() > 1 || verifier.Snapshot().Tree.Fingerprint != _first;

    /// <summary>
    /// If no other look is under way, the snapshot is taken before this returns its task. An unchanged one is entered
    /// only if it is the <paramref name="final"/> one.
    /// </summary>
    public async Task LookAsync(bool final, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            var (takenAt, cost) = (state.Clock.Elapsed, state.Result.CostUsd);
            var check = Latest = await verifier.CheckAsync(verifier.Snapshot(), cancellation);
            var unchanged = state.Result.Timeline is [.., var last] && last.Commit == check.Commit;
            if (unchanged && !final)
                return;
            state.Add(check, takenAt, cost);
            await ReportPruner.TidyAsync(trial.Folder, state.Result, cancellation);
            if (!unchanged)
                say(Describe(state.Result.Timeline[^1], check));
            if (final && state.Result.Fallback is { } fallback)
                say(fallback.Describe());
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>
    /// A look in the middle of a trial. If the verifier fails, the agent works on and the next look may succeed.
    /// </summary>
    public async Task GlanceAsync(CancellationToken cancellation)
    {
        try
        {
            await LookAsync(final: false, cancellation);
        }
        catch (CloneBenchException error)
        {
            say($"a snapshot was not scored: {error.Message}");
        }
    }

    /// <summary>Waits until no look is under way.</summary>
    public async Task SettleAsync()
    {
        await _turn.WaitAsync();
        _turn.Release();
    }

    public void Dispose() => _turn.Dispose();

    private static string Describe(TimelinePoint point, SnapshotVerdict verdict)
    {
        var when = Durations.Show(TimeSpan.FromSeconds(point.ElapsedSeconds));
        var where = verdict.Project is { Folder.Length: > 0 } project ? $" in {project.Folder}/" : "";
        var score =
            $"snapshot {point.Commit[..7]} at {when} scores "
            + $"{Verdict.Show(point.Score)}{where}{(point.Flagged ? ", flagged" : "")}.";
        return string.Join(' ', verdict.Warnings.Prepend(point.Problem).Prepend(score).OfType<string>());
    }
}
