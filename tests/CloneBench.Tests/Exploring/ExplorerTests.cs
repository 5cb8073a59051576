using CloneBench.Authoring.Exploring;
using CloneBench.Authoring.Llm;
using CloneBench.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace CloneBench.Tests.Exploring;

public class ExplorerTests
{
    private const string Endless = """<h1>Page a</h1><button onclick="document.querySelector('h1').append('a')">Next</button>""";

    [Fact]
    public async Task A_link_that_gives_no_state_is_accounted_for()
    {
        await using var site = await TestSite.StartAsync(
            "<a href=/feed>Feed</a> <a href=/staff>Staff</a> <a href=/about>About</a> <a href=/late>Late</a> <a href=/>Home</a>"
        );
        site.Text("/feed", "application/rss+xml", "<rss><channel><title>News</title></channel></rss>")
            .Route("/staff", http =>
            {
                (http.Response.StatusCode, http.Response.ContentType) = (403, "text/html");
                return http.Response.WriteAsync("Staff only");
            })
            .Page("/about", "<h1>About us</h1>");

        var report = await Walks.ReportAsync(site.Url, Walks.Small with { MaxStates = 2 });

        Assert.Equal(["/", "/about"], report.States.Select(state => state.Page));
        Assert.Equal([new AvoidedControl("/feed", AvoidedControl.NoPage)], report.Avoided);
        Assert.Equal(["Turned away with HTTP 403 in S1: Click the link \"Staff\"."], report.Warnings);
        Assert.Equal(["link \"Late\" to /late"], report.LinksLeft);
    }

    [Fact]
    public async Task Other_pages_come_before_other_orders_of_a_known_page()
    {
        await using var site = await TestSite.StartAsync(
            "<h1></h1><a href=?sort=name>Name</a> <a href=?sort=age>Age</a> <a href=/project>Project</a>"
                + "<script>document.querySelector('h1').append(location.search)</script>"
        );
        site.Page("/project", "<a href=/issues>Issues</a>").Page("/issues", "<h1>Issues</h1>");

        var report = await Walks.ReportAsync(site.Url, Walks.Small with { MaxStates = 3 });

        Assert.Equal(["/", "/project", "/issues"], report.States.Select(state => state.Page));
    }

    [Fact]
    public async Task A_form_with_a_server_is_judged_by_its_requests_and_answers()
    {
        await using var site = await TestSite.StartAsync(
            """
            <form><input name=note aria-label=Note><input name=seats type=number aria-label=Seats><button>Book</button></form><p></p>
            <script>
              onsubmit = async (event) => {
                event.preventDefault();
                const reply = await fetch('/book', { method: 'POST', body: new URLSearchParams(new FormData(event.target)) });
                document.querySelector('p').textContent = await reply.text();
              };
            </script>
            """
        );
        site.Route("/book", async http =>
        {
            var form = await http.Request.ReadFormAsync();
            // The refusal has status 200, no error class and no English word.
            http.Response.StatusCode = form["seats"] == "-5" ? 500 : 200;
            await http.Response.WriteAsync(form["note"] == "" ? "Bitte ausfüllen" : $"Gebucht: {form["note"]}");
        });

        var report = await Walks.ReportAsync(site.Url);

        Assert.Empty(report.Warnings);
        Assert.Equal(
            [FaultKind.NegativeInput, FaultKind.DoubleSubmit, FaultKind.LongInput],
            report.Findings.Select(finding => finding.Kind)
        );
        Assert.Equal("POST /book was answered with HTTP 500.", report.Findings[0].Evidence[0]);
        Assert.Equal("A double click made 2 requests to POST /book, and a single click 1.", report.Findings[1].Evidence[0]);
    }

    [Fact]
    public async Task Pages_that_differ_in_numbers_are_one_state_and_a_failing_page_is_a_finding()
    {
        await using var site = await TestSite.StartAsync(
            """
            <a href=/orders/1>Order 1</a> <a href=/orders/2>Order 2</a> <a href=/latest>Latest</a> <a href=/stats>Statistics</a>
            <button onclick="navigator.clipboard.writeText('x').catch(() => {})">Copy</button>
            """
        );
        site.Page("/orders/1", "<h1>Order 1</h1><p>3 items")
            .Page("/latest", "<h1>Order 17</h1><p>12 items")
            .Route("/stats", http =>
            {
                http.Response.StatusCode = 503;
                return http.Response.WriteAsync("Down");
            });

        var report = await Walks.ReportAsync(site.Url);

        Assert.Equal(["/", "/orders/1"], report.States.Select(state => state.Page));
        var finding = Assert.Single(report.Findings);
        Assert.Equal(
            (FaultKind.ServerError, Severity.High, "GET /stats fails with HTTP 503"),
            (finding.Kind, finding.Severity, finding.Title)
        );
    }

    [Fact]
    public async Task A_site_without_end_is_left_at_the_limit_of_states_or_of_time()
    {
        await using var site = await TestSite.StartAsync(Endless);

        var counted = await Walks.ReportAsync(site.Url, Walks.Small with { MaxStates = 3 });
        var timed = await Walks.ReportAsync(site.Url, Walks.Small with { Budget = TimeSpan.FromMilliseconds(1) });

        Assert.Equal(["Page a", "Page aa", "Page aaa"], counted.States.Select(state => state.Title));
        Assert.Equal((StopReason.MaxStates, 1), (counted.Ending, counted.MovesLeft));
        Assert.Equal((StopReason.Budget, 1), (timed.Ending, timed.States.Count));
    }

