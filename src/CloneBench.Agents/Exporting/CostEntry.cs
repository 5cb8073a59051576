using System.Text.Json;
using System.Text.Json.Nodes;
using CloneBench.Agents.Transcripts;
using CloneBench.Common;

namespace CloneBench.Agents.Exporting;

/// <summary>An entry of cost-report.json. Without a known price it has neither <c>pricing</c> nor <c>cost</c>.</summary>
internal sealed record CostEntry(string Agent, string Model, Price? Pricing, Tokens Tokens, Cost? Cost)
{
    /// <summary>
    /// Cloning Bench's names for our fields. It has other names for each vendor, and every entry gets them all.
    /// </summary>
    private static readonly (string Section, string TheirName, string OurName)[] Aliases =
    [
        ("pricing", "cache_read_per_mtok", "cached_input_per_mtok"),
        ("pricing", "cache_write_1h_per_mtok", "cache_write_one_hour_per_mtok"),
        ("tokens", "cache_read", "cached_input"),
        ("tokens", "thinking", "reasoning"),
        ("tokens", "reasoning_output", "reasoning"),
        ("cost", "input", "uncached_input"),
        ("cost", "cache_read", "cached_input"),
        ("cost", "output_and_thinking", "output"),
    ];

    /// <summary>The entry for the calls to one model.</summary>
    public static CostEntry Of(string agent, string model, Usage usage, PriceList prices)
    {
        var costs = usage.ModelCalls.Select(prices.CostOf).OfType<Cost>().ToList();
        var price = costs.Count == usage.Calls ? prices.Find(model, usage.ModelCalls[^1].Time) : null;
        return new CostEntry(
            agent,
            model.Length > 0 ? model : "unknown",
            price,
            usage.Tokens,
            price is null ? null : Cost.Sum(costs)
        );
    }

    public JsonNode ToJson()
    {
        var entry = JsonSerializer.SerializeToNode(this, Json.Compact)!;
        foreach (var (section, theirName, ourName) in Aliases)
        {
            if (entry[section] is { } fields)
                fields[theirName] = fields[ourName]!.DeepClone();
        }

        return entry;
    }
}
