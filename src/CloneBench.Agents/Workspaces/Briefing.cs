using CloneBench.Agents.Definitions;
using CloneBench.Agents.Host;
using CloneBench.Agents.Snapshots;
using CloneBench.Agents.TrialData;
using CloneBench.Agents.Verifying;
using CloneBench.Common;
using CloneBench.Recordings;

namespace CloneBench.Agents.Workspaces;

/// <summary>What every agent is told, in the same words, from agents/shared.</summary>
internal sealed class Briefing(Trial trial, RecordingSet recordings, bool built)
{
    private bool HasHiddenTours =>
        recordings.Recordings.Any(recording => HiddenTourFolder.FindTours(recording.Folder).Count > 0)
        || HiddenTourSet.WereLeftBehind(trial.Options.Recordings);

    /// <summary>The packages that the originals are made from, in brackets, if the recordings name any.</summary>
    private string NamedPackages
    {
        get
        {
            var names = recordings
                .Recordings.SelectMany(OriginalPackage.AllOf)
                .Select(package => $"`{package.Name}`")
                .Distinct()
                .ToList();
            return names.Count > 0 ? $" ({string.Join(", ", names)})" : "";
        }
    }

    public string Rules(string port) =>
        Fill(
            "rules.md",
            new()
            {
                ["project"] = Fill(built ? "project-built.md" : "project-static.md", new() { ["port"] = port }),
                ["recordings"] = string.Join('\n', recordings.Descriptions.Select(line => $"- {line}")),
                ["hints"] = trial.Options.Hints == Hints.Design ? Fill("hints-design.md", []) : "",
                ["servers"] = Fill("project-servers.md", []),
                ["hidden"] = HasHiddenTours ? Fill("hidden-tours.md", []) : "",
                ["packages"] = NamedPackages,
                ["limits"] = SnapshotReader.Limits,
                ["memory"] = ByteSizes.Show(trial.MemoryLimit),
                ["disk"] = ByteSizes.Show(trial.Options.Disk),
                ["network"] = trial.Network == NetworkKind.Gateway ? NetworkRule() : "",
                ["skills"] = trial.Agent.Skills,
            }
        ) + "\n";

    /// <param name="opening">Whether the session is new, and so needs the task itself.</param>
    /// <param name="timeLeft">What is left of the budget.</param>
    /// <param name="latest">The verifier's last word, if it has spoken.</param>
    public string Prompt(bool opening, TimeSpan timeLeft, SnapshotVerdict? latest) =>
        Fill(
            opening ? "prompt.md" : "continue.md",
            new()
            {
                ["instructions"] = trial.Agent.Instructions,
                ["time_left"] = Durations.Show(timeLeft),
                ["goal"] = trial.Options.Goal ?? "",
                ["standing"] = latest?.Feedback ?? "",
            }
        );

    private string NetworkRule()
    {
        var hosts = trial.AllowedHosts.Select(host => $"`{host}`").Prepend("npm's registry");
        return Fill("network-gateway.md", new() { ["hosts"] = string.Join(", ", hosts) });
    }

    private static string Fill(string file, Dictionary<string, string> values) =>
        Template
            .Fill(BuiltInFiles.Text($"agents/shared/{file}"), values)
            .Replace("\n\n\n\n", "\n\n", StringComparison.Ordinal)
            .Trim();
}
