namespace CloneBench.Agents.Transcripts;

/// <summary>The calls of a model in some transcripts, each counted once.</summary>
/// <param name="Calls">Those that were answered.</param>
/// <param name="ByModel">The largest first. A transcript that names no model has an empty name.</param>
internal sealed record Usage(long Calls, IReadOnlyList<(string Model, Tokens Tokens)> ByModel)
{
    public static Usage None { get; } = new(0, []);

    public Tokens Tokens => Tokens.Sum(ByModel.Select(model => model.Tokens));

    public static Usage Of(IEnumerable<Transcript> transcripts, string? defaultModel = null)
    {
        var replies = transcripts
            .SelectMany(transcript => transcript.Steps)
            .Where(step => step.Tokens is { Total: > 0 })
            .GroupBy(step => step.Id ?? (object)step, (_, copies) => copies.MaxBy(step => step.Tokens!.Total)!)
            .ToList();
        var models = replies.GroupBy(
            step => step.Model ?? defaultModel ?? "",
            (model, steps) => (model, Tokens: Tokens.Sum(steps.Select(step => step.Tokens!)))
        );
        return new Usage(replies.Count, [.. models.OrderByDescending(model => model.Tokens.Total)]);
    }

    /// <summary>In US dollars. Null if the price of any of the models is unknown.</summary>
    public double? CostAt(PriceList prices)
    {
        var costs = ByModel.Select(model => prices.Find(model.Model)?.Of(model.Tokens).Total).ToList();
        return costs.Contains(null) ? null : Math.Round(costs.Sum() ?? 0, 6);
    }
}
