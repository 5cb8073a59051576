using CloneBench.Agents.Gateway.ModelCalls;
using CloneBench.Agents.Host;
using CloneBench.Agents.Transcripts;
using CloneBench.Agents.TrialData;

namespace CloneBench.Agents.Running;

/// <summary>
/// Follows a running agent's tokens: as its gateway counts them, or else in its transcripts. A CLI's own totals are stale or
/// cumulative, so they are not used.
/// </summary>
internal sealed class UsageMeter(UntrustedFolder home, Trial trial, PriceList prices)
{
    // Any agent may write our own format without saying so in its file.
    private readonly TranscriptSet _transcripts = new(home, trial.Agent.Transcript ?? TranscriptFormat.Clonebench);
    private int _callsOnTheWire;
    private bool _isFromGateway;

    /// <summary>The gateway's count, if the agent's calls pass through it.</summary>
    public CallLog? Wire { get; init; }

    /// <summary>Whether the trial began without a gateway, so that only the transcripts have all its calls.</summary>
    public bool BeganWithoutGateway { get; init; }

    public Usage Usage { get; private set; } = Usage.None;

    public bool SeesTheWire => Wire is not null;

    /// <summary>Whether it is known beforehand that the tokens will be counted.</summary>
    public bool CanCount => SeesTheWire || trial.Agent.Transcript is not null;

    /// <summary>Whether, besides, the trial's own model has a price.</summary>
    public bool CanPrice => trial.ModelSource == ModelSource.None || (CanCount && OwnPrice is not null);

    /// <summary>With or without a count of their tokens.</summary>
    public long AnsweredCalls => Wire is null || BeganWithoutGateway ? Usage.Calls : _callsOnTheWire;

    private Price? OwnPrice => prices.Find(trial.Model ?? "");

    /// <summary>Says whether there is a new call, or a transcript has grown.</summary>
    public bool Poll()
    {
        var hasNewCalls = Wire is not null && !BeganWithoutGateway && PollTheWire(Wire);
        if (_isFromGateway || !_transcripts.CatchUp())
            return hasNewCalls;
        Usage = Usage.Of(_transcripts.Transcripts.Select(file => file.Transcript), trial.Model);
        return true;
    }

    /// <summary>The result with the tokens and the cost so far. They never fall, even if a transcript is deleted.</summary>
    public TrialResult Into(TrialResult result)
    {
        if (trial.ModelSource == ModelSource.None)
            return result with { CostUsd = 0 };
        var nothingIsCounted = !_isFromGateway && trial.Agent.Transcript is null && Usage.Calls == 0;
        if (nothingIsCounted || (!_isFromGateway && Usage.Tokens.Total < result.Tokens?.Total))
            return result;

        var bill = Usage.BillAt(prices);
        var isKnown = Usage.Calls == 0 ? CanPrice : bill.Usd > 0 || !bill.IsLowerBound;
        var uncounted = _isFromGateway ? _callsOnTheWire - (int)Usage.Calls : 0;
        return result with
        {
            Tokens = Usage.Tokens,
            CostUsd = isKnown ? bill.Usd : null,
            UnpricedModels = bill.IsLowerBound ? bill.UnpricedModels : null,
            UsageSource = _isFromGateway ? UsageSource.Gateway : UsageSource.Transcripts,
            UncountedCalls = uncounted > 0 ? uncounted : null,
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

    private bool PollTheWire(CallLog wire)
    {
        if (_callsOnTheWire > 0 && wire.Count == _callsOnTheWire)
            return false;
        var calls = wire.ToList();
        _callsOnTheWire = calls.Count;
        var counted = calls
            .Where(call => call.Tokens is not null)
            .Select(call => new ModelCall(call.Model ?? trial.Model ?? "", call.Tokens!, call.Time))
            .ToList();

        // A server may state no tokens at all. Then the transcripts are all there is.
        _isFromGateway = counted.Count > 0 || calls.Count == 0;
        if (_isFromGateway)
            Usage = Usage.Of(counted);
        return calls.Count > 0;
    }
}
