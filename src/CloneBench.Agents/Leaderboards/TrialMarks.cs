using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Results;
using static System.FormattableString;

namespace CloneBench.Agents.Leaderboards;

/// <summary>Something that a reader should know before trusting a row's figures.</summary>
internal enum Mark
{
    DidNotBuild,
    EarlierSnapshot,
    EarlierFlag,
    FontWarning,
    Warning,
    Outage,
    MaxCost,
    DiskLimit,
    OpenNetwork,
    TokensFromTranscripts,
    CostIsLowerBound,
}

/// <summary>What went wrong in a trial: in short as marks, and in full as sentences.</summary>
internal static class TrialMarks
{
    public static IReadOnlyList<Mark> Of(TrialResult result)
    {
        if (result.Status == TrialStatus.SetupError)
            return [];
        var hasCounts = result.ModelSource != ModelSource.None && (result.Tokens is not null || result.CostUsd is not null);
        (Mark Mark, bool Holds)[] marks =
        [
            (Mark.DidNotBuild, result.ScoredSnapshot?.Problem is not null),
            (Mark.EarlierSnapshot, result.Fallback is not null),
            (Mark.EarlierFlag, EarlierFlags(result) > 0),
            (Mark.FontWarning, OwnWarnings(result).Any(IsAboutFonts)),
            (Mark.Warning, !OwnWarnings(result).All(IsAboutFonts)),
            (Mark.Outage, result.OutageSeconds > 0),
            (Mark.MaxCost, result.EndedBy == TrialEnd.MaxCost),
            (Mark.DiskLimit, result.EndedBy == TrialEnd.DiskLimit),
            (Mark.OpenNetwork, result.Conditions.Network != NetworkKind.Gateway),
            (Mark.TokensFromTranscripts, hasCounts && result.UsageSource != UsageSource.Gateway),
            (Mark.CostIsLowerBound, result.CostIsLowerBound == true),
        ];
        return [.. marks.Where(mark => mark.Holds).Select(mark => mark.Mark)];
    }

    public static string Label(Mark mark) =>
        mark switch
        {
            Mark.DidNotBuild => "did not build",
            Mark.EarlierSnapshot => "earlier snapshot",
            Mark.EarlierFlag => "flagged earlier",
            Mark.FontWarning => "font warning",
            Mark.Warning => "warning",
            Mark.Outage => "outage",
            Mark.MaxCost => "cost limit",
            Mark.DiskLimit => "disk limit",
            Mark.OpenNetwork => "open network",
            Mark.TokensFromTranscripts => "tokens from transcripts",
            _ => "cost is a lower bound",
        };

    /// <summary>For a mark that says the same of every trial. The others are explained by a trial's remarks.</summary>
    public static string? Meaning(Mark mark) =>
        mark switch
        {
            Mark.OpenNetwork => "The agent could reach all that its machine could, the original and other trials included.",
            Mark.TokensFromTranscripts =>
                "Tokens and cost come from files that the agent could have changed. Unmarked ones were counted on the wire.",
            _ => null,
        };

    public static IEnumerable<string> Remarks(TrialResult result, Standing standing)
    {
        if (standing == Standing.SetupError)
        {
            yield return result.Error ?? "It could not be set up.";
            yield break;
        }

        if (HowItEnded(result, standing) is { } end)
            yield return end;
        if (result.OutageSeconds > 0)
            yield return $"It lost {Show(result.OutageSeconds)} while its provider refused, which its budget did not pay for.";
        if (EarlierFlags(result) is > 0 and var flagged)
            yield return Invariant($"{flagged} of its earlier snapshots failed the integrity check.");
        if (result.Fallback is { } fallback)
            yield return fallback.Describe();
        else if (result.ScoredSnapshot?.Problem is { } problem)
            yield return $"Its last snapshot scores 0: {problem}";
        if (result.UnpricedModels is [_, ..] unpriced)
            yield return $"Its cost leaves out {string.Join(", ", unpriced)}, whose price is unknown.";
        if (result.UncountedCalls is > 0 and var calls)
            yield return Invariant($"Its tokens and cost leave out {calls} of its calls, whose replies gave no count.");
        foreach (var warning in OwnWarnings(result))
            yield return warning;
    }

    /// <summary>A warning about a recording's own flaws is the same for every trial, and is said once for the group.</summary>
    public static bool IsAboutTheRecording(string warning) =>
        warning.StartsWith(Summary.RecordingFlawsOpening, StringComparison.Ordinal);

    private static string? HowItEnded(TrialResult result, Standing standing)
    {
        var used = $"It has used {Show(result.ElapsedSeconds)} of {Show(result.BudgetSeconds)}.";
        return (standing, result.EndedBy) switch
        {
            (Standing.Flagged, _) => "Its last snapshot failed the integrity check.",
            (Standing.Outage, _) => $"{used} The same bench command resumes it. {result.Error}".TrimEnd(),
            (Standing.Unfinished, _) => used,
            (_, TrialEnd.MaxCost) => $"It reached --max-cost after {Show(result.ElapsedSeconds)}.",
            (_, TrialEnd.DiskLimit) => $"It filled more than --disk, and was ended after {Show(result.ElapsedSeconds)}.",
            _ => null,
        };
    }

    private static int EarlierFlags(TrialResult result) => result.IsFlagged ? 0 : result.Timeline.Count(point => point.Flagged);

    private static IEnumerable<string> OwnWarnings(TrialResult result) =>
        (result.Warnings ?? []).Where(warning => !IsAboutTheRecording(warning));

    private static bool IsAboutFonts(string warning) => warning.Contains("font", StringComparison.OrdinalIgnoreCase);

    private static string Show(double seconds) => Durations.Show(TimeSpan.FromSeconds(seconds));
}
