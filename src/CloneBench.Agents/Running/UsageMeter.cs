using CloneBench.Agents.Host;
using CloneBench.Agents.Transcripts;
using CloneBench.Agents.TrialData;

namespace CloneBench.Agents.Running;

/// <summary>Follows a running agent's transcripts. A CLI's own totals are stale or cumulative, so they are not used.</summary>
internal sealed class UsageMeter(UntrustedFolder home, Trial trial, PriceList prices)
{
    // Any agent may write our own format without saying so in its file.
    private readonly TranscriptSet _transcripts = new(home, trial.Agent.Transcript ?? TranscriptFormat.Clonebench);

    public Usage Usage { get; private set; } = Usage.None;

    /// <summary>
    /// Whether it is known beforehand that the tokens will be counted and that the trial's own model has a price.
    /// </summary>
    public bool CanPrice => trial.ModelSource == ModelSource.None || (trial.Agent.Transcript is not null && OwnPrice is not null);

    private Price? OwnPrice => prices.Find(trial.Model ?? "");

    /// <summary>Says whether a transcript has grown.</summary>
    public bool Poll()
    {
        if (!_transcripts.CatchUp())
            return false;
        Usage = Usage.Of(_transcripts.Transcripts.Select(file => file.Transcript), trial.Model);
        return true;
    }

    /// <summary>The result with the tokens and the cost so far. They never fall, even if a transcript is deleted.</summary>
    public TrialResult Into(TrialResult result)
    {
        if (trial.ModelSource == ModelSource.None)
            return result with { CostUsd = 0 };
        var nothingIsCounted = trial.Agent.Transcript is null && Usage.Calls == 0;
        if (nothingIsCounted || Usage.Tokens.Total < result.Tokens?.Total)
            return result;

        var bill = Usage.BillAt(prices);
        var isKnown = Usage.Calls == 0 ? CanPrice : bill.Usd > 0 || !bill.IsLowerBound;
        return result with
        {
            Tokens = Usage.Tokens,
            CostUsd = isKnown ? bill.Usd : null,
            UnpricedModels = bill.IsLowerBound ? bill.UnpricedModels : null,
        };
    }

    /// <summary>
    /// Here a call to a model without a price counts at the price of the trial's own model. So a sub-agent on a new model
    /// neither ends the trial nor spends without limit.
    /// </summary>
    public bool HasReachedMaxCost(TrialResult result)
    {
        if (trial.Options.MaxCost is not { } limit)
            return false;
        var unpriced = Usage.ModelCalls.Where(call => result.UnpricedModels?.Contains(call.Model) == true);
        var estimate = unpriced.Sum(call => OwnPrice?.OfCall(call.Tokens).Total ?? 0);
        return (result.CostUsd ?? 0) + estimate >= limit;
    }

    /// <summary>A model that was called and has no price.</summary>
    public string? Unpriced() => Usage.BillAt(prices).UnpricedModels is [var first, ..] ? first : null;
}
