using CloneBench.Common;
using CloneBench.Replay;
using CloneBench.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace CloneBench.Tests.Recorder;

/// <summary>A page with a counter, a timestamp and an advert that its server changes at every visit, recorded once.</summary>
public sealed class NewsPage : IAsyncLifetime
{
    private int _visits;

    internal TempFolder Temp { get; } = new();

    internal TestSite Site { get; private set; } = null!;

    internal Recorded Recorded { get; private set; } = null!;

    /// <summary>The first three visits differ in one digit of each number, and later ones in length too.</summary>
    public static string Html(int visit, string css = "") =>
        $$"""
            <!doctype html><style>body { font: 16px Arial; margin: 20px } header { display: flex; gap: 10px } {{css}}</style>
            <header><b id=count style="background: #fc0; padding: 4px">{{(
                visit < 4 ? 10 + visit : 9876
            )}}</b><span>readers</span><h3 style="margin: 0 0 0 auto">The Bugle</h3></header>
            <p>Updated <time>{{(visit < 4 ? "Monday" : "Wednesday")}} 10:0{{visit % 10}}</time> by the desk</p>
            <p id=story style="margin-top: 40px">A steady story that never changes.</p>
            <img id=advert width=200 height=100 style="position: absolute; left: 20px; top: 200px" src="data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 200 100'><path d='M0 0h200v100H0' fill='teal'/><circle cx='{{20
                + visit * 31 % 160}}' cy='50' r='9'/></svg>">
            <div id=slot style="position: absolute; left: 400px; top: 200px; width: 120px; height: 80px; background: hsl({{visit
                * 70}} 80% 50%)"></div>
            """;

    public async Task InitializeAsync()
    {
        Site = (await TestSite.StartAsync("")).Route("/", http =>
        {
            http.Response.ContentType = "text/html";
            return http.Response.WriteAsync(Html(Interlocked.Increment(ref _visits)));
        });
        Recorded = await Recorded.FromAsync(
            Site.Url,
            Temp["r"],
            """{ "type": "assert", "mask": ["#slot"] }""",
            new() { Revisit = true }
        );
    }

    public async Task DisposeAsync()
    {
        await Site.DisposeAsync();
        Temp.Dispose();
    }
}

public class DynamicContentTests(NewsPage news) : IClassFixture<NewsPage>
{
    [Fact]
    public void What_varies_is_stored_as_whole_elements_and_nothing_else_is()
    {
        var regions = news.Recorded.Assertions[0].DynamicRegions!;

        Assert.Equal(
            ["#count Text", "time Text", "#advert Box"],
            regions.Select(region => $"{region.Label} {region.Holds?.Kind}")
        );
        Assert.Equal(new Box(16, 196, 208, 108), regions[2].Box);
        Assert.All(regions, region => Assert.Equal(0, region.Box!.Value.Intersect(new Box(20, 115, 600, 30)).Area));
        Assert.True(regions[0].Box!.Value.Right < 300, "The title at the right of the header does not vary.");
    }

    [Fact]
    public async Task The_site_passes_strictly_although_its_text_has_grown_and_a_change_elsewhere_is_still_seen()
    {
        await using var clone = await TestSite.StartAsync(NewsPage.Html(7, "#story { color: red }"));

        var same = await Engine.TestAsync(news.Recorded.Folder, news.Site.Url, news.Temp, new() { Strict = true });
        var changed = await Engine.TestAsync(news.Recorded.Folder, clone.Url, news.Temp, new() { Strict = true });

        Assert.True(same.Passed, same.FailureReason);
        Assert.True(same.SsimScore < 1);
        Assert.False(changed.Passed);
    }

    [Theory]
    [InlineData(
        "#advert, #count { visibility: hidden }",
        "The text that varies at (24, 24) is missing.|The element that varies at (20, 200) is missing."
    )]
    [InlineData(
        "#advert { width: 150px } #slot { background: none !important }",
        "The element that varies at (400, 200) is missing.|The element that varies at (20, 200) is resized: it is 150×100, "
            + "not 200×100."
    )]
    [InlineData("time { font-size: 10px }", "is resized: its line is 11 px high, not 17.")]
    public async Task An_element_that_is_missing_or_resized_in_an_ignored_region_is_a_fault(string css, string faults)
    {
        await using var visit = await Visit.ToPageAsync(NewsPage.Html(5, css));
        var replayer = new Replayer(visit.Session, new ReplayOptions(new UrlMap(new Uri(await OpenAsync(visit)), null)));

        var played = await replayer.PlayAsync(0, news.Recorded.Assertions[0], CancellationToken.None);

        var found = played.Step.IgnoredRegions.Select(region => region.Fault).OfType<string>().ToList();
        Assert.Equal(faults.Split('|').Length, found.Count);
        Assert.EndsWith(faults, string.Join('|', found));
    }

    [Fact]
    public async Task A_site_that_the_first_visit_changed_is_recorded_with_a_note_that_names_the_way_out()
    {
        await using var site = await TestSite.StartAsync("<button onclick=\"fetch('/delete')\">Delete</button>");
        site.Route("/delete", _ =>
        {
            site.Page("/", "Nothing is left.");
            return Task.CompletedTask;
        });

        var recorded = await Recorded.FromAsync(
            site.Url,
            news.Temp["changed"],
            """{ "type": "assert", "actions": [{ "do": "click", "target": { "text": "Delete" } }] }""",
            new() { Revisit = true }
        );

        Assert.Null(Assert.Single(recorded.Assertions).DynamicRegions);
        Assert.Matches("^Warning: step 1 failed on the second visit.*--once", recorded.Notes[^1]);
    }

    private static async Task<string> OpenAsync(Visit visit)
    {
        await visit.DoAsync("""{ "do": "goto", "url": "/" }""");
        return visit.Session.Page.Url;
    }
}
