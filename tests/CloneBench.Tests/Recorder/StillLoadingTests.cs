using CloneBench.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace CloneBench.Tests.Recorder;

/// <summary>What the recorder makes of visits that differ. Each site's page depends on the number of the visit.</summary>
public sealed class StillLoadingTests : IDisposable
{
    private const string Look = """{ "type": "assert" }""";
    private const string Loading = "<h1 id=card>Loading</h1>";
    private const string Loaded = "<h1 id=card>42 kWh</h1>";

    /// <summary>Its content comes with a request for media, which a capture does not wait for.</summary>
    private const string LoadedLate = $"{Loading}<audio src=/late onerror=\"card.textContent = '42 kWh'\"></audio>";

    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_page_that_is_late_on_the_second_visit_is_not_masked_and_tests_wait_for_it()
    {
        await using var site = await SiteAsync(visit => visit == 1 ? Loaded : LoadedLate);

        var recorded = await RecordAsync(site);
        var run = await Engine.TestAsync(recorded.Folder, site.Url, _temp, new() { Strict = true });

        Assert.Null(recorded.Assertions[0].DynamicRegions);
        Assert.True(run.Passed, run.FailureReason);
    }

    [Fact]
    public async Task A_page_that_was_not_ready_on_the_first_visit_gets_its_reference_from_a_later_one()
    {
        await using var site = await SiteAsync(visit => visit == 1 ? Loading : Loaded);

        var recorded = await RecordAsync(site);
        var run = await Engine.TestAsync(recorded.Folder, site.Url, _temp, new() { Strict = true });

        Assert.Null(recorded.Assertions[0].DynamicRegions);
        Assert.Contains("screenshots/0/dom.html", recorded.FilesWith("42 kWh"));
        Assert.Empty(recorded.FilesWith("Loading"));
        Assert.Contains(recorded.Notes, note => note.StartsWith("Warning: step 1 looked different", StringComparison.Ordinal));
        Assert.True(run.Passed, run.FailureReason);
    }

    [Fact]
    public async Task A_large_mask_is_warned_of_and_demands_nothing_that_the_reference_does_not_show()
    {
        await using var site = await SiteAsync(visit =>
            $"<div style='opacity: {(visit == 2 ? 1 : 0)}'><div style='width: 300px; height: 200px; background: "
            + "grey'></div></div>"
        );

        var recorded = await RecordAsync(site);
        var run = await Engine.TestAsync(recorded.Folder, site.Url, _temp, new() { Strict = true });

        const string Warning = "26% of the screenshot of step 1 varies and is masked";
        Assert.Null(Assert.Single(recorded.Assertions[0].DynamicRegions!).Holds);
        Assert.StartsWith($"Warning: {Warning}", recorded.Notes[^1]);
        Assert.Contains(Warning, File.ReadAllText(Path.Combine(run.ReportPath, "summary.json")));
        Assert.True(run.Passed, run.FailureReason);
    }

    [Fact]
    public async Task A_mask_over_what_the_action_changed_is_warned_of_and_a_step_that_sends_is_played_only_twice()
    {
        await using var site = await SiteAsync(visit =>
            $$"""<button onclick="fetch('/buy', { method: 'POST' }); order.textContent = 'Order {{visit}}'">Buy</button><p id=order>"""
        );

        var recorded = await RecordAsync(
            site,
            """{ "type": "assert", "actions": [{ "do": "click", "target": { "text": "Buy" } }] }"""
        );

        Assert.Matches("^Warning: .* including what the last action changed", recorded.Notes[^1]);
        Assert.Equal(2, site.Requests.Count(path => path == "/buy"));
    }

    private static async Task<TestSite> SiteAsync(Func<int, string> pageAtVisit)
    {
        var visits = 0;
        var site = await TestSite.StartAsync("");
        site.Bytes("/late", "text/plain", [], delay: TimeSpan.FromSeconds(2.5));
        return site.Route("/", http =>
        {
            var visit = http.Request.Headers["Sec-Fetch-Dest"] == "document" ? Interlocked.Increment(ref visits) : visits;
            http.Response.ContentType = "text/html";
            return http.Response.WriteAsync($"<!doctype html>{pageAtVisit(visit)}");
        });
    }

    private Task<Recorded> RecordAsync(TestSite site, string steps = Look) =>
        Recorded.FromAsync(site.Url, _temp["r"], steps, new() { Revisit = true });
}
