using System.Text.RegularExpressions;

namespace CloneBench.Agents.Clusters;

/// <summary>Checks what the user passes on to <c>sbatch</c>.</summary>
internal static partial class SbatchOptions
{
    private static readonly Dictionary<string, string> Reserved = new()
    {
        ["array"] = "Use --trials, --shard and --parallel.",
        ["clusters"] = "Set SLURM_CLUSTERS, which squeue and scancel read too.",
        ["export"] = "The tasks get this command's variables, so that no key is an argument.",
        ["job-name"] = "The job is found again by its name. Use --comment.",
        ["chdir"] = "The tasks run in the current folder.",
        ["output"] = "The logs go to the results' folder.",
        ["error"] = "The logs go to the results' folder.",
        ["wait"] = "This command waits already.",
        ["wrap"] = "The tasks run the trials.",
    };

    public static void Check(IEnumerable<string> options)
    {
        foreach (var option in options)
        {
            // sbatch would take a word that is no option for the script to run.
            if (LongOption().Match(option) is not { Success: true } match)
                throw new CloneBenchException(
                    $"--sbatch takes one long option each time, such as --sbatch=--partition=short, but is \"{option}\"."
                );
            if (Reserved.TryGetValue(match.Groups["name"].Value, out var reason))
                throw new CloneBenchException($"--sbatch cannot set --{match.Groups["name"].Value}. {reason}");
        }
    }

    [GeneratedRegex(@"^--(?<name>[a-z][a-z-]*)(=|\z)")]
    private static partial Regex LongOption();
}
