using System.CommandLine;
using CloneBench.Authoring.Llm;
using CloneBench.Authoring.Vision;
using CloneBench.Common;

namespace CloneBench.Cli.Commands;

internal static class ExplainCommand
{
    private static readonly Argument<string> Subject = new("SUBJECT") { Description = "The clone's screenshot." };
    private static readonly Argument<string> Diff = new("DIFF") { Description = "The overlay." };
    private static readonly Argument<string> Reference = new("REFERENCE") { Description = "The original's screenshot." };
    private static readonly Option<string> Question = new("--question", "-q")
    {
        Description = "Something to ask about the images.",
        HelpName = "TEXT",
    };

    public static Command Create()
    {
        var command = new Command("explain", "Have a vision model say what to fix.") { Subject, Diff, Reference, Question };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var explanation = new Explanation(
            parsed.GetRequiredValue(Subject),
            parsed.GetRequiredValue(Diff),
            parsed.GetRequiredValue(Reference)
        );
        var model = ModelClient.FromEnvironment();
        var markdown = model is null
            ? explanation.Measure()
            : await explanation.AskAsync(model, parsed.GetValue(Question), cancellation);
        foreach (var line in markdown.ReplaceLineEndings("\n").Split('\n'))
            Terminal.Result(PlainText.OneLine(line));
        if (model is null)
            Terminal.Progress($"To have a vision model say more or answer a question, {ModelEndpoint.HowToConfigure}.");
        return ExitCode.Passed;
    }
}
