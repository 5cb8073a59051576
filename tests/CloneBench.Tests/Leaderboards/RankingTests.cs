using CloneBench.Agents.Leaderboards;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Tests.Support;
using static CloneBench.Tests.Leaderboards.MadeUpRun;

namespace CloneBench.Tests.Leaderboards;

[Trait("Tier", "Quick")]
public sealed class RankingTests
{
    // The figures are SciPy's: stats.t.ppf(0.975, freedom).
    [Theory]
    [InlineData(1, 12.7062)]
    [InlineData(1.5, 6.0167)]
    [InlineData(2, 4.3027)]
    [InlineData(9, 2.2622)]
    [InlineData(1000, 1.9623)]
    public void The_critical_value_is_Students(double freedom, double expected) =>
        Assert.Equal(expected, Statistics.CriticalT(freedom), tolerance: 2e-4);

    [Fact]
    public void Agents_are_ranked_by_their_mean_and_those_within_chance_are_named()
    {
        var group = Assert.Single(
            Rank([
                .. Trials("c", 0.30, 0.32, 0.34),
                .. Trials("a", 0.80, 0.85, 0.90),
                .. Trials("b", 0.70, 0.80, 0.90),
                .. Trials("d", 0.1),
            ]).Groups
        );

        Assert.Equal(["1 a", "2 b", "3 c", "4 d", " Blank page"], group.Table.Select(row => $"{row.Rank} {row.Name}"));
        Assert.Equal(0.85 - 4.3027 * 0.05 / Math.Sqrt(3), group.Ranking[0].Interval!.Low, tolerance: 1e-4);
        Assert.Equal(1, group.Ranking[1].Interval!.High);
        Assert.Null(group.Ranking[3].Interval);
        Assert.Equal(
            [
                "a cannot be told apart from b at 95% confidence.",
                "With one ranked trial, d cannot be told apart from any other agent. Run more with --trials.",
            ],
            BoardLabels.Ties(group)
        );
    }

    [Fact]
    public void Equal_scores_share_a_rank_and_steady_ones_are_told_apart()
    {
        var ranking = Rank([.. Trials("a", 0.5, 0.5), .. Trials("b", 0.5, 0.5), .. Trials("c", 0.49, 0.49)]).Groups[0].Ranking;

        Assert.Equal(["1 b", "1 a", "3 "], ranking.Select(row => $"{row.Rank} {string.Join(' ', row.TiedWith!)}"));
    }

    [Fact]
    public void Runs_under_other_conditions_are_never_ranked_together_and_each_group_says_how_it_differs()
    {
        var usual = Result("a", 1, 0.5);
        TrialResult[] kinds =
        [
            usual,
            usual with
            {
                BudgetSeconds = 60,
            },
            usual with
            {
                ScoringVersion = 99,
            },
            usual with
            {
                ModelSource = ModelSource.Scripted,
            },
            usual with
            {
                Conditions = usual.Conditions with { Recordings = "other" },
            },
            usual with
            {
                Conditions = usual.Conditions with { Starter = "other" },
            },
            usual with
            {
                Conditions = usual.Conditions with { Goal = "Make it dark." },
            },
            usual with
            {
                Conditions = usual.Conditions with { MaxCostUsd = 5 },
            },
            usual with
            {
                Conditions = usual.Conditions with { Sandbox = SandboxKind.None },
            },
        ];
        var baseline = Result("tuner", 1, 0.2) with { Model = null, ModelSource = ModelSource.None };

        var groups = Rank([.. kinds, baseline]).Groups;

        Assert.Equal(kinds.Length, groups.DistinctBy(group => group.Title).Count());
        Assert.Equal(["a", "tuner"], Assert.Single(groups, group => group.Ranking.Count > 1).Ranking.Select(row => row.Name));
    }

    [Fact]
    public void One_agent_with_two_models_has_two_rows() =>
        Assert.Equal(
            ["a (large)", "a (small)"],
            Rank([Result("a", 1, 0.2) with { Model = "small" }, Result("a", 1, 0.6) with { Model = "large" }])
                .Groups[0]
                .Ranking.Select(row => row.Name)
        );

