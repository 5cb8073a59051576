using System.Net;
using CloneBench.Agents.Leaderboards;
using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Results;
using CloneBench.Tests.Support;
using Microsoft.Playwright;
using OpenCvSharp;
using static CloneBench.Tests.Leaderboards.MadeUpRun;
using static Microsoft.Playwright.Assertions;

namespace CloneBench.Tests.Leaderboards;

public sealed class LeaderboardPageTests(LeaderboardPageTests.Board board) : IClassFixture<LeaderboardPageTests.Board>
{
    private const string Markup = "</script><img src=x onerror=alert(1)>{{script}}";

    [Theory]
    [InlineData(1440, false)]
    [InlineData(375, true)]
    public async Task The_folder_stands_alone_passes_axe_and_shows_markup_as_text(int width, bool dark)
    {
        await using var open = await OpenPage.FromAsync(board.Page, width, dark: dark);
        var page = open.Page;
        await page.Locator("#trials-title").ClickAsync();

        await Expect(page.Locator("#ranking tbody th"))
            .ToContainTextAsync(["alder", "birch", Markup, "Blank page", "birch/3", "dogwood/1", "elm/1"]);
        await Expect(page.Locator("#ties")).ToContainTextAsync("alder cannot be told apart from birch");
        await Expect(page.Locator("#reasons > li")).ToContainTextAsync([Markup, "It has used 1h of 6h.", Markup]);
        await Expect(page.Locator("#notices")).ToContainTextAsync("rests on visible tours alone");
        await Expect(page.Locator("#ranking .notes").Last).ToContainTextAsync($"font warningTrial 2: No font {Markup}");
        await Expect(page.Locator("#by-recording tbody th")).ToHaveTextAsync("chat");
        await Expect(page.Locator("#cost-note")).ToContainTextAsync("unknown: cedar");
        await Expect(page.Locator("#cost-chart .label")).ToHaveTextAsync(["alder", "birch", "dogwood/1"]);
        await Expect(page.Locator("#time-chart .curve")).ToHaveCountAsync(4);
        await page.EvaluateAsync(
            "Promise.all([...document.images].map((image) => Object.assign(image, { loading: 'eager' }).decode()))"
        );
        await Expect(page.Locator("#reasons img")).ToBeVisibleAsync();
        await open.AssertSoundAsync();
    }

    [Fact]
    public async Task The_scrubber_steps_through_six_hours_of_snapshots()
    {
        await using var open = await OpenPage.FromAsync(board.Page);
        var (page, tile) = (open.Page, open.Page.Locator("#stage figure", new() { HasText = "cedar" }));
        string ScoreAt(int snapshot) => Verdict.Show(board.Cedar.Timeline[snapshot].AssertionScores[1]);

        await page.Locator("#filmstrip button").Last.ClickAsync();
        await Expect(tile).ToContainTextAsync(ScoreAt(72));
        var last = await tile.Locator("img").GetAttributeAsync("src");
        await page.GetByRole(AriaRole.Slider).FillAsync("2700");
        await Expect(tile).ToContainTextAsync("npm run build failed.");
        await Expect(tile.Locator("img")).ToBeHiddenAsync();
        await page.GetByRole(AriaRole.Slider).PressAsync("ArrowLeft");
        await Expect(page.Locator("#clock")).ToHaveTextAsync("40m of 6h");
        await Expect(tile).ToContainTextAsync(ScoreAt(8));
        await Expect(tile.Locator("img")).Not.ToHaveAttributeAsync("src", last!);
        await page.GetByRole(AriaRole.Button, new() { Name = "Play" }).ClickAsync();
        await Expect(page.Locator("#clock")).Not.ToHaveTextAsync("40m of 6h");

        await page.ReloadAsync();
        await Expect(page.Locator("#caption")).ToHaveTextAsync("Screen 1 is shown.");
        await page.GetByLabel("Scripted, no model").CheckAsync();
        await Expect(page.Locator("#notices")).ToContainTextAsync(BoardLabels.Scripted);
        await Expect(page.Locator("#ranking tbody th")).ToContainTextAsync(["scripted, no model", "Blank page"]);
        Assert.Empty(open.Faults);
    }

    [Fact]
    public async Task A_ranking_on_hidden_tours_shows_both_scores_and_no_cost_chart_when_no_cost_is_known()
    {
        await using var open = await OpenPage.FromAsync(board.Page);
        var page = open.Page;

        await page.GetByLabel("Scripted, no model").CheckAsync();

        await Expect(page.Locator("#ranking thead th")).ToContainTextAsync(["Hidden score", "Visible score", "Gap"]);
        await Expect(page.Locator("#ranking tbody tr").First.Locator("td")).ToContainTextAsync(["0.400", "1.000", "+0.600"]);
        await Expect(page.Locator("#notices")).Not.ToContainTextAsync("visible tours alone");
        await Expect(page.Locator("#time-chart")).ToBeVisibleAsync();
        await Expect(page.Locator("#cost")).ToBeHiddenAsync();
        await open.AssertSoundAsync();
    }

