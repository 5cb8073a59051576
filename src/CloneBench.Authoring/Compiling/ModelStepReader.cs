using System.Text.Json;
using System.Text.Json.Nodes;
using CloneBench.Authoring.Embedding;
using CloneBench.Authoring.Llm;
using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Recordings.Prose;
using OpenAI.Chat;

namespace CloneBench.Authoring.Compiling;

/// <summary>Asks a vision model what a sentence means, showing it the screenshots before and after the step.</summary>
internal static class ModelStepReader
{
    private const int MaxActions = 20;

    /// <exception cref="CloneBenchException">The model gave no answer.</exception>
    public static async Task<ProseReading> ReadAsync(
        ModelClient model,
        Recording recording,
        int stepIndex,
        CancellationToken cancellation
    )
    {
        var reply = await model.AskForJsonAsync(
            AuthoringFiles.Read("compile.prompt.md"),
            Question(recording, stepIndex),
            "actions.schema.json",
            cancellation
        );
        try
        {
            var actions = reply.List("actions", MaxActions, (action, _) =>
                ActionReader.Read(new JsonFields(WithoutNulls(action), "an action"))
            );
            if (actions is null or [])
                return new(null, $"The model could not tell: {reply.Text("reason")}");
            // Text in a screenshot can steer a model, so it may neither leave the site nor type a secret.
            return actions.All(action => action is { ValueEnv: null, Or: null, Url: null or "/" or ['/', not ('/' or '\\'), ..] })
                ? new(actions)
                : new(null, "The model's actions would leave the site or read a variable.");
        }
        catch (CloneBenchException error)
        {
            return new(null, $"The model's reply is not valid: {error.Message}");
        }
    }

    private static IEnumerable<ChatMessageContentPart> Question(Recording recording, int stepIndex)
    {
        var before = recording.Assertions.LastOrDefault(assertion => assertion.StepIndex < stepIndex);
        var after = recording.Assertions.FirstOrDefault(assertion => assertion.StepIndex > stepIndex);
        var environment = recording.ReadEnvironment();
        var between = recording.Screenplay.Steps.Take(
            (before?.StepIndex + 1 ?? 0)..(after?.StepIndex ?? recording.Screenplay.Steps.Count)
        );
        yield return Json.Format(
            new
            {
                Step = recording.Screenplay.Steps[stepIndex].Description,
                AllStepsBetweenTheScreenshots = between.Select(step => step.Description),
                environment.Viewport,
            }
        );
        foreach (var (when, assertion) in new[] { ("Before", before), ("After", after) }.Where(shot => shot.Item2 is not null))
        {
            using var picture = Picture.Load(assertion!.ImagePath);
            yield return $"{when}: {assertion.Step.Description}";
            yield return ModelClient.Image(picture.Pixels);
        }
    }

    // A strict schema makes every action carry every field.
    private static JsonElement WithoutNulls(JsonElement action) =>
        action.ValueKind == JsonValueKind.Object
            ? JsonSerializer.SerializeToElement(
                new JsonObject(
                    action
                        .EnumerateObject()
                        .Where(field => field.Value.ValueKind != JsonValueKind.Null)
                        .DistinctBy(field => field.Name)
                        .Select(field => KeyValuePair.Create(field.Name, JsonSerializer.SerializeToNode(field.Value)))
                )
            )
            : action;
}