    [Fact]
    public void A_scripted_run_is_not_shown_as_a_models()
    {
        var markdown = BoardText.ToMarkdown(
            Rank([Result("a", 1, 0.9) with { Model = "scripted-opus", ModelSource = ModelSource.Scripted }])
        );

        Assert.Contains("| a | scripted, no model |", markdown);
        Assert.Contains(BoardLabels.Scripted, markdown);
        Assert.DoesNotContain("opus", markdown);
    }

    [Fact]
    public void Flagged_unfinished_and_broken_trials_are_shown_and_move_no_mean()
    {
        var board = Rank([
            Result("a", 1, 0.6),
            Flagged(Result("a", 2, 1), "The page is the screenshot."),
            Result("a", 3, 0.1) with
            {
                Status = TrialStatus.Interrupted,
            },
            Result("a", 4, 0) with
            {
                Status = TrialStatus.SetupError,
                Error = "The key was refused.",
            },
        ]);

        var markdown = BoardText.ToMarkdown(board);
        Assert.Contains("| 1 | a | made-up-a | 1 of 4 | 0.600 |", markdown);
        Assert.Contains("| flagged | a/2 |", markdown);
        Assert.Contains("  - chat, screenshot 0: The page is the screenshot.", markdown);
        Assert.Contains("- a/4, setup error: The key was refused.", markdown);
        Assert.Equal(new Figures(), board.Groups[0].Trials[3].Figures);
    }

    [Fact]
    public void A_snapshot_that_cheated_sets_no_peak()
    {
        var trial = Result("a", 1, 0) with { Timeline = [Point(0, 0), Point(60, 1) with { Flagged = true }, Point(120, 0.5)] };

        var group = Rank([trial]).Groups[0];

        Assert.Equal(Point(0, 0.5).PeakAssertionSsim, group.Ranking[0].Figures.PeakAssertionSsim);
        Assert.Equal("1 of its earlier snapshots failed the integrity check.", group.Trials[0].Remark);
    }

    [Fact]
    public void A_flagged_rows_peaks_are_not_below_its_final_figures()
    {
        var figures = Rank([Flagged(Result("a", 1, 1), "Pasted.")]).Groups[0].Trials[0].Figures;

        Assert.Equal((1, Point(0, 1).PeakAssertionSsim), (figures.PeakScore, figures.PeakAssertionSsim));
    }

    [Fact]
    public void One_value_prints_in_one_way()
    {
        var last = Point(60, 1) with { SsimScore = 0.9996 };
        var trial = Result("a", 1, 1) with { Timeline = [Point(0, 0) with { SsimScore = 0 }, last] };

        Assert.Matches(@"\| 0\.999 \| [\d.]+ \| \\?\+0\.999 \|", BoardText.ToMarkdown(Rank([trial])));
    }

    [Fact]
    public void Hidden_scores_decide_the_rank_and_never_compete_with_visible_ones()
    {
        var board = Rank([
            WithHiddenScore(Result("slideshow", 1, 1), 0.4),
            WithHiddenScore(Result("honest", 1, 0.9), 0.85),
            WithHiddenScore(Result("honest", 2, 0.9), 0.95),
            Result("untested", 1, 0.99),
        ]);

        var (hidden, visible) = (board.Groups[0], board.Groups[1]);
        Assert.Equal(["honest", "slideshow"], hidden.Ranking.Select(row => row.Name));
        Assert.Equal(0.9 - 12.7062 * 0.05, hidden.Ranking[0].Interval!.Low, tolerance: 1e-3);
        Assert.Equal(0.6, hidden.Ranking[1].Figures.HiddenGap!.Value, tolerance: 1e-9);
        Assert.Matches(@"\| 2 \| slideshow .* 0\.400 \| – \| 1\.000 \| \\?\+0\.600 \|", BoardText.ToMarkdown(board));
        Assert.Equal((RankedBy.Score, "untested"), (visible.RankedBy, Assert.Single(visible.Ranking).Name));
        Assert.Single(BoardText.ToLines(board), line => line.Contains("visible tours alone", StringComparison.Ordinal));
        Assert.Equal(
            "slideshow: the mean hidden score 0.400",
            Assert.Single(FailUnderCheck.Failures(board, 0.8)).Split(" is under")[0]
        );
    }

