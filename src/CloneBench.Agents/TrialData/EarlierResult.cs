namespace CloneBench.Agents.TrialData;

/// <summary>A result that a rescoring has replaced.</summary>
/// <param name="Path">Its file, beside result.json. All that it points to is kept too.</param>
/// <param name="ScoringVersion">The version that it was scored by.</param>
/// <param name="Score">Its score.</param>
/// <param name="HiddenScore">Its score on hidden tours.</param>
/// <param name="ReplacedAt">When the rescoring began.</param>
internal sealed record EarlierResult(
    string Path,
    int ScoringVersion,
    double? Score,
    double? HiddenScore,
    DateTimeOffset ReplacedAt
);
