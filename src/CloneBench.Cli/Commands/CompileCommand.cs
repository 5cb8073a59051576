using System.CommandLine;
using CloneBench.Authoring.Compiling;
using CloneBench.Authoring.Llm;
using CloneBench.Recordings;

namespace CloneBench.Cli.Commands;

internal static class CompileCommand
{
    private static readonly Argument<string> Recordings = new("RECORDING") { Description = "A recording, or a folder of them." };

    public static Command Create()
    {
        var command = new Command("compile", "Write actions beside a screenplay's prose steps, once.") { Recordings };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var model = ModelClient.FromEnvironment();
        foreach (
            var recording in RecordingLocation
                .FindAll(parsed.GetRequiredValue(Recordings))
                .Select(location => Recording.Load(location))
                .ToList()
        )
        {
            List<CompiledStep> steps = [];
            void Show(CompiledStep step)
            {
                steps.Add(step);
                var author = step.Step.ActionsBy switch
                {
                    ActionAuthor.Rules => "rules",
                    ActionAuthor.Model => "model",
                    _ => "prose",
                };
                Terminal.Progress(
                    $"{recording.Name} {step.Index + 1, 2} {author} {step.Step.Description}  {step.Reason}".TrimEnd()
                );
            }

            await new ScreenplayCompiler(recording, model).CompileAsync(Show, cancellation);
            int By(ActionAuthor author) => steps.Count(step => step.Reason is null && step.Step.ActionsBy == author);
            var left = steps.Count(step => step.Reason is not null);
            Terminal.Result(
                $"{recording.ScreenplayPath}: compiled {By(ActionAuthor.Rules)} by rules, "
                    + $"{By(ActionAuthor.Model)} by the model, {left} left as prose."
            );
            if (left > 0 && model is null)
                Terminal.Progress($"To have a model read those, {ModelEndpoint.HowToConfigure}.");
        }

        return ExitCode.Passed;
    }
}
