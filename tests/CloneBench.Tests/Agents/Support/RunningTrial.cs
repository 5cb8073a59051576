using System.Collections.Concurrent;
using CloneBench.Agents.Running;
using CloneBench.Agents.TrialData;
using Microsoft.Extensions.Time.Testing;

namespace CloneBench.Tests.Agents.Support;

/// <summary>A trial under way in this process, on a clock that only the test moves. Disposing interrupts it.</summary>
internal sealed class RunningTrial : IAsyncDisposable
{
    private readonly CancellationTokenSource _interrupt = new();
    private readonly ConcurrentQueue<string> _said = new();
    private readonly BenchRig _rig;
    private readonly string _agent;

    public RunningTrial(BenchRig rig, BenchOptions options)
    {
        var timed = options with { Time = Time };
        var plan = Trial.Plan(timed);
        (_rig, _agent) = (rig, plan[0].Agent.Name);
        Ended = new Bench(timed) { Said = (_, line) => _said.Enqueue(line) }.RunAsync(plan, _interrupt.Token);
    }

    public FakeTimeProvider Time { get; } = new();

    public Task<IReadOnlyList<TrialOutcome>> Ended { get; }

    public TrialFolder Folder => _rig.Folder(_agent);

    public TrialResult Result => _rig.Result(_agent)!;

    public TrialProgress? Progress => TrialProgress.Read(Folder);

    /// <summary>All that the terminal would show.</summary>
    public string Said => string.Join('\n', _said);

    public Task UntilAsync(Func<bool> condition) => BenchRig.UntilAsync(condition, Ended, () => $"{Said}\n{_rig.Story(_agent)}");

    /// <summary>Waits for a file in the agent's home, and reads it.</summary>
    public async Task<string> ReadHomeAsync(string file)
    {
        var path = Path.Combine(Folder.Home, file);
        await UntilAsync(() => File.Exists(path) && File.ReadAllText(path).EndsWith('\n'));
        return await File.ReadAllTextAsync(path);
    }

    /// <summary>Moves the clock on by a second at each look, until the condition holds.</summary>
    public Task HurryUntilAsync(Func<bool> condition) =>
        UntilAsync(() =>
        {
            if (condition())
                return true;
            Time.Advance(TimeSpan.FromSeconds(1));
            return false;
        });

    /// <summary>Lets the rest of the budget pass.</summary>
    public async Task<TrialResult> FinishAsync()
    {
        Time.Advance(TimeSpan.FromSeconds(Result.BudgetSeconds));
        await UntilAsync(() => Ended.IsCompleted);
        return Result;
    }

    public async ValueTask DisposeAsync()
    {
        await _interrupt.CancelAsync();
        await ((Task)Ended).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
        );
        _interrupt.Dispose();
    }
}