    [Fact]
    public void Each_assertion_has_a_timelapse_in_which_the_clones_change_and_the_reference_does_not()
    {
        var timelapses = Directory.GetFiles(Path.Combine(Path.GetDirectoryName(board.Page)!, "pictures"), "*.gif");

        Assert.Equal(2, timelapses.Length);
        Assert.True(Cv2.ImReadMulti(timelapses[0], out var frames, ImreadModes.Color));
        double Change(int x, int y)
        {
            using Mat first = new(frames[0], new Rect(x, y, 300, 150)),
                last = new(frames[^1], new Rect(x, y, 300, 150));
            return Cv2.Norm(first, last, NormTypes.L1) / (300 * 150 * 3);
        }

        Assert.Equal(25, frames.Length);
        Assert.InRange(Change(10, 40), 0, 5);
        Assert.InRange(Change(380, 40), 20, 255);
        Array.ForEach(frames, frame => frame.Dispose());
    }

    [Fact]
    public void The_blank_page_has_a_floor_for_each_measure()
    {
        var floor = board.Result.Groups[0].BlankPage!;

        Assert.Equal((0, 0.7), (floor.Score, floor.SsimScore));
        Assert.InRange(floor.Interaction!.Value, 0, 0.05);
        Assert.InRange(floor.PeakAssertionSsim!.Value, 0.1, 0.9);
    }

    [Fact]
    public async Task The_live_page_follows_a_trial_from_before_it_begins_to_its_rank()
    {
        using var temp = new TempFolder();
        await using var live = await LiveBoard.StartAsync([temp["runs"]], CancellationToken.None);
        await using var open = await OpenPage.FromAsync(live.Url.AbsoluteUri);
        var (page, run) = (open.Page, new MadeUpRun(temp["runs"], assertions: 1));
        var patiently = new LocatorAssertionsToContainTextOptions { Timeout = 60_000 };
        await Expect(page.Locator("#about")).ToContainTextAsync("No trial has a result yet.");

        var trial = run.Add("alder", 1, 0.9, 5, hours: 1);
        Json.Save(temp["runs/alder/1/progress.json"], Progress(DateTimeOffset.UtcNow));
        await Expect(page.Locator("#progress tbody")).ToContainTextAsync("working5h0.500$1.25", patiently);
        await Expect(page.Locator("#stage img")).ToHaveCountAsync(2);
        await open.AssertSoundAsync();

        run.Save(trial with { Status = TrialStatus.Completed });
        await Expect(page.Locator("#ranking tbody th").First).ToContainTextAsync("1alder", patiently);
        await Expect(page.Locator("#live")).ToBeHiddenAsync();

        using var client = new HttpClient(new HttpClientHandler { UseProxy = false })
        {
            DefaultRequestHeaders = { Host = "elsewhere.example" },
        };
        Assert.Equal(HttpStatusCode.Forbidden, (await client.GetAsync(live.Url)).StatusCode);
    }

    [Fact]
    public void A_line_of_progress_has_the_time_left_the_score_the_cost_and_the_age_of_the_last_output()
    {
        var now = DateTimeOffset.UnixEpoch;

        Assert.Equal(
            "a/1: working, 5h left, score 0.500, cost $1.25, last output 1m30s ago",
            ProgressRow.Of("a/1", Progress(now), now).Line()
        );
        Assert.Equal("unknown", ProgressRow.Of("a/1", Progress(now) with { CostUsd = null }, now).Cost);
        Assert.Equal("no sign of life", ProgressRow.Of("a/1", Progress(now), now.AddMinutes(3)).State);
    }

    private static TrialProgress Progress(DateTimeOffset now) =>
        new()
        {
            Agent = "alder",
            Trial = 1,
            Phase = TrialPhase.Working,
            BudgetSeconds = SixHours,
            ElapsedSeconds = 3600,
            Score = 0.5,
            CostUsd = 1.25,
            LastOutputAt = now.AddSeconds(-90),
            UpdatedAt = now,
        };

    /// <summary>
    /// Six hours of several agents, with every kind of trial. The runs are gone, and the folder has been moved.
    /// </summary>
    public sealed class Board : IAsyncLifetime, IDisposable
    {
        private readonly TempFolder _temp = new();

        public string Page => _temp["moved/index.html"];

        internal TrialResult Cedar { get; private set; } = null!;

        internal Leaderboard Result { get; private set; } = null!;

        public async Task InitializeAsync()
        {
            var run = new MadeUpRun(_temp["runs"]);
            foreach (
                var (agent, trial, ceiling) in new[]
                {
                    ("alder", 1, 0.95),
                    ("alder", 2, 0.85),
                    ("birch", 1, 0.88),
                    ("birch", 2, 0.7),
                }
            )
                run.Add(agent, trial, ceiling, 40 * ceiling);
            run.Add("birch", 3, 1, 20, change: trial => Flagged(trial, Markup));
            Cedar = run.Add("cedar", 2, 0.6, cost: null, change: trial =>
                trial with
                {
                    Model = Markup,
                    Warnings = [$"No font {Markup}"],
                }
            );
            run.Add("dogwood", 1, 0.5, 3, hours: 1);
            run.Save(MadeUpRun.Result("elm", 1, 0) with { Status = TrialStatus.SetupError, Error = Markup });
            run.Save(
                WithHiddenScore(MadeUpRun.Result("fir", 1, 1), 0.4) with
                {
                    ModelSource = ModelSource.Scripted,
                    CostUsd = null,
                }
            );

            Result = await new BoardFolder(_temp["out"]).WriteAsync([_temp["runs"]], CancellationToken.None);
            Directory.Delete(_temp["runs"], recursive: true);
            Directory.Move(_temp["out"], _temp["moved"]);
        }

        public Task DisposeAsync() => Task.CompletedTask;

        public void Dispose() => _temp.Dispose();
    }
}
