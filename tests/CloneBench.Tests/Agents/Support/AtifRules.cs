using System.Text.Json;
using CloneBench.Agents.Transcripts;

namespace CloneBench.Tests.Agents.Support;

/// <summary>What Harbor's models demand of a trajectory of ATIF 1.6.</summary>
internal static class AtifRules
{
    public static void Check(JsonElement trajectory)
    {
        Fields(trajectory, "schema_version session_id agent steps", "notes final_metrics continued_trajectory_ref extra");
        Fields(trajectory.Field("agent"), "name version", "model_name tool_definitions extra");
        Fields(
            trajectory.Field("final_metrics"),
            "",
            "total_prompt_tokens total_completion_tokens total_cached_tokens total_cost_usd total_steps extra"
        );
        Assert.NotEmpty(trajectory.Field("steps").Items());
        foreach (var (index, step) in trajectory.Field("steps").Items().Index())
        {
            var source = step.Field("source").Text();
            Assert.Contains(source, new[] { "system", "user", "agent" });
            Fields(
                step,
                "step_id source message",
                "timestamp observation extra "
                    + $"{(source == "agent" ? "model_name reasoning_effort reasoning_content tool_calls metrics" : "")}"
            );
            Assert.Equal(index + 1, step.Field("step_id").Count());
            if (step.Field("metrics").IsObject())
                Fields(step.Field("metrics"), "", "prompt_tokens completion_tokens cached_tokens cost_usd extra");

            var calls = step.Field("tool_calls").Items().ToList();
            calls.ForEach(call => Fields(call, "tool_call_id function_name arguments", ""));
            Assert.All(calls, call => Assert.True(call.Field("arguments").IsObject()));
            foreach (var result in step.Field("observation").Field("results").Items())
            {
                Fields(result, "", "source_call_id content subagent_trajectory_ref");
                Assert.Single(calls, call => call.Field("tool_call_id").Text() == result.Field("source_call_id").Text());
            }
        }
    }

    private static void Fields(JsonElement value, string required, string optional)
    {
        var names = value.EnumerateObject().Select(field => field.Name).ToHashSet();
        Assert.Superset(required.Split(' ', StringSplitOptions.RemoveEmptyEntries).ToHashSet(), names);
        Assert.Subset($"{required} {optional}".Split(' ').ToHashSet(), names);
    }
}
