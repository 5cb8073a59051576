namespace CloneBench.Agents.Transcripts;

/// <summary>What a model's tokens cost, in US dollars for a million.</summary>
internal sealed record Price(
    double InputPerMtok,
    double CachedInputPerMtok,
    double CacheWritePerMtok,
    double CacheWriteOneHourPerMtok,
    double OutputPerMtok
)
{
    public LongPromptPrice? LongPrompt { get; init; }

    /// <summary>The first day on which it applies. Null is always.</summary>
    public DateOnly? From { get; init; }

    /// <summary>The day on which its price file was last compared with the vendors' lists.</summary>
    public DateOnly? CheckedOn { get; init; }

    /// <summary>The cost of one call. A sum of calls would be taken for one long prompt.</summary>
    public Cost OfCall(Tokens tokens)
    {
        if (LongPrompt is { } tier && tokens.Input > tier.AboveTokens)
            return tier.Price.OfCall(tokens);
        return new Cost(
            UncachedInput: tokens.UncachedInput * InputPerMtok / 1e6,
            CachedInput: tokens.CachedInput * CachedInputPerMtok / 1e6,
            CacheWrite: (tokens.CacheWrite * CacheWritePerMtok + tokens.CacheWriteOneHour * CacheWriteOneHourPerMtok) / 1e6,
            Output: tokens.Output * OutputPerMtok / 1e6
        );
    }
}

/// <summary>The price of the whole of a call whose input, cached or not, is above a number of tokens.</summary>
internal sealed record LongPromptPrice(int AboveTokens, Price Price);

/// <summary>US dollars by kind of token.</summary>
internal sealed record Cost(double UncachedInput, double CachedInput, double CacheWrite, double Output)
{
    /// <summary>Enough for the cheapest token, and few enough to hide the error of adding doubles.</summary>
    private const int Decimals = 8;

    public double Total => Math.Round(UncachedInput + CachedInput + CacheWrite + Output, Decimals);

    public static Cost Sum(IReadOnlyList<Cost> costs) =>
        new(
            Math.Round(costs.Sum(cost => cost.UncachedInput), Decimals),
            Math.Round(costs.Sum(cost => cost.CachedInput), Decimals),
            Math.Round(costs.Sum(cost => cost.CacheWrite), Decimals),
            Math.Round(costs.Sum(cost => cost.Output), Decimals)
        );
}