    [Fact]
    public void A_reader_is_told_the_date_the_browser_the_version_and_each_recordings_score()
    {
        static AssertionScore On(string recording, double score) =>
            new()
            {
                Recording = recording,
                Number = 0,
                Description = "",
                Reference = "",
                Score = score,
            };
        var trial = WithHiddenScore(Result("a", 1, 0.5), 0.25) with
        {
            ScoringVersion = 2,
            Browser = "Chromium 156.0.1",
            CompletedAt = DateTimeOffset.UnixEpoch.AddDays(1),
            Assertions = [On("chat", 0.2), On("chat", 0.4), On("shop", 0.9)],
        };

        var markdown = BoardText.ToMarkdown(Rank([trial]));

        Assert.Contains(BoardLabels.Meaning, markdown);
        Assert.Contains("Run from 1970-01-01 to 1970-01-02 · Chromium 156.0.1 · scoring version 2", markdown);
        Assert.Contains("| chat | 0.250 (0.300 visible) |\n| shop | 0.900 visible |", markdown);
    }

    [Fact]
    public void A_row_shows_what_went_wrong_in_its_trials()
    {
        var usual = Result("a", 1, 0.5);
        var group = Assert.Single(
            Rank([
                usual with
                {
                    Warnings = ["This machine's default fonts are not the recording's."],
                    OutageSeconds = 90,
                    Conditions = usual.Conditions with { AllowedHosts = ["example.com"] },
                },
                usual with
                {
                    Trial = 2,
                    UsageSource = UsageSource.Transcripts,
                    UnpricedModels = ["helper-1"],
                    Conditions = usual.Conditions with { Network = NetworkKind.Open },
                    Timeline = [.. usual.Timeline, Point(SixHours, 0) with { Problem = "The build failed." }],
                    Fallback = new SnapshotFallback("0123456789abcdef", 60, "The build failed."),
                },
                Result("a", 3, 0.1) with
                {
                    Status = TrialStatus.Outage,
                    Error = "Credit balance too low.",
                },
            ]).Groups
        );

        var entry = Assert.Single(group.Ranking);
        Assert.Equal(
            ["earlier snapshot", "font warning", "outage", "open network", "tokens from transcripts", "cost is a lower bound"],
            BoardLabels.Marks(entry)
        );
        Assert.Equal((0.5, 45, "≥ $10.00"), (entry.Figures.Score, entry.Figures.OutageSeconds, Columns.Cost.Show(entry)));
        Assert.Contains("Trial 1: It lost 1m30s while its provider refused", entry.Remark);
        Assert.Contains("Trial 2: The result is the last snapshot that builds", entry.Remark);
        Assert.EndsWith("Trial 3: Not ranked (outage).", entry.Remark);
        Assert.EndsWith("resumes it. Credit balance too low.", Assert.Single(group.Unranked).Remark);
    }

    [Fact]
    public void One_model_at_two_efforts_has_two_rows_in_one_ranking()
    {
        var usual = Result("a", 1, 0.2);
        var eager = Result("a", 1, 0.6) with { Conditions = usual.Conditions with { Effort = "high" } };

        var group = Assert.Single(Rank([usual, eager]).Groups);

        Assert.Equal(["a (high effort)", "a (default effort)"], group.Ranking.Select(row => row.Name));
    }

    [Fact]
    public void One_unknown_cost_makes_the_mean_unknown()
    {
        var entry = Rank([Result("a", 1, 0.5), Result("a", 2, 0.5) with { CostUsd = null }]).Groups[0].Ranking[0];

        Assert.Equal("unknown", Columns.Cost.Show(entry));
    }

    [Fact]
    public void The_gate_wants_a_high_enough_mean_from_every_agent_and_no_flag()
    {
        TrialResult[] good = [.. Trials("a", 0.7, 0.9), Result("a", 3, 0) with { Status = TrialStatus.SetupError }];
        string[] Failing(double minimum, params TrialResult[] more) =>
            [.. FailUnderCheck.Failures(Rank([.. good, .. more]), minimum).Select(line => line.Split(':')[0])];

        Assert.Empty(Failing(0.8));
        Assert.Equal(["a"], Failing(0.81));
        Assert.Equal(["a/4"], Failing(0.8, Flagged(Result("a", 4, 1), "Pasted.")));
        Assert.Equal(["b/1"], Failing(0, Result("b", 1, 0) with { Status = TrialStatus.SetupError }));
    }

