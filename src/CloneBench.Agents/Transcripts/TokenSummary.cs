namespace CloneBench.Agents.Transcripts;

/// <summary>
/// token-summary.json. Cloning Bench gives each CLI's counts in that CLI's own terms, and <c>tokens</c> has them in ours.
/// </summary>
internal static class TokenSummary
{
    public static Dictionary<string, object> Of(
        string agent,
        TranscriptFormat format,
        int sessions,
        Usage usage,
        PriceList prices
    )
    {
        var tokens = usage.Tokens;
        (string Name, long Count)[] counts = format switch
        {
            TranscriptFormat.Claude or TranscriptFormat.Pi =>
            [
                ("input_tokens", tokens.UncachedInput),
                ("output_tokens", tokens.Output),
                ("cache_creation_input_tokens", tokens.CacheWrite + tokens.CacheWriteOneHour),
                ("cache_read_input_tokens", tokens.CachedInput),
            ],
            TranscriptFormat.Gemini =>
            [
                ("messages", usage.Calls),
                ("input_tokens", tokens.Input),
                ("output_tokens", tokens.Output - tokens.Reasoning),
                ("cached_tokens", tokens.CachedInput),
                ("thought_tokens", tokens.Reasoning),
                ("total_tokens", tokens.Total),
            ],
            _ =>
            [
                ("input_tokens", tokens.Input),
                ("cached_input_tokens", tokens.CachedInput),
                ("output_tokens", tokens.Output),
                ("reasoning_output_tokens", tokens.Reasoning),
            ],
        };

        var summary = new Dictionary<string, object>
        {
            ["agent"] = agent,
            ["model"] = usage.MainModel ?? "unknown",
            ["sessions"] = sessions,
            ["api_calls"] = usage.Calls,
        };
        foreach (var (name, count) in counts)
            summary[name] = count;
        summary["tokens"] = tokens;
        if (usage.BillAt(prices) is { IsLowerBound: false } bill)
            summary["total_cost"] = bill.Usd;
        return summary;
    }
}