    [Fact]
    public async Task A_tour_ends_before_a_short_cut_that_leads_to_another_state()
    {
        // Closing the first dialog seems to lead back to the start, but the second then never opens.
        await using var site = await TestSite.StartAsync(
            """
            <button onclick="one.showModal()">First</button> <button onclick="window.seen || two.showModal()">Second</button>
            <dialog id=one><h2>One</h2><button onclick="seen = true; one.close()">Close</button></dialog><dialog id=two><h2>Two</h2></dialog>
            """
        );
        var walk = await new Explorer(Engine.Browsers, new Uri(site.Url), Walks.Small).WalkAsync(CancellationToken.None);

        var tours = await Exploration.PlanToursAsync(walk, Walks.Small, Engine.Browsers, CancellationToken.None);

        Assert.Equal(["S1 S2", "S3"], tours.Select(tour => string.Join(' ', tour.Covers.Select(state => state.Id))));
    }

    [Fact]
    public async Task Controls_in_a_frame_and_a_shadow_root_are_tried_too()
    {
        await using var site = await TestSite.StartAsync("<h1>Outside</h1><iframe src=/inside width=500></iframe>");
        site.Page(
            "/inside",
            """
            <div><input type=email aria-label=Email><button>Join</button></div>
            <p><template shadowrootmode=open><button onclick="missing()">Share</button></template></p>
            """
        );

        var report = await Walks.ReportAsync(site.Url);

        Assert.Equal(
            ["Uncaught ReferenceError: missing is not defined", "The button \"Join\" does nothing"],
            report.Findings.Select(finding => finding.Title)
        );
    }

    [Fact]
    public async Task A_page_that_reloads_without_end_is_a_finding()
    {
        await using var site = await TestSite.StartAsync("<a href=/loop>News</a>");
        site.Page("/loop", "<script>location.reload()</script>");

        var finding = Assert.Single((await Walks.ReportAsync(site.Url)).Findings);

        Assert.Equal((FaultKind.Unresponsive, "/loop reloads or redirects without end."), (finding.Kind, finding.Evidence[0]));
    }

    [Fact]
    public async Task A_logged_in_tour_that_types_a_password_needs_no_variable()
    {
        using var temp = new TempFolder();
        await using var site = await TestSite.StartAsync(
            """
            <form hidden onsubmit="this.outerHTML = '<h1>Unlocked</h1>'; return false"><input type=password aria-label=Password></form>
            <script>document.forms[0].hidden = document.cookie !== 'member=yes'</script>
            """
        );
        var login = temp.Write(
            "login.json",
            $$"""{ "cookies": [{ "name": "member", "value": "yes", "url": "{{site.Url}}" }] }"""
        );

        var report = await Exploration.RunAsync(
            site.Url,
            temp["out"],
            Walks.Small with
            {
                StorageState = login,
                MaxStates = 2,
            },
            Engine.Browsers,
            CancellationToken.None
        );
        var run = await Engine.TestAsync(temp["out/recordings/tour-01"], site.Url, temp, new() { StorageState = login });

        Assert.Equal("Unlocked", report.States[1].Title);
        Assert.Equal([true, true], run.Assertions.Select(assertion => assertion.Passed));
    }

    [Fact]
    public async Task The_models_proposals_are_tried_unless_they_break_the_rules()
    {
        await using var site = await TestSite.StartAsync(
            """
            <button style="position: fixed; left: 200px; top: 200px" onclick="fetch('/pressed')">Log out</button>
            <script>onkeydown = ({ key }) => key === '?' && document.body.insertAdjacentHTML('beforeend', '<h1>Shortcuts</h1>')</script>
            """
        );
        await using var model = await ScriptedModel.StartAsync(
            ScriptedModel.Says(
                """
                { "proposals": [
                  { "description": "Press the button.", "actions": [{ "do": "click", "control": null, "x": 210, "y": 210, "value": null, "key": null }] },
                  { "description": "Open a page.", "actions": [{ "do": "goto", "control": null, "x": null, "y": null, "value": "/pressed", "key": null }] },
                  { "description": "Ask for help.", "actions": [{ "do": "press", "control": null, "x": null, "y": null, "value": null, "key": "?" }] }
                ] }
                """
            ),
            ScriptedModel.Says("Not JSON.")
        );

        var report = await Walks.ReportAsync(site.Url, Walks.Small with { Model = new ModelClient(model.Endpoint) });

        Assert.Equal(
            ("Shortcuts", "Ask for help.", true),
            (report.States[1].Title, report.States[1].Step, report.States[1].ProposedByModel)
        );
        Assert.DoesNotContain("/pressed", site.Requests);
        Assert.Collection(
            report.Warnings,
            warning => Assert.EndsWith("it points at a control that is left alone.", warning, StringComparison.Ordinal),
            warning => Assert.Contains("is not allowed", warning, StringComparison.Ordinal),
            warning => Assert.StartsWith("No proposals for S2", warning, StringComparison.Ordinal)
        );
        Assert.True(
            model.Requests.First().GetProperty("response_format").GetProperty("json_schema").GetProperty("strict").GetBoolean()
        );
        Assert.Single(ScriptedModel.Parts(model.Requests.First(), "image_url"));
    }

    [Theory]
    [InlineData("index.html", "<h1>Mine</h1>", "would be overwritten")]
    [InlineData(
        "findings.json",
        """{ "format_version": 2, "moves_tried": 1 }""",
        "format version 2 is newer than this CloneBench reads (1)."
    )]
    public void A_folder_with_files_that_are_not_ours_to_replace_is_refused(string name, string text, string reason)
    {
        using var temp = new TempFolder();
        temp.Write(name, text);

        Assert.Contains(
            reason,
            Assert.Throws<CloneBenchException>(() => new ExplorationFolder(temp.Root)).Message,
            StringComparison.Ordinal
        );
    }
}
