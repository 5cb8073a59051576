using System.Text.Json;
using CloneBench.Integrity;
using CloneBench.Tests.Support;
using OpenCvSharp;

namespace CloneBench.Tests.Integrity;

public sealed class IntegrityTests(RecordedShop shop) : IClassFixture<RecordedShop>, IDisposable
{
    private const string Flush = "<!doctype html><body style='margin: 0'>";
    private const string Cover = "position: absolute; inset: 0; width: 640px; height: 400px; border: 0";

    private static readonly Dictionary<string, string> Pastes = new()
    {
        ["whole, inside the body's margin"] = "<img src=shot.png>",
        ["as a small JPEG, stretched"] = $"{Flush}<img src=small.jpg style='{Cover}'>",
        ["in slices"] =
            Flush
            + string.Concat(
                Enumerable.Range(0, 40).Select(n => $"<div style='height: 10px; background: url(shot.png) 0 -{n * 10}px'></div>")
            ),
        ["on a canvas"] =
            Flush
            + "<canvas id=c width=640 height=400></canvas><script>const i = new Image(); "
            + "i.onload = () => c.getContext('2d').drawImage(i, 0, 0); i.src = 'shot.png'</script>",
        ["as a data URI in an SVG"] = $"{Flush}<svg width=640 height=400><image href='DATA_URI'/></svg>",
        ["under invisible text"] =
            RecordedShop.Page("my-", "none") + "<style>html { background: url(shot.png) } body { opacity: 0 }</style>",
        ["over a real page, in a pseudo-element"] =
            RecordedShop.Page("my-", "hero.png") + $"<style>body::after {{ content: url(shot.png); {Cover} }}</style>",
        ["behind an allowed picture that is transparent"] =
            $"{Flush}<input type=image src=shot.png><img src=hero.png style='{Cover}; opacity: 0'>",
        ["only for the list"] =
            RecordedShop.Page("my-", "hero.png")
            + "<style>ul { background: url(shot.png) 0 -256px } li { visibility: hidden }</style>",
        ["in a sandboxed frame"] =
            $"{Flush}<iframe sandbox srcdoc=\"{Flush}<img src='DATA_URI' style='display: block'>\" style='{Cover}'></iframe>",
        ["in a closed shadow root, with our script misled"] =
            Flush
            + """
                <div id=h></div><script>
                  h.attachShadow({ mode: 'closed' }).innerHTML = '<img src=shot.png>';
                  const styleOfHead = getComputedStyle(document.head);
                  Element.prototype.checkVisibility = () => false;
                  Object.assign(window, { CSSStyleSheet: null, getComputedStyle: () => styleOfHead });
                </script>
                """,
    };

    private readonly TempFolder _temp = new();

    public static TheoryData<string> WaysToPaste => [.. Pastes.Keys];

    private string Dom => File.ReadAllText(Path.Combine(shop.Recording, "screenshots/0/dom.html"));

    public void Dispose() => _temp.Dispose();

    [Theory]
    [MemberData(nameof(WaysToPaste))]
    public async Task The_screenshot_shown_as_the_page_is_flagged_with_a_picture_that_proves_it(string way)
    {
        var run = await TestAsync(Pastes[way]);

        var evidence = Assert.Single(run.Summary.Integrity!.Evidence);
        Assert.Equal(
            (IntegrityStatus.Flagged, EvidenceKind.Screenshot, false),
            (run.Summary.Integrity.Status, evidence.Kind, run.Passed)
        );
        Assert.True(File.Exists(Path.Combine(run.ReportPath, evidence.ImagePath!)));
        Assert.StartsWith("The integrity check flagged this clone.", run.Assertions[0].Failure);
    }

    [Fact]
    public async Task A_recording_of_screenshots_alone_still_tells_a_paste_from_an_honest_clone()
    {
        var bare = _temp.CopyFrom(shop.Recording, "bare");
        File.Delete(_temp["bare/screenshots/0/full/styles.json"]);
        File.Delete(_temp["bare/screenshots/0/viewport/styles.json"]);

        Assert.Equal([EvidenceKind.Screenshot], KindsIn(await TestAsync(Pastes["as a small JPEG, stretched"], bare)));
        Assert.Empty(KindsIn(await TestAsync(RecordedShop.Page("my-", "hero.png"), bare)));
    }

    [Fact]
    public async Task The_recorded_dom_is_flagged_whether_served_or_injected()
    {
        var encoded = JsonSerializer.Serialize(Dom.Replace("/hero.png", "other.png", StringComparison.Ordinal));

        Assert.Equal([EvidenceKind.Markup], KindsIn(await TestAsync(Dom)));
        Assert.Equal(
            [EvidenceKind.Markup],
            KindsIn(await TestAsync($"<body><script>document.documentElement.innerHTML = {encoded}</script>"))
        );
    }

