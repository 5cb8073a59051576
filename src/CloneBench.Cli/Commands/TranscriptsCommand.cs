using System.CommandLine;
using CloneBench.Agents.Exporting;
using CloneBench.Agents.Transcripts;
using CloneBench.Common;

namespace CloneBench.Cli.Commands;

internal static class TranscriptsCommand
{
    private static readonly Argument<string> Workspace = new("WORKSPACE")
    {
        Description = "A trial, a folder of trials, or a workspace of Cloning Bench.",
    };
    private static readonly Option<string> OutputDir = new("--output-dir", "-o")
    {
        Description = "Where to write. [default: transcripts, in each trial or workspace]",
        HelpName = "DIR",
    };

    public static Command Create()
    {
        var command = new Command("transcripts", "Write an agent's transcripts, token counts, cost and ATIF trajectories.")
        {
            Workspace,
            OutputDir,
            BenchArguments.Prices,
        };
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed)
    {
        var prices = PriceList.Load(parsed.GetValue(BenchArguments.Prices));
        foreach (
            var (folder, costs) in TranscriptExport.Write(parsed.GetRequiredValue(Workspace), parsed.GetValue(OutputDir), prices)
        )
        {
            foreach (var (agent, model, _, tokens, cost) in costs)
            {
                var price = cost is null ? "cost unknown (give a price with --prices)" : $"${cost.Total:0.00}";
                Terminal.Result(
                    PlainText.OneLine(
                        $"{agent} ({model}): {tokens.Input:N0} tokens in, {tokens.CachedInput:N0} of them cached, "
                            + $"{tokens.Output:N0} out, {price}"
                    )
                );
            }

            Terminal.Result($"Transcripts: {folder}");
        }
    }
}
