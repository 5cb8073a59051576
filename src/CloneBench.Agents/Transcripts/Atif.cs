using System.Text;
using System.Text.Json;

namespace CloneBench.Agents.Transcripts;

/// <summary>
/// A transcript in Harbor's Agent Trajectory Interchange Format, whose readers refuse any field that it does not define.
/// </summary>
internal static class Atif
{
    public const string Version = "ATIF-v1.6";

    public static object From(Transcript transcript, string agent, string session, PriceList prices)
    {
        var usage = Usage.Of([transcript]);
        return new
        {
            SchemaVersion = Version,
            SessionId = transcript.Session ?? session,
            Agent = new
            {
                Name = agent,
                Version = transcript.Version ?? "unknown",
                ModelName = usage.MainModel,
            },
            Steps = transcript.Steps.Select((step, index) => Step(step, index + 1, prices)),
            FinalMetrics = new
            {
                TotalPromptTokens = usage.Tokens.Input,
                TotalCompletionTokens = usage.Tokens.Output,
                TotalCachedTokens = usage.Tokens.CachedInput,
                TotalCostUsd = usage.BillAt(prices) is { IsLowerBound: false } bill ? bill.Usd : (double?)null,
                TotalSteps = transcript.Steps.Count,
            },
        };
    }

    private static object Step(TranscriptStep step, int number, PriceList prices)
    {
        var results = step
            .Calls.Where(call => call.Result is not null)
            .Select(call => new { SourceCallId = call.Id, Content = call.Result })
            .ToList();
        return new
        {
            StepId = number,
            Timestamp = step.Time,
            step.Source,
            ModelName = step.Model,
            step.Message,
            ReasoningContent = step.Reasoning.Length > 0 ? step.Reasoning : null,
            ToolCalls = step.Calls.Count > 0
                ? step.Calls.ConvertAll(call => new
                {
                    ToolCallId = call.Id,
                    FunctionName = call.Name,
                    Arguments = Arguments(call),
                })
                : null,
            Observation = results.Count > 0 ? new { Results = results } : null,
            Metrics = step.Tokens is { } tokens
                ? new
                {
                    PromptTokens = tokens.Input,
                    CompletionTokens = tokens.Output,
                    CachedTokens = tokens.CachedInput,
                    CostUsd = prices.Find(step.Model ?? "", step.Time)?.OfCall(tokens).Total,
                }
                : null,
        };
    }

    // They must be an object, and a tool such as apply_patch takes plain text. Deep ones could not be written.
    private static JsonElement Arguments(ToolCall call) =>
        LooseJson.Parse(Encoding.UTF8.GetBytes(call.Arguments), maxDepth: 32) is var parsed && parsed.IsObject()
            ? parsed
            : JsonSerializer.SerializeToElement(new { input = call.Arguments });
}
