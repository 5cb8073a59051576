using CloneBench.Authoring.Design;
using CloneBench.Authoring.Design.Output;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Design;

public sealed class LiveSiteTests : IDisposable
{
    private const string Original = """
        <!doctype html><title>Seeds &amp; soil</title>
        <style>
          body { margin: 0; padding: 24px; background: #fafafa; color: #222222; font: 16px/24px Arial }
          h1 { font-size: 32px; line-height: 40px }
          button { padding: 8px 16px; border: 0; border-radius: 6px; background: #6d28d9; color: #ffffff; font: inherit }
          button:hover { background: #5b21b6 }
          input { padding: 8px; border: 1px solid #cccccc; outline: 0; font: inherit }
          input:focus { border-color: #0e7490 }
          @media (prefers-color-scheme: dark) { body { background: #101010; color: #eeeeee } }
          @media (max-width: 600px) { h1 { font-size: 24px } }
        </style>
        <h1>Seed library</h1><p>Borrow seeds in spring, and bring some back in autumn.</p>
        <form action="/sent"><input aria-label="Plant"> <button>Borrow</button></form>
        """;

    private const string SmallLook =
        """{ "metadata": { "environment": { "viewport": { "width": 640, "height": 400 } } }, "steps": [{ "type": "assert" }] }""";

    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_url_is_recorded_in_three_views_and_its_controls_are_tried_without_sending_anything()
    {
        await using var site = await TestSite.StartAsync(Original);
        using var source = new DesignSource(site.Url, () => Engine.Browsers);

        var design = await source.MeasureAsync(CancellationToken.None);

        Assert.Equal("Seeds & soil", design.Title);
        Assert.Equal(
            ("#6d28d9", "#5b21b6", "#0e7490"),
            (design.Value("color.primary"), design.Value("color.primary-hover"), design.Value("color.focus"))
        );
        Assert.Equal(
            ["Primary button, hover: background-color: #5b21b6", "Input, focus: border: 1px solid #0e7490"],
            design.States()
        );
        Assert.Equal(["color.background #101010", "color.text #eeeeee"], design.Variants[0].Changed());
        Assert.Equal(["type.h1 700 24px/40px"], design.Variants[1].Changed());
        Assert.Contains(
            "@media (prefers-color-scheme: dark) {\n  :root {\n    --color-background: #101010;",
            TokensCss.Write(design)
        );
        Assert.DoesNotContain(site.Requests, request => request.StartsWith("/sent", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_clone_drifts_where_its_values_differ_and_not_where_its_markup_does()
    {
        string Site(string name, string html) => Path.GetDirectoryName(_temp.Write($"{name}/index.html", html))!;
        var recording = await Engine.RecordAsync(Site("original", Original), _temp["recording"], SmallLook);
        var reference = Measured.From(recording);
        var rebuilt = Original.Replace(
            "<h1>Seed library</h1>",
            """<div style="margin: .67em 0; font: bold 32px/40px Arial"><span>Seed library</span></div>"""
        );
        var restyled = rebuilt
            .Replace("#6d28d9", "#7c3aed")
            .Replace("radius: 6px", "radius: 9px")
            .Replace("bold 32px", "bold 30px");

        var faithful = TokenDrift.Between(
            reference,
            await CloneDesign.MeasureAsync(reference, Site("rebuilt", rebuilt), Engine.Browsers, CancellationToken.None)
        );
        var run = await Child
            .CloneBench("design", recording, "-o", _temp["out"], "--against", Site("restyled", restyled))
            .RunAsync();

        Assert.Empty(faithful);
        Assert.Matches(@"color\.primary +#6d28d9 +#7c3aed +button fill", run.Exited(1).StandardOutput);
        Assert.Matches(@"radius\.base +6px +9px", run.StandardOutput);
        Assert.Matches(@"type\.h1 +700 32px/40px +700 30px/40px +heading, such as ""Seed library""", run.StandardOutput);
        Assert.DoesNotContain("color.text", run.StandardOutput);
    }
}
