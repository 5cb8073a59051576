using System.Collections.Concurrent;
using System.CommandLine;
using CloneBench.Agents.Leaderboards;
using CloneBench.Agents.Running;
using CloneBench.Agents.TrialData;
using CloneBench.Common;
using Spectre.Console;

namespace CloneBench.Cli.Commands;

/// <summary>
/// What <c>bench</c> shows while its trials run and when they have ended. It reads only their files, so they may run anywhere.
/// </summary>
internal sealed class BenchDisplay(ParseResult parsed, BenchOptions options)
{
    private readonly double? _gate = LeaderboardCommand.ReadGate(parsed);
    private readonly BoardFolder _folder = new(Path.Combine(options.Output, "leaderboard"));

    /// <summary>Lines that wait to be printed above the table, while there is one.</summary>
    private volatile ConcurrentQueue<string>? _waiting;

    public static IReadOnlyList<Option> Options => [LeaderboardCommand.Watch, LeaderboardCommand.FailUnder];

    /// <summary>Prints a line on a trial, or on them all, without breaking the table. Any thread may call it.</summary>
    public void Say(Trial? trial, string line)
    {
        var whole = trial is null ? line : $"{trial.Name}: {line}";
        if (_waiting is { } waiting)
            waiting.Enqueue(whole);
        else
            Terminal.Progress(whole);
    }

    /// <summary>Shows the trials in the terminal, and on the page of <c>--watch</c>, until <paramref name="run"/> ends.</summary>
    public async Task<IReadOnlyList<TrialOutcome>> ShowAsync(
        IReadOnlyList<Trial> trials,
        Func<Task<IReadOnlyList<TrialOutcome>>> run,
        CancellationToken cancellation
    )
    {
        _folder.RequireOurs();
        await using var live = parsed.GetValue(LeaderboardCommand.Watch)
            ? await LeaderboardCommand.WatchAsync([options.Output], cancellation)
            : null;
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });
        var isSeen =
            !Console.IsErrorRedirected
            && console.Profile.Capabilities.Ansi
            && Environment.GetEnvironmentVariable("CI") is null or "" or "false" or "0";
        _waiting = isSeen ? new() : null;
        var running = Task.Run(run, CancellationToken.None);
        await (isSeen ? DrawAsync(console, trials, running) : LogAsync(trials, running));
        return await running;
    }

    /// <summary>Writes the leaderboard and the job summary, and returns the exit code.</summary>
    public async Task<int> FinishAsync(IReadOnlyList<TrialOutcome> outcomes, CancellationToken cancellation)
    {
        if (outcomes.Count == 0)
            return ExitCode.Passed;
        await LeaderboardCommand.PublishAsync([options.Output], _folder, cancellation);

        // The folder may also hold other runs' trials, which are ranked but are not this command's to pass or fail.
        var own = TrialSearch.Of(outcomes.Select(outcome => outcome.Trial.Folder.Root));
        var verdict = LeaderboardCommand.Judge(Ranking.Of(own), _gate);
        var lost = outcomes.Select(outcome => outcome.Trial).Where(trial => !File.Exists(trial.Folder.Result)).ToList();
        lost.ForEach(trial => Terminal.Error($"{trial.Name} left no result."));
        return lost.Count > 0 || outcomes.Any(outcome => outcome.Result is { Status: not TrialStatus.Completed })
            ? ExitCode.BadInput
            : verdict;
    }

    private async Task LogAsync(IReadOnlyList<Trial> trials, Task running)
    {
        var pause = TimeSpan.FromSeconds(Math.Clamp(options.Budget.TotalSeconds / 12, 2, 60));
        while (await OutlastsAsync(running, pause))
        {
            foreach (var row in Rows(trials).Where(row => row.IsRunning))
                Terminal.Progress(row.Line());
        }
    }

    private async Task DrawAsync(IAnsiConsole console, IReadOnlyList<Trial> trials, Task running)
    {
        var waiting = _waiting!;
        await console
            .Live(TableOf(Rows(trials), console.Profile.Height))
            .AutoClear(true)
            .StartAsync(async live =>
            {
                do
                {
                    while (waiting.TryDequeue(out var line))
                        console.WriteLine(PlainText.OneLine(line));
                    live.UpdateTarget(TableOf(Rows(trials), console.Profile.Height));
                } while (await OutlastsAsync(running, TimeSpan.FromSeconds(1)));
            });
        _waiting = null;
        while (waiting.TryDequeue(out var line))
            Terminal.Progress(line);
    }

    private static async Task<bool> OutlastsAsync(Task running, TimeSpan pause)
    {
        await running.WaitAsync(pause).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return !running.IsCompleted;
    }

    private static List<ProgressRow> Rows(IReadOnlyList<Trial> trials) =>
        [.. trials.Select(trial => ProgressRow.Of(trial.Name, TrialProgress.Read(trial.Folder), DateTimeOffset.UtcNow))];

    private static Table TableOf(List<ProgressRow> rows, int height)
    {
        var table = new Table().Border(TableBorder.Simple);
        foreach (var (place, heading) in ProgressRow.Headings.Index())
            table.AddColumn(new TableColumn(heading) { NoWrap = true, Alignment = place < 2 ? Justify.Left : Justify.Right });

        var room = Math.Max(1, height - 7);
        foreach (var row in rows.Count > room ? rows.OrderByDescending(row => row.IsRunning).Take(room) : rows)
            table.AddRow(
                row.Cells()
                    .Select(cell => new Text(cell, new Style(decoration: row.IsRunning ? Decoration.None : Decoration.Dim)))
            );
        return rows.Count > room ? table.Caption($"and {rows.Count - room} more") : table;
    }
}
