using System.Globalization;
using CloneBench.Agents.Host;
using CloneBench.Agents.TrialData;
using CloneBench.Common;

namespace CloneBench.Agents.Clusters;

/// <summary>A task that is waiting, running or being stopped.</summary>
/// <param name="Job">The id of its array.</param>
/// <param name="Place">Its index, which is its trial's place in the plan.</param>
/// <param name="State">Such as <c>running</c> or <c>pending (Priority)</c>.</param>
internal sealed record QueuedTask(string Job, int Place, string State);

/// <summary>
/// A benchmark's job array, through Slurm's own commands. It goes by a name that the same command arrives at again, so it can be
/// found after a lost connection, and cancelled before sbatch has told its id.
/// </summary>
internal sealed class SlurmJob(BenchOptions options, string name)
{
    // The user's text comes as arguments. In a script, sbatch would read some of it as directives and refuse a CRLF.
    // On a node that lacks the current folder, Slurm would carry on in /tmp.
    private const string Commands = """
        cd "$1" || exit 2
        shift
        exec "$@" "$SLURM_ARRAY_TASK_ID"
        """;

    public string Folder { get; } = Path.GetFullPath(Path.Combine(options.Output, "slurm"));

    public string Name => name;

    private string[] Filter => [$"--name={name}", $"--user={Environment.UserName}"];

    public string LogOf(string job, int place) => Path.Combine(Folder, FormattableString.Invariant($"{job}_{place}.log"));

    /// <summary>Returns the array's id. The keys go with it as variables, which Slurm shows to no other user.</summary>
    public async Task<string> SubmitAsync(
        IEnumerable<int> places,
        int? atOnce,
        IReadOnlyList<string> usersOptions,
        CancellationToken cancellation
    )
    {
        // Slurm reads the logs' path as a pattern, in which only % can be escaped.
        if (Folder.Contains('\\'))
            throw new CloneBenchException(
                $"Slurm cannot write logs to {Folder}, because of the backslash. Give another folder with -o."
            );
        var (script, logs) = (
            Path.Combine(Folder, $"{name}.sh"),
            $"{Folder.Replace("%", "%%", StringComparison.Ordinal)}/%A_%a.log"
        );
        Disk.WriteText(
            script,
            Script(setsMemory: !usersOptions.Any(option => option.Split('=')[0] is "--mem-per-cpu" or "--mem-per-gpu"))
        );
        string[] arguments =
        [
            .. usersOptions,
            "--parsable",
            "--export=ALL",
            $"--job-name={name}",
            $"--array={string.Join(',', places)}{(atOnce is null ? "" : $"%{atOnce}")}",
            $"--output={logs}",
            $"--error={logs}",
            "--open-mode=append",
            script,
            Environment.CurrentDirectory,
            .. options.Command.Words,
            .. ClusterTask.Arguments(options),
            ClusterTask.Flag,
        ];
        // A site's plug-ins may print lines of their own, and a cluster's name may follow the id.
        var answer = await RunAsync("sbatch", arguments, cancellation);
        return answer
            .Split('\n')
            .Select(line => line.Split(';')[0])
            .LastOrDefault(id => id.Length > 0 && id.All(char.IsAsciiDigit))
            ?? throw new CloneBenchException($"sbatch gave no job id. {answer}".Trim());
    }

    public async Task<IReadOnlyList<QueuedTask>> ListAsync(CancellationToken cancellation)
    {
        var lines = await RunAsync("squeue", [.. Filter, "--all", "--array", "--noheader", "--format=%F|%K|%T|%r"], cancellation);
        List<QueuedTask> tasks = [];
        foreach (var line in lines.Split('\n'))
        {
            if (
                line.Split('|', 4) is [var job, var index, var state, var reason]
                && int.TryParse(index, CultureInfo.InvariantCulture, out var place)
            )
                tasks.Add(
                    new(job, place, state == "PENDING" && reason != "None" ? $"pending ({reason})" : state.ToLowerInvariant())
                );
        }

        return tasks;
    }

    public Task CancelAsync(CancellationToken cancellation) => RunAsync("scancel", Filter, cancellation);

    private static Task<string> RunAsync(string program, string[] arguments, CancellationToken cancellation)
    {
        var path = Executables.Find(program)
            ?? throw new CloneBenchException($"{program} is not on PATH. Run this on a machine that can submit jobs to Slurm.");
        // These are a person's defaults for the commands, and would hide tasks, ask questions or block.
        var variables = ProcessSpec
            .OurVariables()
            .Where(variable => variable.Key.Split('_') is not (["SQUEUE" or "SCANCEL", ..] or ["SBATCH", "WAIT"]));
        return ChildProcess.ReadAsync(new ProcessSpec([path, .. arguments], variables.ToDictionary()), cancellation);
    }

    // Directives are what Slurm lets both options and SBATCH_ variables replace.
    private string Script(bool setsMemory)
    {
        var memory = setsMemory ? $" --mem={ClusterTask.MemoryGiB(options)}G" : "";
        FormattableString script = $"""
            #!/bin/sh
            #SBATCH --requeue --nodes=1 --ntasks=1 --cpus-per-task={ClusterTask.Cores}{memory}
            #SBATCH --time={Math.Ceiling(ClusterTask.Limit(options).TotalMinutes)}
            {Commands}

            """;
        return FormattableString.Invariant(script).ReplaceLineEndings("\n");
    }
}
