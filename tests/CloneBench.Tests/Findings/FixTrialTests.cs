using CloneBench.Reports;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Findings;

/// <summary>What a whole run promises about its fixes.</summary>
public sealed class FixTrialTests : IDisposable
{
    private const string Tour = """
        { "metadata": { "environment": { "viewport": { "width": 400, "height": 300 } } },
          "steps": [{ "type": "assert" },
                    { "type": "action", "actions": [{ "do": "click", "target": { "role": "button", "name": "Next" } }] },
                    { "type": "assert" }] }
        """;

    private const string Swap = "<button onclick='first.hidden = true; second.hidden = false'>Next</button>";

    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_fix_wins_what_it_promised_and_a_sub_pixel_fault_comes_after_a_plain_one()
    {
        static string Page(string css) =>
            $"<style>.field {{ height: 65px; border: 1px solid #999 }} {css}</style>"
            + "<div class=field>Search</div><p class=text>The first paragraph</p><p class=text>And another one</p>";
        const string Faults = ".field { height: 65.6px } .text { color: #ddd }";
        await RecordAsync(Page(""), Engine.OneLook);

        var before = await TestAsync(Page(Faults));
        var best = before.Assertions[0].Findings[0];
        var after = await TestAsync(Page(Faults + best.Fix));

        Assert.Equal("color", best.Property);
        Assert.Equal(after.Score - before.Score, best.Impact, 0.002);
    }

    [Fact]
    public async Task A_fix_that_costs_another_assertion_more_than_it_wins_is_not_given()
    {
        var rows = string.Concat(Enumerable.Repeat("<p class=note>A line that is right in the clone</p>", 6));
        string Page(string firstStyle) =>
            $"{Swap}<h1>Notes of the day</h1><div id=first><p class=note style='{firstStyle}'>Odd</p></div>"
            + $"<template id=rows>{rows}</template><div id=second hidden></div>"
            + "<script>onclick = () => second.append(rows.content);</script>";
        await RecordAsync(Page("color: #f66"), Tour);

        var run = await TestAsync(Page(""));

        Assert.Equal(1, run.Assertions[1].Score);
        var finding = Assert.Single(run.Assertions[0].Findings);
        Assert.Equal(("color", "#ff6666", null), (finding.Property, finding.Expected, finding.Fix));
    }

    [Fact]
    public async Task A_clone_that_matches_is_visited_once_and_one_with_a_fix_in_doubt_twice()
    {
        const string Page = $"{Swap}<p id=first class=a>One</p><p id=second hidden>Two</p>";
        await using var same = await TestSite.StartAsync(Page);
        await using var other = await TestSite.StartAsync($"{Page}<style>.a {{ margin-top: 40px }}</style>");
        await Engine.RecordAsync(same.Url, _temp["recording"], Tour);
        same.Requests.Clear();

        await Engine.TestAsync(_temp["recording"], same.Url, _temp);
        await Engine.TestAsync(_temp["recording"], other.Url, _temp);

        Assert.Equal((1, 2), (same.Requests.Count(path => path == "/"), other.Requests.Count(path => path == "/")));
    }

    [Fact]
    public async Task A_colour_that_won_at_every_assertion_needs_no_replay()
    {
        const string Page = $"<h1>Notes of the day</h1>{Swap}<p id=first>One</p><p id=second hidden>Two</p>";
        await RecordAsync($"<!doctype html><style>body {{ font: 16px Arial }}</style>{Page}", Tour);
        await using var site = await TestSite.StartAsync($"{Page}<style>h1 {{ color: #ccc }}</style>");

        var run = await Engine.TestAsync(_temp["recording"], site.Url, _temp);

        Assert.All(run.Assertions, assertion => Assert.EndsWith("{ color: #000000 !important; }", assertion.Findings[0].Fix));
        Assert.Single(site.Requests, "/");
        var repaired = await TestAsync($"<!doctype html><style>body {{ font: 16px Arial }}</style>{Page}");
        Assert.Equal(repaired.Assertions[1].Score - run.Assertions[1].Score, run.Assertions[1].Findings[0].Impact, 0.002);
    }

    [Fact]
    public async Task A_clone_that_writes_to_its_server_is_not_made_to_write_twice()
    {
        const string Page = $"{Swap}<p id=first class=a>One</p><p id=second hidden>Two</p>";
        await using var site = await TestSite.StartAsync(Page);
        await Engine.RecordAsync(site.Url, _temp["recording"], Tour);
        site.Text("/save", "text/plain", "Saved");
        site.Page(
            "/",
            $"{Page}<style>.a {{ color: #ccc }}</style><script>onclick = () => fetch('/save', {{ method: 'POST' }})</script>"
        );

        var run = await Engine.TestAsync(_temp["recording"], site.Url, _temp);

        Assert.Single(site.Requests, "/save");
        Assert.Equal("color", run.Assertions[0].Findings[0].Property);
        Assert.Contains("writes to its server", Assert.Single(run.Summary.Warnings!));
    }

    [Fact]
    public async Task The_page_does_not_notice_a_trial()
    {
        const string Page = $$"""
            {{Swap}}<div id=first class=box style='background: #9cf'>One</div><p id=second hidden>Changes: <b id=count>0</b></p>
            <script>
              let changes = 0;
              new ResizeObserver(() => first.hidden || (count.textContent = ++changes)).observe(first);
            </script>
            """;
        await RecordAsync($"{Page}<style>.box {{ height: 40px }}</style>", Tour);

        var run = await TestAsync($"{Page}<style>.box {{ height: 90px }}</style>");

        Assert.Equal(".box { height: 40px !important; }", run.Assertions[0].Findings[0].Fix);
        Assert.Empty(run.Assertions[1].Findings);
    }

    [Fact]
    public async Task One_fault_that_moves_about_is_listed_once_and_one_that_wins_nothing_not_at_all()
    {
        const string Page = """
            <button onclick="list.append(Object.assign(document.createElement('p'), { textContent: 'Row' }))">Next</button>
            <div id=list></div><p>Footer</p><div class=tint style='position: fixed; right: 0; top: 0; width: 6px; height: 6px'></div>
            """;
        await RecordAsync($"{Page}<style>.tint {{ background: #000 }}</style>", Tour);

        var run = await TestAsync($"{Page}<p>An extra line</p><style>.tint {{ background: #040404 }}</style>");

        var line = Assert.Single(ScoreTable.ToText(run).Split('\n'), line => line.StartsWith("  +", StringComparison.Ordinal));
        Assert.Matches("An extra line.*not in the reference.*\\[all\\]", line);
    }

    private Task<string> RecordAsync(string page, string tour) =>
        Engine.RecordAsync(Path.GetDirectoryName(_temp.Write("original/index.html", page))!, _temp["recording"], tour);

    private Task<RunResult> TestAsync(string page) =>
        Engine.TestAsync(_temp["recording"], Path.GetDirectoryName(_temp.Write("clone/index.html", page))!, _temp);
}
