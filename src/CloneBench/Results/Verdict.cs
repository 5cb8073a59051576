using System.Globalization;
using CloneBench.Common;
using CloneBench.Scoring;

namespace CloneBench.Results;

/// <summary>Whether a comparison meets the thresholds, and the sentences that say so.</summary>
internal sealed record Verdict(bool Passed, string Reasoning)
{
    /// <summary>Three decimals, rounded down, so that a score just under a threshold is never shown as reaching it.</summary>
    public static string Show(double score) =>
        (Math.Floor(score * 1000 + 1e-9) / 1000).ToString("0.000", CultureInfo.InvariantCulture);

    public static Verdict Of(
        ImageComparison comparison,
        TestOptions options,
        double? ownMinScore = null,
        int findings = 0,
        IReadOnlyList<string>? wrongWords = null
    )
    {
        var minScore = ownMinScore ?? options.MinScore;
        var interaction = comparison.Interaction is { } value ? $"interaction {Show(value)}, " : "";
        var parts = $"(fidelity {Show(comparison.Fidelity)}, {interaction}SSIM {Show(comparison.Ssim)})";
        var reachesScore = comparison.Score >= minScore;

        List<string> faults = [];
        if (wrongWords is [_, ..])
            faults.Add(DescribeWrongWords(wrongWords));
        if (comparison.SizeMismatch && (options.Strict || !reachesScore))
            faults.Add("The screenshot and the reference differ in size.");
        if (comparison.Ssim < options.MinSsim)
            faults.Add($"SSIM {Show(comparison.Ssim)} is below the minimum {Threshold(options.MinSsim.Value)}.");
        if (options.Strict && comparison.RedPixels > 0)
            faults.Add($"{comparison.RedPixels} pixels are red, and strict mode allows none.");
        if (options.Strict && findings > 0)
            faults.Add($"There {(findings == 1 ? "is 1 finding" : $"are {findings} findings")}, and strict mode allows none.");

        var score =
            $"Score {Show(comparison.Score)} {(reachesScore ? "reaches" : "is below")} the minimum "
            + $"{Threshold(minScore)} {parts}.";
        return new Verdict(reachesScore && faults.Count == 0, string.Join(' ', [score, .. faults]));
    }

    private static string DescribeWrongWords(IReadOnlyList<string> places)
    {
        const int MostQuoted = 3;
        var further = places.Count > MostQuoted ? "; and more" : "";
        return PlainText.OneLine($"The words differ: {string.Join("; ", places.Take(MostQuoted))}{further}.");
    }

    private static string Threshold(double value) => value.ToString(CultureInfo.InvariantCulture);
}
