using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using CloneBench.Agents.Host;
using CloneBench.Agents.Running;
using CloneBench.Agents.TrialData;
using CloneBench.Common;

namespace CloneBench.Agents.Clusters;

/// <summary>
/// One trial as a scheduler runs it: <c>clonebench bench</c> with the benchmark's flags and the trial's place in the plan.
/// </summary>
internal static class ClusterTask
{
    public const string Flag = "--task";
    public const int Cores = 2;

    private const int UsualMemoryGiB = 8;

    /// <summary>The memory, and the disk, that the verifier needs beside the agent's.</summary>
    private const int VerifierGiB = 2;

    private const int LockAttempts = 12;

    private static readonly TimeSpan LockPause = TimeSpan.FromSeconds(10);

    /// <summary>The budget, one outage, and time to install packages before it and to score the last snapshot after it.</summary>
    public static TimeSpan Limit(BenchOptions options) => options.Budget + options.OutageLimit + TimeSpan.FromMinutes(30);

    /// <summary>Above the agent's own limit, so that we stop a greedy agent before the scheduler kills its trial.</summary>
    public static long MemoryGiB(BenchOptions options) => options.Memory is { } memory ? WithVerifier(memory) : UsualMemoryGiB;

    public static long DiskGiB(BenchOptions options) => WithVerifier(options.Disk);

    /// <summary>The arguments that all tasks share. A value is joined to its flag, so none is taken for a flag itself.</summary>
    public static IReadOnlyList<string> Arguments(BenchOptions options)
    {
        (string Flag, string? Value)[] flags =
        [
            .. options.Agents.Select(agent => ("agent", agent)),
            .. options.Models.Select(model => ("model", model)),
            .. options.Efforts.Select(effort => ("effort", effort)),
            ("recordings", options.Recordings),
            ("output-dir", options.Output),
            ("budget", Exactly(options.Budget)),
            ("trials", Plain(options.Trials)),
            ("sandbox", Json.NameOf(options.Sandbox)),
            ("starter", options.Starter),
            ("from", options.From),
            ("goal", options.Goal),
            ("hints", options.Hints is { } hints ? Json.NameOf(hints) : null),
            ("max-cost", options.MaxCost is { } cost ? Plain(cost) : null),
            ("prices", options.Prices),
            ("interval", Exactly(options.Interval)),
            ("stall", Exactly(options.Stall)),
            ("outage-limit", Exactly(options.OutageLimit)),
            ("network", Json.NameOf(options.Network)),
            .. options.AllowedHosts.Select(host => ("allow-host", host.ToString())),
            ("memory", options.Memory is { } memory ? ByteSizes.Show(memory) : null),
            ("disk", ByteSizes.Show(options.Disk)),
        ];
        return ["bench", .. flags.Where(flag => flag.Value is not null).Select(flag => $"--{flag.Flag}={flag.Value}")];
    }

    /// <summary>A name for a scheduler that is the same whenever <paramref name="identity"/> is.</summary>
    public static string JobName(params IEnumerable<string> identity) =>
        $"clonebench-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', identity))))[..10]}";

    /// <summary>Runs or resumes the trial at a place in the plan, from 1. Null if another process keeps it.</summary>
    public static async Task<TrialResult?> RunAsync(
        BenchOptions options,
        int place,
        Action<Trial, string> said,
        CancellationToken cancellation
    )
    {
        var plan = Trial.Plan(options);
        var trial = plan.ElementAtOrDefault(place - 1)
            ?? throw new CloneBenchException($"{Flag} must be from 1 to {plan.Count}, but is {place}.");
        for (var attempt = 1; ; attempt++)
        {
            var result = (await new Bench(options) { Said = said }.RunAsync([trial], cancellation))[0].Result;
            if (result is not null || attempt == LockAttempts)
                return result;
            // A network file system keeps the lock of a node that died until its lease runs out.
            await Task.Delay(LockPause, cancellation);
        }
    }

    private static long WithVerifier(long bytes) => (long)Math.Ceiling((double)bytes / ByteSizes.Gigabyte) + VerifierGiB;

    private static string Exactly(TimeSpan time) =>
        time.Ticks % TimeSpan.TicksPerSecond == 0 ? Durations.Show(time) : $"{Plain(time.TotalSeconds)}s";

    // A decimal is never written with an exponent.
    private static string Plain(double number) => ((decimal)number).ToString(CultureInfo.InvariantCulture);
}