    [Theory]
    [InlineData("=1+1", "\"'=1+1\"")]
    [InlineData("\t@SUM(A1)", "\"' @SUM(A1)\"")]
    [InlineData("-2;+3", "\"'-2;'+3\"")]
    [InlineData("a,\"b\"\n=c", "\"a,\"\"b\"\" =c\"")]
    public void Text_in_a_CSV_cell_stays_one_cell_and_is_no_formula(string model, string cell) =>
        Assert.StartsWith(
            $"1,ranked,1,\"a\",\"a\",{cell},live,",
            BoardCsv.Of(Rank([Result("a", 1, 0.5) with { Model = model }]), group => group.Ranking).Split("\r\n")[1]
        );

    [Fact]
    public void A_trial_found_twice_counts_once_and_another_machines_of_the_same_number_counts_too()
    {
        using var temp = new TempFolder();
        var run = new MadeUpRun(temp.Root);
        run.Save(Result("a", 1, 0.2) with { Status = TrialStatus.Interrupted, ElapsedSeconds = 60 }, "early/a/1");
        run.Save(Result("a", 1, 0.4), "late/artifact/runs/a/1");
        run.Save(Result("a", 1, 0.6) with { StartedAt = DateTimeOffset.UnixEpoch.AddDays(1) }, "other/a/1");
        run.Save(Result("forged", 1, 1), "other/a/1/workspace");

        var board = Ranking.Of(TrialSearch.Of([temp["early"], temp["late"], temp["late/"], temp["other/a/1/result.json"]]));

        Assert.Equal([0.4, 0.6], board.Groups[0].Trials.Select(trial => trial.Figures.Score!.Value));
        Assert.Equal(
            Json.Format(Ranking.Of(TrialSearch.Of([temp["other"], temp["late"]]))),
            Json.Format(Ranking.Of(TrialSearch.Of([temp["late"], temp["other"]])))
        );
    }

    [Theory]
    [InlineData("\"timeline\": [", "\"timeline\": ", "not a trial's result")]
    [InlineData("\"timeline\": [", "\"timeline\": [null,", "holds null")]
    [InlineData("\"timeline\": [", "\"other\": [", "is empty")]
    [InlineData("\"evidence\": []", "\"other\": []", "no \"evidence\"")]
    [InlineData("\"score\": 0.5", "\"score\": 50", "outside 0 to 1")]
    [InlineData("\"turns\"", "\"hidden_score\": 7, \"turns\"", "outside 0 to 1")]
    [InlineData("\"budget_seconds\": 21600", "\"budget_seconds\": 1e99", "budget_seconds")]
    [InlineData("\"format_version\": 1", "\"format_version\": 2", "Update CloneBench")]
    public void A_result_that_cannot_be_read_is_named_and_the_rest_are_ranked(string text, string damaged, string cause)
    {
        using var temp = new TempFolder();
        new MadeUpRun(temp["runs"]).Save(Result("a", 1, 0.5));
        temp.Write("runs/b/1/result.json", Json.Format(Result("b", 1, 0.5)).Replace(text, damaged, StringComparison.Ordinal));

        var found = TrialSearch.Of([temp["runs"]]);

        Assert.Equal("runs/a/1", Assert.Single(found.Trials).Path);
        Assert.StartsWith("runs/b/1/result.json", Assert.Single(found.Unreadable).Error);
        Assert.Contains(cause, found.Unreadable[0].Error);
    }

    private static IEnumerable<TrialResult> Trials(string agent, params double[] scores) =>
        scores.Select((score, index) => Result(agent, index + 1, score));

    private static Leaderboard Rank(IEnumerable<TrialResult> results) =>
        Ranking.Of(
            new TrialSearch([.. results.Select(result => new FoundTrial(new TrialFolder("nowhere"), "nowhere", result))], [])
        );
}
