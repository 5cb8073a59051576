using System.Text.Json;
using CloneBench.Authoring.Llm;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Recordings.Prose;

namespace CloneBench.Authoring.Compiling;

/// <summary>What became of one prose step: it has an author, or else a reason why it is still prose.</summary>
internal sealed record CompiledStep(int Index, Step Step, string? Reason);

/// <summary>Writes actions beside the prose of a recording's steps. A step that has actions is left as it is.</summary>
/// <param name="recording">The recording, whose screenplay is rewritten.</param>
/// <param name="model">Asked about the sentences that the rules do not understand, if there is one.</param>
internal sealed class ScreenplayCompiler(Recording recording, ModelClient? model)
{
    /// <summary>If the model fails or the work is cancelled, the steps before that are still saved.</summary>
    public async Task CompileAsync(Action<CompiledStep> stepDone, CancellationToken cancellation)
    {
        var steps = recording.Screenplay.Steps.ToArray();
        try
        {
            foreach (
                var (index, step) in recording
                    .Screenplay.Steps.Index()
                    .Where(step => step.Item is { Type: StepType.Action, Actions: null })
            )
            {
                var (reading, author) = (ProseReader.Read(step.Description), ActionAuthor.Rules);
                if (reading.Actions is null && model is not null)
                    (reading, author) = (
                        await ModelStepReader.ReadAsync(model, recording, index, cancellation),
                        ActionAuthor.Model
                    );
                if (reading.Actions is not null)
                    steps[index] = step with { Actions = reading.Actions, ActionsBy = author };
                stepDone(new CompiledStep(index, steps[index], reading.Reason));
            }
        }
        finally
        {
            if (!steps.SequenceEqual(recording.Screenplay.Steps))
                Save(steps);
        }
    }

    private void Save(Step[] steps)
    {
        var path = recording.ScreenplayPath;
        var original = Disk.ReadBytes(path, int.MaxValue);
        try
        {
            _ = JsonElement.Parse(original);
        }
        catch (JsonException)
        {
            // It may hold comments, which the rewritten file will not.
            Disk.WriteBytes(path + ".orig", original);
        }

        Json.Save(path, recording.Screenplay with { Steps = steps });
    }
}
