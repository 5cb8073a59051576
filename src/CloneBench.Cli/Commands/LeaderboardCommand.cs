using System.CommandLine;
using CloneBench.Agents.Leaderboards;
using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Reports;

namespace CloneBench.Cli.Commands;

internal static class LeaderboardCommand
{
    private static readonly Argument<string[]> Runs = new("DIR")
    {
        Description = "Folders with trials at any depth, from any machines.",
        Arity = ArgumentArity.OneOrMore,
    };
    private static readonly Option<string> OutputDir = new("--output-dir", "-o")
    {
        Description = "Where to write. [default: leaderboard]",
        HelpName = "DIR",
    };

    public static Option<string> FailUnder { get; } =
        new("--fail-under")
        {
            Description = "Fail if an agent's mean score, visible or hidden, is lower, if it has none, or if a trial is flagged.",
            HelpName = "SCORE",
        };

    public static Option<bool> Watch { get; } =
        new("--watch") { Description = "Serve the leaderboard's page live, on loopback." };

    public static Command Create()
    {
        var command = new Command("leaderboard", "Merge benchmark runs and rank them, as HTML, Markdown, JSON and CSV.")
        {
            Runs,
            OutputDir,
            FailUnder,
            Watch,
        };
        command.SetAction(RunAsync);
        return command;
    }

    public static double? ReadGate(ParseResult parsed) =>
        parsed.GetValue(FailUnder) is { } text ? Settings.ParseScore(text, FailUnder.Name) : null;

    public static async Task<LiveBoard> WatchAsync(IReadOnlyList<string> paths, CancellationToken cancellation)
    {
        var live = await LiveBoard.StartAsync(paths, cancellation);
        Terminal.Progress($"Watch at {live.Url}");
        return live;
    }

    /// <summary>Writes the leaderboard, prints it, and adds it to the job summary.</summary>
    public static async Task<Leaderboard> PublishAsync(
        IReadOnlyList<string> paths,
        BoardFolder folder,
        CancellationToken cancellation
    )
    {
        Terminal.Progress("Writing the leaderboard.");
        var board = await folder.WriteAsync(paths, cancellation);
        foreach (var line in BoardText.ToLines(board))
            Terminal.Result(line);
        Terminal.Result($"\nLeaderboard: {Path.GetFullPath(folder.Page)}");
        JobSummary.Append(BoardText.ToMarkdown(board));
        foreach (var file in board.Unreadable)
            Terminal.Error($"{file.Error} It is left out.");
        return board;
    }

    /// <summary>Applies the gate, and says why it fails.</summary>
    public static int Judge(Leaderboard board, double? gate)
    {
        List<string> failures = gate is { } minimum ? [.. FailUnderCheck.Failures(board, minimum)] : [];
        failures.ForEach(Terminal.Progress);
        if (failures.Count > 0)
            JobSummary.Append(string.Concat(failures.Select(failure => $"❌ {Markdown.Text(failure)}\n\n")));
        return board.Unreadable.Count > 0 ? ExitCode.BadInput
            : failures.Count > 0 ? ExitCode.Failed
            : ExitCode.Passed;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (paths, gate, folder) = (
            parsed.GetRequiredValue(Runs),
            ReadGate(parsed),
            new BoardFolder(parsed.GetValue(OutputDir) ?? "leaderboard")
        );
        if (paths.FirstOrDefault(path => !Path.Exists(path)) is { } missing)
            throw new CloneBenchException($"{missing} does not exist. Give the folder that was bench's -o.");
        if (parsed.GetValue(Watch))
        {
            if (gate is not null || parsed.GetValue(OutputDir) is not null)
                throw new CloneBenchException(
                    "--watch serves the page until Ctrl-C and writes nothing, so it takes neither -o nor --fail-under."
                );
            await using var live = await WatchAsync(paths, cancellation);
            await Task.Delay(Timeout.Infinite, cancellation);
        }

        var empty = paths.Where(path => TrialSearch.Of([path]) is { Trials: [], Unreadable: [] }).ToList();
        if (empty.Count == paths.Length)
            throw new CloneBenchException(
                $"There is no trial's {TrialResult.FileName} in {string.Join(", ", paths)}. Give the folder that was bench's -o."
            );
        foreach (var path in empty)
            Terminal.Progress($"Warning: there is no trial in {path}.");
        return Judge(await PublishAsync(paths, folder, cancellation), gate);
    }
}
