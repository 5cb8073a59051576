using System.Text.Json;
using CloneBench.Authoring.Exploring;
using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Replay;
using CloneBench.Serving;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Exploring;

/// <summary>The sample with its eight faults, explored once.</summary>
public sealed class FaultyToolshed : IAsyncLifetime, IDisposable
{
    internal TempFolder Temp { get; } = new();

    internal ExplorationReport Report { get; private set; } = null!;

    internal string Folder => Temp["faulty"];

    public async Task InitializeAsync()
    {
        Temp.CopyFrom(Repository.PathOf("samples/toolshed/original"), "faulty");
        (
            await CliWrap
                .Cli.Wrap("git")
                .WithArguments(["apply", Repository.PathOf("samples/toolshed/faults.patch")])
                .WithWorkingDirectory(Folder)
                .RunAsync()
        ).Exited(0);
        Report = await Exploration.RunAsync(
            Folder,
            Temp["out"],
            Walks.Small with
            {
                ParallelMoves = 4,
            },
            Engine.Browsers,
            CancellationToken.None
        );
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => Temp.Dispose();
}

public class ToolshedTests(FaultyToolshed shed) : IClassFixture<FaultyToolshed>
{
    [Fact]
    public void All_eight_planted_faults_are_found_and_nothing_else()
    {
        var file = JsonElement.Parse(File.ReadAllText(shed.Temp["out/findings.json"]));
        var findings = file.GetProperty("findings").EnumerateArray().ToList();

        Assert.Equal(1, file.GetProperty("format_version").GetInt32());
        Assert.Equal(
            [
                "high uncaught_error",
                "high double_submit",
                "high markup_input",
                "medium broken_image",
                "medium failed_request",
                "medium dead_control",
                "medium empty_input",
                "medium negative_input",
            ],
            findings.Select(finding => $"{finding.GetProperty("severity")} {finding.GetProperty("kind")}")
        );
        Assert.All(findings, finding => Assert.True(File.Exists(shed.Temp[$"out/{finding.GetProperty("screenshot")}"])));
        var prompt = findings[0].GetProperty("prompt").GetString();
        Assert.Contains("2. Click the button \"My loans\".", prompt, StringComparison.Ordinal);
        Assert.Contains("showLoans (/shed.js:17:", prompt, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_clean_original_has_no_finding_and_is_never_signed_out_of()
    {
        var report = await Walks.ReportAsync(Repository.PathOf("samples/toolshed/original"));

        Assert.Empty(report.Findings);
        Assert.Empty(report.Warnings);
        Assert.Equal((StopReason.Exhausted, 6), (report.Ending, report.States.Count));
        Assert.Equal([new AvoidedControl("button \"Sign out\"", AvoidedControl.Destructive)], report.Avoided);
    }

    [Fact]
    public async Task One_fork_at_a_time_on_another_port_gives_the_same_report()
    {
        var again = await Walks.ReportAsync(shed.Folder, Walks.Small with { ParallelMoves = 1 });

        Assert.Equal(Json.Format(shed.Report with { Recordings = [] }), Json.Format(again));
    }

    [Fact]
    public async Task Each_findings_screenplay_replays_and_shows_its_fault()
    {
        await using var site = await Site.OpenAsync(shed.Folder, CancellationToken.None);
        await Task.WhenAll(
            shed.Report.Findings.Select(async finding =>
            {
                var script = ScreenplayReader.Load(shed.Temp[$"out/{finding.Screenplay}"]);
                await using var session = await BrowserSession.OpenAsync(
                    Engine.Browsers,
                    new SessionOptions(script.Metadata.Environment!),
                    CancellationToken.None
                );
                var steps = await new Replayer(session, new ReplayOptions(new UrlMap(site.Url, null)))
                    .PlayAsync(script.Steps, CancellationToken.None)
                    .ToListAsync();
                var wishes = await session.Page.EvaluateAsync<string[]>(
                    "[...document.querySelectorAll('#wish-list li')].slice(1).map(item => item.innerHTML)"
                );
                var failed = steps[^2].Events.FailedRequests.Select(request => new Uri(request.Url).AbsolutePath);

                Assert.All(steps, step => Assert.Equal(StepStatus.Completed, step.Status));
                Assert.True(
                    finding.Kind switch
                    {
                        FaultKind.UncaughtError => steps[^2]
                            .Events.ConsoleErrors.Any(error => error.Contains("reading 'map'", StringComparison.Ordinal)),
                        FaultKind.BrokenImage => failed.Contains("/images/stepladder.svg"),
                        FaultKind.FailedRequest => failed.Contains("/data/hours.json"),
                        FaultKind.DeadControl => await session.Page.EvaluateAsync<bool>(
                            "document.activeElement.id === 'show-rules' && rules.hidden"
                        ),
                        FaultKind.EmptyInput => wishes is ["1 × "],
                        FaultKind.NegativeInput => wishes is ["-5 × Sample text"],
                        FaultKind.MarkupInput => wishes is ["2 × <u title=\"typed\">Sample</u>"],
                        _ => wishes is ["2 × Sample text", "2 × Sample text"],
                    },
                    finding.Title
                );
            })
        );
    }

    [Fact]
    public void The_recording_asserts_each_state_once_in_few_steps()
    {
        var tour = Assert.Single(shed.Report.Recordings);

        Assert.Equal(shed.Report.States.Select(state => state.Id), tour.States.Order());
        Assert.Equal(
            tour.States.Count,
            Recording.Load(Assert.Single(RecordingLocation.FindAll(shed.Temp["out"]))).Assertions.Count
        );
        Assert.InRange(tour.Steps, tour.States.Count, tour.States.Count + 1);
    }

    [Fact]
    public async Task The_page_opens_from_disk_obeys_the_keyboard_fits_a_phone_and_keeps_text_as_text()
    {
        const string Markup = "</script><img src=x>/* state-tree.css */";
        var report = shed.Report with { States = [shed.Report.States[0] with { Title = Markup }, .. shed.Report.States.Skip(1)] };
        new ExplorationFolder(shed.Temp.CopyFrom(shed.Temp["out"], "copy")).WriteReport(report);
        await using var session = await BrowserSession.OpenAsync(
            Engine.Browsers,
            new SessionOptions(new() { Viewport = new(360, 700) }),
            CancellationToken.None
        );
        var page = session.Page;
        await page.GotoAsync(new Uri(shed.Temp["copy/index.html"]).AbsoluteUri);

        Assert.Equal(Markup, await page.TextContentAsync("#detail h3"));
        await page.FocusAsync("[role=treeitem]");
        await page.Keyboard.PressAsync("ArrowDown");
        Assert.Equal("Wish list", await page.TextContentAsync("#detail h3"));
        Assert.Equal(
            800,
            await page.EvaluateAsync<int>(
                "async () => { const shot = document.querySelector('#detail img'); shot.loading = 'eager'; "
                    + "await shot.decode(); return shot.naturalWidth }"
            )
        );
        var counts = await page.EvaluateAsync<int[]>(
            "[...['[role=treeitem]', '.finding', 'u'].map(selector => document.querySelectorAll(selector).length), "
                + "document.documentElement.scrollWidth]"
        );
        Assert.Equal([4, 8, 0, 360], counts);
        var events = session.Log.Drain();
        Assert.Empty(events.ConsoleErrors);
        Assert.Empty(events.FailedRequests);
    }

    [Fact]
    public async Task Exploring_again_replaces_its_own_files_and_keeps_the_users()
    {
        var folder = shed.Temp.CopyFrom(shed.Temp["out"], "again");
        var own = shed.Temp.Write("again/recordings/mine/screenplay.json", "{}");
        await using var site = await TestSite.StartAsync("<h1>Nothing here</h1>");
        var walk = await new Explorer(Engine.Browsers, new Uri(site.Url), Walks.Small).WalkAsync(CancellationToken.None);

        var again = new ExplorationFolder(folder);
        again.WriteWalk(ExplorationReport.Of(site.Url, walk, []), walk, Walks.Small.Environment);
        Assert.True(
            File.Exists(again.PathOf($"{ExplorationFolder.TourPath(1)}/screenplay.json")),
            "An interruption here would have lost the earlier tour."
        );
        again.RemoveTours();

        string[] expected =
        [
            Path.Combine(folder, "findings.json"),
            Path.Combine(folder, "index.html"),
            own,
            Path.Combine(folder, "states/S1.png"),
        ];
        Assert.Equal(expected, Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal));
    }
}
