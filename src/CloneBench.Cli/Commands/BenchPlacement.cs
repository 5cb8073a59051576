using System.CommandLine;
using CloneBench.Agents.Clusters;
using CloneBench.Agents.Running;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Running;

namespace CloneBench.Cli.Commands;

/// <summary>The flags of <c>bench</c> that say where its trials run, and the way to each place.</summary>
internal sealed class BenchPlacement
{
    private const string Local = "local",
        Slurm = "slurm",
        Kubernetes = "kubernetes";

    private static readonly string[] Places = [Local, Slurm, Kubernetes];

    private static readonly Option<string> Share = new("--shard")
    {
        Description = "Run only the i-th of n shares of the trials.",
        HelpName = "i/n",
    };

    private static readonly Option<string> On = new("--on")
    {
        Description = "slurm runs the trials as a job array, and kubernetes writes a Job for them. [default: local]",
        HelpName = "PLACE",
    };

    private static readonly Option<string[]> Sbatch = new("--sbatch")
    {
        Description = "An option for sbatch, as in --sbatch=--partition=short. Give it once for each.",
        HelpName = "OPTION",
    };

    private static readonly Option<int?> TaskPlace = new(ClusterTask.Flag) { Hidden = true };

    private readonly ParseResult _parsed;
    private readonly BenchOptions _options;
    private readonly Shard _shard;
    private readonly string _place;

    public BenchPlacement(ParseResult parsed, BenchOptions options)
    {
        (_parsed, _options, _shard) = (parsed, options, Shard.Parse(parsed.GetValue(Share)));
        _place = parsed.GetValue(On)?.Trim().ToLowerInvariant() switch
        {
            null => Local,
            "k8s" => Kubernetes,
            var word => word,
        };
        if (!Places.Contains(_place))
            throw new CloneBenchException($"Unknown place \"{parsed.GetValue(On)}\" for --on. {Spelling.Advice(_place, Places)}");
        if (_place != Slurm && parsed.GetValue(Sbatch) is [_, ..])
            throw new CloneBenchException("--sbatch goes with --on slurm.");
        if (
            _place == Kubernetes
            && BenchDisplay.Options.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } unused
        )
            throw new CloneBenchException(
                $"--on kubernetes only writes a Job. Give {unused.Name} to clonebench leaderboard, on the Job's results."
            );
    }

    public static IReadOnlyList<Option> All => [Share, On, Sbatch, TaskPlace];

    /// <summary>This command's share of the trials.</summary>
    public IReadOnlyList<Trial> Trials => _shard.Of(Trial.Plan(_options));

    /// <summary>A cluster runs all trials at once unless it is told otherwise.</summary>
    private int? AtOnce => IsGiven("--parallel") ? _options.Parallel : null;

    /// <summary>Runs the trials, here or on Slurm, and waits for them.</summary>
    /// <param name="say">Gets a line on each event. The trial is null if it concerns them all.</param>
    /// <param name="cancellation">Interrupts the trials.</param>
    public Task<IReadOnlyList<TrialOutcome>> RunAsync(Action<Trial?, string> say, CancellationToken cancellation) =>
        _place == Slurm
            ? new SlurmBench(_options, _shard, say) { Sbatch = _parsed.GetValue(Sbatch) ?? [], AtOnce = AtOnce }.RunAsync(
                cancellation
            )
            : new Bench(_options) { Said = say }.RunAsync(Trials, cancellation);

    /// <summary>
    /// Does the work that leaves nothing to show or merge, and returns its exit code: writing a Job, or being one task of a
    /// cluster. Null if this is a run for <see cref="RunAsync"/>.
    /// </summary>
    public async Task<int?> RunUnattendedAsync(Action<Trial?, string> say, CancellationToken cancellation)
    {
        if (_parsed.GetValue(TaskPlace) is { } place)
        {
            var result = await ClusterTask.RunAsync(_options, place, say, cancellation);
            return result?.Status switch
            {
                TrialStatus.Completed => ExitCode.Passed,
                TrialStatus.SetupError => ExitCode.BadInput,
                _ => ExitCode.Failed,
            };
        }

        if (_place != Kubernetes)
            return null;
        // An ordinary pod may not make the namespaces of another sandbox.
        var options = IsGiven("--sandbox") ? _options : _options with { Sandbox = SandboxKind.None };
        Terminal.Result(await KubernetesBench.WriteAsync(options, _shard, AtOnce, cancellation));
        say(
            null,
            $"Wrote a Job for the image {Docker.Image}, which CLONEBENCH_IMAGE changes. Nothing has been sent to a cluster."
        );
        if (options.Sandbox == SandboxKind.None)
        {
            foreach (var line in KubernetesBench.NoSandboxWarning.Split('\n'))
                say(null, line);
        }

        return ExitCode.Passed;
    }

    private bool IsGiven(string flag) => _parsed.GetValue<string>(flag) is not null;
}
