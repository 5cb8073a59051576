using System.CommandLine;
using System.Globalization;
using CloneBench.Agents.Running;
using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Results;

namespace CloneBench.Cli.Commands;

internal static class BenchCommand
{
    public static Command Create()
    {
        var command = new Command(
            "bench",
            "Keep coding agents at cloning a site until time is up, and measure them from outside."
        );
        foreach (var option in BenchArguments.All.Concat(BenchPlacement.All).Concat(BenchDisplay.Options))
            command.Add(option);
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var options = BenchArguments.Read(parsed);
        var (placement, display) = (new BenchPlacement(parsed, options), new BenchDisplay(parsed, options));
        try
        {
            if (await placement.RunUnattendedAsync(display.Say, cancellation) is { } exitCode)
                return exitCode;

            var outcomes = await display.ShowAsync(
                placement.Trials,
                () => placement.RunAsync(display.Say, cancellation),
                cancellation
            );
            Print(outcomes);
            Terminal.Result($"\nResults: {Path.GetFullPath(options.Output)}");
            return await display.FinishAsync(outcomes, cancellation);
        }
        catch (OperationCanceledException)
        {
            Terminal.Progress("Interrupted. The same command resumes with the time that is left.");
            return ExitCode.Interrupted;
        }
    }

    private static void Print(IReadOnlyList<TrialOutcome> outcomes)
    {
        List<string[]> rows =
        [
            ["Trial", "Model", "Status", "Start", "Score", "SSIM", "Tokens", "Cost"],
            .. outcomes.Select(Row),
        ];
        foreach (var line in TextTable.Lines(rows))
            Terminal.Result(line);
    }

    private static string[] Row(TrialOutcome outcome) =>
        outcome.Result switch
        {
            null => [outcome.Trial.Name, "", "running elsewhere", "", "", "", "", ""],
            { Score: { } score, SsimScore: { } ssim } result =>
            [
                outcome.Trial.Name,
                result.ModelSource switch
                {
                    ModelSource.Scripted => "scripted, no model",
                    ModelSource.None => "none",
                    _ => result.Model ?? "",
                },
                result.ScoredSnapshot!.Flagged ? "flagged" : Json.NameOf(result.Status),
                Verdict.Show(result.Timeline[0].Score),
                Verdict.Show(score),
                Verdict.Show(ssim),
                result.Tokens?.Total.ToString("N0", CultureInfo.InvariantCulture) ?? "",
                (result.CostIsLowerBound == true ? "at least " : "")
                    + (result.CostUsd?.ToString("$0.00", CultureInfo.InvariantCulture) ?? "unknown"),
            ],
            { } result => [outcome.Trial.Name, result.Model ?? "", Json.NameOf(result.Status), "", "", "", "", ""],
        };
}
