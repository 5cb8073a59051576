using System.CommandLine;
using CloneBench.Agents.Host;
using CloneBench.Agents.Leaderboards;
using CloneBench.Agents.Running;
using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Results;
using CloneBench.Scoring;
using static System.FormattableString;

namespace CloneBench.Cli.Commands;

internal static class RescoreCommand
{
    private static readonly Argument<string[]> Runs = new("RUNS")
    {
        Description = "Folders with trials at any depth.",
        Arity = ArgumentArity.OneOrMore,
    };
    private static readonly Option<string> Recordings = new("--recordings")
    {
        Description = "The same recordings, for their hidden tours. [default: each trial's own copy]",
        HelpName = "DIR",
    };
    private static readonly Option<bool> EndsOnly = new("--ends-only")
    {
        Description = "Score only the starter and the end of each trial, and leave the other snapshots out of its timeline.",
    };
    private static readonly Option<bool> Outdated = new("--outdated")
    {
        Description = "Pass over the trials that already have today's scoring version.",
    };

    public static Command Create()
    {
        var command = new Command("rescore", "Score stored trials again from their snapshots, and keep the old results beside.")
        {
            Runs,
            Recordings,
            EndsOnly,
            Outdated,
            BenchArguments.Sandbox,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var paths = parsed.GetRequiredValue(Runs);
        var found = Find(paths);
        var options = new RescoreOptions(BenchArguments.ReadSandbox(parsed), SelfCommand.Running)
        {
            Recordings = parsed.GetValue(Recordings) is { } folder ? RecordingSet.Load(folder) : null,
            EndsOnly = parsed.GetValue(EndsOnly),
        };

        List<string> errors = [.. found.Unreadable.Select(file => file.Error)];
        List<string[]> rows =
        [
            ["Trial", "Scoring version", "Score", "Hidden score", "Old result"],
        ];
        foreach (var trial in found.Trials)
        {
            void Say(string line) => Terminal.Progress($"{trial.Path}: {line}");

            if (ReasonToPassOver(trial.Result, parsed.GetValue(Outdated)) is { } reason)
            {
                Say(reason);
                continue;
            }

            try
            {
                using var held = trial.Folder.TryLock() ?? throw new CloneBenchException("Another process is running it.");
                rows.Add(Row(trial.Path, await new TrialRescorer(trial.Folder, options, Say).RescoreAsync(cancellation)));
            }
            catch (CloneBenchException error)
            {
                errors.Add($"{trial.Path} keeps its result. {error.Message}");
            }
        }

        if (rows.Count > 1)
        {
            foreach (var line in TextTable.Lines(rows))
                Terminal.Result(line);
            await RefreshLeaderboardsAsync(paths, cancellation);
        }

        errors.ForEach(Terminal.Error);
        return errors.Count > 0 ? ExitCode.BadInput : ExitCode.Passed;
    }

    private static TrialSearch Find(string[] paths)
    {
        const string WayOut = "Give the folder that was bench's -o.";
        if (paths.FirstOrDefault(path => !Path.Exists(path)) is { } missing)
            throw new CloneBenchException($"{missing} does not exist. {WayOut}");
        var found = TrialSearch.Of(paths);
        return found is { Trials: [], Unreadable: [] }
            ? throw new CloneBenchException($"There is no trial's {TrialResult.FileName} in {string.Join(", ", paths)}. {WayOut}")
            : found;
    }

    private static string? ReasonToPassOver(TrialResult result, bool outdatedOnly) =>
        result switch
        {
            { Timeline: [] } => "passed over, because it has no snapshot.",
            { ScoringVersion: ImageComparison.ScoringVersion } when outdatedOnly => "already has today's scoring version.",
            _ => null,
        };

    private static string[] Row(string name, TrialResult result)
    {
        static string Show(double? score) => score is { } known ? Verdict.Show(known) : BoardLabels.Nothing;
        static string Change(double? then, double? now) => (then ?? now) is null ? Show(null) : $"{Show(then)} → {Show(now)}";

        var old = result.EarlierResults![^1];
        return
        [
            name,
            Invariant($"{old.ScoringVersion} → {result.ScoringVersion}"),
            Change(old.Score, result.Score) + (result.IsFlagged ? ", flagged" : ""),
            Change(old.HiddenScore, result.HiddenScore),
            old.Path,
        ];
    }

    /// <summary>The leaderboard that <c>bench</c> left in its folder would otherwise show the old scores.</summary>
    private static async Task RefreshLeaderboardsAsync(string[] paths, CancellationToken cancellation)
    {
        foreach (var path in paths)
        {
            var board = new BoardFolder(Path.Combine(path, "leaderboard"));
            if (File.Exists(Path.Combine(board.Root, Leaderboard.FileName)))
                await LeaderboardCommand.PublishAsync([path], board, cancellation);
        }
    }
}
