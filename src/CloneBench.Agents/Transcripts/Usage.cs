namespace CloneBench.Agents.Transcripts;

/// <summary>One answered request to a model. The name is empty if nothing says which model it was.</summary>
internal sealed record ModelCall(string Model, Tokens Tokens, DateTimeOffset? Time = null);

/// <summary>What some calls cost.</summary>
/// <param name="Usd">Of the calls whose price is known, so a lower bound if there are others.</param>
/// <param name="UnpricedModels">The models of those others.</param>
internal sealed record Bill(double Usd, IReadOnlyList<string> UnpricedModels)
{
    public bool IsLowerBound => UnpricedModels.Count > 0;
}

/// <summary>An agent's calls to its models, each counted once.</summary>
internal sealed class Usage
{
    private Usage(IReadOnlyList<ModelCall> calls)
    {
        ModelCalls = calls;
        Tokens = Tokens.Sum(calls.Select(call => call.Tokens));
    }

    public static Usage None { get; } = new([]);

    public IReadOnlyList<ModelCall> ModelCalls { get; }

    public long Calls => ModelCalls.Count;

    public Tokens Tokens { get; }

    /// <summary>The model with the most tokens comes first.</summary>
    public IReadOnlyList<(string Model, Usage Usage)> ByModel =>
        [
            .. ModelCalls
                .GroupBy(call => call.Model, (model, calls) => (model, Usage: Of(calls)))
                .OrderByDescending(one => one.Usage.Tokens.Total),
        ];

    /// <summary>The model with the most tokens, if it has a name.</summary>
    public string? MainModel => ByModel is [{ Model.Length: > 0 } main, ..] ? main.Model : null;

    public static Usage Of(IEnumerable<ModelCall> calls) => new([.. calls]);

    /// <summary>A reply can stand in several transcripts. Its fullest copy counts.</summary>
    public static Usage Of(IEnumerable<Transcript> transcripts, string? defaultModel = null) =>
        Of(
            transcripts
                .SelectMany(transcript => transcript.Steps)
                .Where(step => step.Tokens is { Total: > 0 })
                .GroupBy(step => step.Id ?? (object)step, (_, copies) => copies.MaxBy(step => step.Tokens!.Total)!)
                .Select(step => new ModelCall(step.Model ?? defaultModel ?? "", step.Tokens!, step.Time))
        );

    public Bill BillAt(PriceList prices)
    {
        var costs = ModelCalls.Select(call => (call.Model, Cost: prices.CostOf(call))).ToList();
        var unpriced = costs.Where(call => call.Cost is null).Select(call => call.Model).Distinct();
        return new Bill(Math.Round(costs.Sum(call => call.Cost?.Total ?? 0), 6), [.. unpriced]);
    }
}
