using CloneBench.Agents.Definitions;
using CloneBench.Agents.Host;
using CloneBench.Agents.Snapshots;
using CloneBench.Agents.TrialData;
using CloneBench.Agents.Verifying;
using CloneBench.Common;

namespace CloneBench.Agents.Workspaces;

/// <summary>What every agent is told, in the same words, from agents/shared.</summary>
internal sealed class Briefing(Trial trial, RecordingSet recordings, bool built)
{
    public string Rules(string port) =>
        Fill(
            "rules.md",
            new()
            {
                ["project"] = Fill(built ? "project-built.md" : "project-static.md", new() { ["port"] = port }),
                ["recordings"] = string.Join('\n', recordings.Descriptions.Select(line => $"- {line}")),
                ["hints"] = trial.Options.Hints == Hints.Design ? Fill("hints-design.md", []) : "",
                ["servers"] = Fill("project-servers.md", []),
                ["limits"] = SnapshotReader.Limits,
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

    private static string Fill(string file, Dictionary<string, string> values) =>
        Template
            .Fill(BuiltInFiles.Text($"agents/shared/{file}"), values)
            .Replace("\n\n\n\n", "\n\n", StringComparison.Ordinal)
            .Trim();
}
