using CloneBench.Agents.Host;
using CloneBench.Agents.Transcripts;
using CloneBench.Agents.TrialData;

namespace CloneBench.Agents.Running;

/// <summary>Follows a running agent's transcripts. A CLI's own totals are stale or cumulative, so they are not used.</summary>
internal sealed class UsageMeter(UntrustedFolder home, Trial trial, PriceList prices)
{
    private readonly TranscriptSet? _transcripts = trial.Agent.Transcript is { } format ? new(home, format) : null;

    public Usage Usage { get; private set; } = Usage.None;

    public bool CanPrice =>
        trial.ModelSource == ModelSource.None || (_transcripts is not null && prices.Find(trial.Model ?? "") is not null);

    /// <summary>Says whether a transcript has grown.</summary>
    public bool Poll()
    {
        if (_transcripts?.CatchUp() != true)
            return false;
        Usage = Usage.Of(_transcripts.Transcripts.Select(file => file.Transcript), trial.Model);
        return true;
    }

    /// <summary>The result with the tokens and the cost so far. They never fall, even if a transcript is deleted.</summary>
    public TrialResult Into(TrialResult result) =>
        true switch
        {
            _ when trial.ModelSource == ModelSource.None => result with { CostUsd = 0 },
            _ when _transcripts is null || Usage.Tokens.Total < result.Tokens?.Total => result,
            _ => result with { Tokens = Usage.Tokens, CostUsd = Usage.Calls > 0 || CanPrice ? Usage.CostAt(prices) : null },
        };

    /// <summary>A model that was called and has no price, so that no limit on the cost can be kept.</summary>
    public string? Unpriced() => Usage.ByModel.Select(model => model.Model).FirstOrDefault(model => prices.Find(model) is null);
}
