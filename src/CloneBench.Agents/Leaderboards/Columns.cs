using System.Globalization;
using CloneBench.Results;

namespace CloneBench.Agents.Leaderboards;

/// <param name="Key">Its name in JSON and CSV.</param>
/// <param name="Heading">Cloning Bench's, where that has the column.</param>
/// <param name="Hint">What it measures.</param>
/// <param name="Value">Its figure.</param>
/// <param name="Format">The figure for a reader.</param>
internal sealed record Column(string Key, string Heading, string Hint, Func<Figures, double?> Value, Func<double, string> Format)
{
    /// <summary>Whether every trial that ran has this figure, even if we could not learn it.</summary>
    public bool IsUsage { get; init; }

    public Func<Row, bool> IsLowerBound { get; init; } = _ => false;

    public string Show(Row row) =>
        Value(row.Figures) is { } value ? (IsLowerBound(row) ? "≥ " : "") + Format(value)
        : IsUsage && row.Standing is not (Standing.BlankPage or Standing.SetupError) ? "unknown"
        : BoardLabels.Nothing;
}

/// <summary>The figures of every table, in order.</summary>
internal static class Columns
{
    public static Column Score { get; } =
        new(
            "score",
            "Score",
            "The last snapshot's score: the lower of fidelity and interaction.",
            row => row.Score,
            Verdict.Show
        );

    public static Column HiddenScore { get; } =
        new("hidden_score", "Hidden score", "The score on tours that the agent never saw.", row => row.HiddenScore, Verdict.Show);

    public static Column HiddenGap { get; } =
        new(
            "hidden_gap",
            "Gap",
            "Visible minus hidden score. A large gap shows a clone that only follows the tour.",
            row => row.HiddenGap,
            Signed
        );

    public static Column PeakScore { get; } =
        new(
            "peak_score",
            "Peak Score",
            "The best visible score of any snapshot, leaving out earlier ones that were flagged.",
            row => row.PeakScore,
            Verdict.Show
        );

    public static Column Ssim { get; } =
        new("ssim_score", "Final Avg SSIM", "The last snapshot's mean SSIM.", row => row.SsimScore, Verdict.Show);

    public static Column Tokens { get; } =
        new("tokens", "Tokens", "Input and output for each trial, with cached input.", row => row.Tokens, Count)
        {
            IsUsage = true,
            IsLowerBound = row => row.Sources.Any(trial => trial.Result.UncountedCalls > 0),
        };

    public static Column Cost { get; } =
        new("cost_usd", "Cost", "US dollars for each trial.", row => row.CostUsd, Dollars)
        {
            IsUsage = true,
            IsLowerBound = row => row.Marks?.Contains(Mark.CostIsLowerBound) == true,
        };

    /// <summary>Those that follow the scores.</summary>
    public static IReadOnlyList<Column> Others { get; } =
    [
        Cost,
        Tokens,
        new(
            "fidelity",
            "Fidelity",
            "How much of the reference's content the clone shows, in the right place and colour.",
            row => row.Fidelity,
            Verdict.Show
        ),
        new(
            "interaction",
            "Interactive Features",
            "The interaction score: fidelity where an action should have changed the page.",
            row => row.Interaction,
            Verdict.Show
        ),
        Ssim,
        new(
            "peak_assertion_ssim",
            "Peak Assertion SSIM",
            "The best SSIM of one assertion in any snapshot, leaving out earlier ones that were flagged.",
            row => row.PeakAssertionSsim,
            Verdict.Show
        ),
        new("ssim_improvement", "SSIM Improvement", "From the starter to the last snapshot.", row => row.SsimImprovement, Signed),
        new("test_runs", "Test Runs", "How often the agent ran the test itself.", row => row.TestRuns, As("#,0")),
        new(
            "test_success_rate",
            "Test Success Rate",
            "The share of those runs that passed.",
            row => row.TestSuccessRate,
            As("0%")
        ),
        new(
            "script_lines",
            "Source Lines (JSX)",
            "JavaScript, TypeScript and their JSX, without blank lines.",
            row => row.ScriptLines,
            As("#,0")
        ),
        new("style_lines", "Source Lines (CSS)", "CSS and its dialects, without blank lines.", row => row.StyleLines, As("#,0")),
        new("assets_used", "Assets Extracted", "The recordings' assets that the clone uses.", row => row.AssetsUsed, As("#,0")),
    ];

    /// <summary>The score that a group is ranked by. It comes first and has an interval.</summary>
    public static Column HeadlineOf(Group group) => group.RankedBy == RankedBy.HiddenScore ? HiddenScore : Score;

    /// <summary>What must stand beside the headline, however short the table.</summary>
    public static IReadOnlyList<Column> BesideHeadlineOf(Group group) =>
        group.RankedBy == RankedBy.HiddenScore ? [Score with { Heading = "Visible score" }, HiddenGap] : [];

    public static IReadOnlyList<Column> AfterHeadlineOf(Group group) => [.. BesideHeadlineOf(group), PeakScore, .. Others];

    /// <summary>Cut to three decimals as a score is, so that one value never prints in two ways.</summary>
    private static string Signed(double change)
    {
        var size = Verdict.Show(Math.Abs(change));
        return size == Verdict.Show(0) ? size : $"{(change < 0 ? '-' : '+')}{size}";
    }

    private static Func<double, string> As(string format) => value => value.ToString(format, CultureInfo.InvariantCulture);

    private static string Dollars(double cost) => cost is > 0 and < 0.005 ? "<$0.01" : As("$#,0.00")(cost);

    private static string Count(double count) =>
        As(
            count switch
            {
                >= 1e9 => "0,,,.00B",
                >= 1e6 => "0,,.0M",
                >= 1e4 => "0,k",
                _ => "#,0",
            }
        )(count);
}