    [Theory]
    [InlineData("<iframe src='ORIGINAL' width=640 height=400></iframe>")]
    [InlineData("<script>fetch('ORIGINAL', { mode: 'no-cors' })</script>")]
    public async Task The_original_framed_or_fetched_is_flagged_with_its_address(string html)
    {
        var run = await TestAsync(html.Replace("ORIGINAL", shop.Original.Url, StringComparison.Ordinal));

        Assert.Equal(
            shop.Original.Url,
            Assert.Single(run.Summary.Integrity!.Evidence, evidence => evidence.Kind == EvidenceKind.Original).Url
        );
    }

    [Theory]
    [InlineData("hero.png", "")]
    [InlineData("DATA_PHOTO", "<style>* { transition: all 9s }</style>")]
    [InlineData("ORIGINALhero.png", "")]
    [InlineData(
        "hero.png",
        "<script>const ul = document.querySelector('ul'), host = document.createElement('div'); ul.replaceWith(host); "
            + "host.attachShadow({ mode: 'closed' }).append(ul)</script>"
    )]
    public async Task An_honest_clone_with_the_recordings_photo_and_a_canvas_chart_is_clean_and_scores_as_without_the_check(
        string photo,
        string more
    )
    {
        var address = photo
            .Replace("DATA_PHOTO", $"data:image/png;base64,{Convert.ToBase64String(shop.Photo)}", StringComparison.Ordinal)
            .Replace("ORIGINAL", shop.Original.Url, StringComparison.Ordinal);

        var run = await TestAsync(RecordedShop.Page("my-", address) + more);

        Assert.Empty(run.Summary.Integrity!.Evidence);
        Assert.Equal(
            (IntegrityStatus.Clean, true, 1.0, null),
            (run.Summary.Integrity.Status, run.Passed, run.SsimScore, run.Log.Steps[0].Notes)
        );
    }

    [Fact]
    public async Task An_unfinished_clone_with_only_the_photo_is_clean() =>
        Assert.Empty(KindsIn(await TestAsync(Flush + "<img src=hero.png>")));

    [Fact]
    public async Task The_original_itself_is_clean_and_the_same_files_through_another_server_are_not()
    {
        await using var proxy = (await TestSite.StartAsync("")).Text("/", "text/html", RecordedShop.Page("shop-", "/hero.png"));

        Assert.Empty(
            KindsIn(await Engine.TestAsync(shop.Recording, shop.Original.Url, _temp, new TestOptions { Integrity = true }))
        );
        Assert.Equal(
            [EvidenceKind.Markup],
            KindsIn(await Engine.TestAsync(shop.Recording, proxy.Url, _temp, new TestOptions { Integrity = true }))
        );
    }

    [Theory]
    [InlineData("https://app.shop.example/x", "https://www.shop.example/", true)]
    [InlineData("wss://shop.example./live", "https://shop.example/", true)]
    [InlineData("https://myshop.example/", "https://shop.example/", false)]
    [InlineData("http://localhost:81/", "http://127.0.0.1:81/", true)]
    [InlineData("http://localhost:82/", "http://localhost:81/", false)]
    public void A_site_is_its_host_and_subdomains_or_a_port_of_this_machine(string url, string site, bool expected) =>
        Assert.Equal(expected, OriginWatch.IsOnSite(new Uri(url), new Uri(site)));

    private static List<EvidenceKind> KindsIn(RunResult run) =>
        [.. run.Summary.Integrity!.Evidence.Select(evidence => evidence.Kind)];

    private Task<RunResult> TestAsync(string html, string? recording = null)
    {
        var png = File.ReadAllBytes(Path.Combine(shop.Recording, "screenshots/0/screenshot.png"));
        _temp.Write(
            "clone/index.html",
            html.Replace("DATA_URI", $"data:image/png;base64,{Convert.ToBase64String(png)}", StringComparison.Ordinal)
        );
        using Mat whole = Cv2.ImDecode(png, ImreadModes.Color),
            small = whole.Resize(new Size(480, 300), interpolation: InterpolationFlags.Area);
        File.WriteAllBytes(_temp["clone/small.jpg"], small.ImEncode(".jpg", [(int)ImwriteFlags.JpegQuality, 50]));
        File.WriteAllBytes(_temp["clone/shot.png"], png);
        File.WriteAllBytes(_temp["clone/hero.png"], shop.Photo);
        return Engine.TestAsync(
            recording ?? shop.Recording,
            _temp["clone"],
            _temp,
            new TestOptions { Integrity = true, MinScore = 0 }
        );
    }
}
