using CloneBench.Recordings;
using CloneBench.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace CloneBench.Tests.Capture;

/// <summary>In each page the corner turns green when the page has reached the state that a screenshot should show.</summary>
public class SettlingTests
{
    private const string Green = "#00ff00";
    private const string Ready =
        "<body style='margin: 0'><script>const ready = () => document.body.style.background = '#0f0'</script>";

    private static readonly byte[] GreenImage =
        "<svg xmlns='http://www.w3.org/2000/svg' width='99' height='99'><path d='M0 0h99v99H0' fill='#0f0'/></svg>"u8.ToArray();

    [Theory]
    [InlineData("<style>body { animation: in 1.5s forwards } @keyframes in { to { background: #0f0 } }</style>")]
    [InlineData("<style>p { animation: in 0.9s } @keyframes in { to { opacity: 0 } }</style><p onanimationend='ready()'>x</p>")]
    [InlineData(
        "<style>body { animation: pulse 1s infinite } @keyframes pulse { from { background: #0f0 } to { background: "
            + "red } }</style>"
    )]
    [InlineData("<script>setTimeout(ready, 1500)</script>")]
    [InlineData(
        "<p id=n></p><script>const t = Date.now(); (function tick() { n.textContent = Date.now(); "
            + "Date.now() - t < 1600 ? requestAnimationFrame(tick) : ready() })()</script>"
    )]
    [InlineData("<script>for (const t = Date.now(); Date.now() - t < 50; ); ready()</script>")]
    [InlineData("<p id=p aria-busy=true>Loading</p><script>setTimeout(() => { p.ariaBusy = false; ready() }, 7000)</script>")]
    [InlineData(
        "<p id=p aria-busy=true>Loading</p><script>new Worker(URL.createObjectURL(new Blob(['setTimeout(() => "
            + "postMessage(1), 900)']))).onmessage = () => { p.ariaBusy = false; ready() }</script>"
    )]
    [InlineData("<script>ready(); setTimeout(() => document.body.style.background = 'red', 3000)</script>")]
    [InlineData(
        "<script>document.cookie = 'a=1; expires=' + new Date(Date.now() + 60000).toUTCString(); "
            + "if (document.cookie) ready()</script>"
    )]
    [InlineData(
        "<iframe sandbox srcdoc='<p aria-busy=true>No scripts run here'></iframe><script>setTimeout(ready, 300)</script>"
    )]
    public async Task The_capture_shows_the_settled_page(string html)
    {
        await using var visit = await Visit.ToPageAsync(Ready + html);

        Assert.Equal(Green, await visit.ColourAtAsync(600, 390));
    }

    [Theory]
    [InlineData("<style>body { animation: in 30s forwards } @keyframes in { to { background: #0f0 } }</style>")]
    [InlineData("<style>p { animation: in 9s } @keyframes in { to { opacity: 0 } }</style><p onanimationend='ready()'>x</p>")]
    [InlineData(
        "<p id=n></p><script>const t = Date.now(); (function tick() { n.textContent = Date.now(); "
            + "Date.now() - t < 3000 ? requestAnimationFrame(tick) : ready() })()</script>"
    )]
    public async Task The_first_capture_version_runs_long_animations_to_their_end(string html)
    {
        var first = new BrowserEnvironment { Viewport = new(640, 400), CaptureVersion = BrowserEnvironment.FirstCaptureVersion };
        await using var visit = await Visit.ToPageAsync(Ready + html, new(first));

        Assert.Equal(Green, await visit.ColourAtAsync(600, 390));
    }

    [Theory]
    [InlineData("<img src=/slow.svg>")]
    [InlineData("<div style='height: 99px; background: url(/slow.svg)'></div>")]
    [InlineData("<script>setTimeout(() => document.body.innerHTML = '<img src=/slow.svg>', 1700)</script>")]
    [InlineData(
        "<script>fetch('/slow.svg').then((r) => r.text()).then(() => setTimeout(() => fetch('/slow.svg?2').then(ready), "
            + "300))</script>"
    )]
    public async Task The_capture_waits_for_slow_images_and_data(string html)
    {
        await using var site = await TestSite.StartAsync(Ready + html);
        site.Bytes("/slow.svg", "image/svg+xml", GreenImage, delay: TimeSpan.FromMilliseconds(600));
        await using var visit = await Visit.ToAsync(site.Url);

        Assert.Equal(Green, await visit.ColourAtAsync(20, 20));
    }

    [Fact]
    public async Task A_full_page_capture_loads_lazy_images_and_keeps_the_scroll_position()
    {
        await using var site = await TestSite.StartAsync(
            """
            <body style='margin: 0; height: 6000px'>
            <img loading=lazy src=/a.svg width=99 height=99 style='position: absolute; top: 5800px'>
            <img id=b width=99 height=99 style='position: absolute; top: 3000px'>
            <iframe loading=lazy src=/a.svg style='position: absolute; top: 5000px'></iframe>
            <script>new IntersectionObserver(([e]) => { if (e.isIntersecting) b.src = '/a.svg?b' }).observe(b)</script>
            """
        );
        site.Bytes("/a.svg", "image/svg+xml", GreenImage, delay: TimeSpan.FromMilliseconds(200));
        await using var visit = await Visit.ToAsync(site.Url);
        await visit.DoAsync("""{ "do": "scroll", "y": 120 }""");

        using var picture = await visit.PictureAsync(fullPage: true);

        Assert.Equal(6000, picture.Height);
        Assert.All([3050, 5850], y =>
            Assert.Equal(new OpenCvSharp.Vec3b(0, 255, 0), picture.Pixels.At<OpenCvSharp.Vec3b>(y, 50))
        );
        Assert.Equal("120", await visit.ReadAsync("scrollY"));
    }

    [Fact]
    public async Task A_font_an_image_and_a_poll_that_never_end_are_waited_for_once()
    {
        await using var site = await TestSite.StartAsync(
            Ready
                + """
                <style>@font-face { font-family: Late; src: url(/font) } p { font: 300px/1 Late, Arial; margin: 0; color: #0f0 }</style>
                <p>█</p><img src=/image style='position: absolute; top: 3000px'><script>fetch('/poll'); new EventSource('/events')</script>
                """
        );
        site.Hang("/font")
            .Hang("/image")
            .Hang("/poll")
            .Route("/events", async http =>
            {
                http.Response.ContentType = "text/event-stream";
                await http.Response.WriteAsync("data: 1\n\n");
                await Task.Delay(Timeout.Infinite, http.RequestAborted);
            });
        await using var visit = await Visit.ToAsync(site.Url);

        var first = await visit.CaptureAsync();
        var second = await visit.CaptureAsync();

        Assert.Equal(
            ["/font", "/image", "/poll"],
            first.Events.Notes.Where(note => note.Contains("http")).Select(note => note[note.LastIndexOf('/')..^1]).Order()
        );
        Assert.Empty(second.Events.Notes);
        Assert.Equal(Green, await visit.ColourAtAsync(60, 150));
    }

    [Theory]
    [InlineData("setInterval(() => fetch('/poll?' + Date.now()), 100)")]
    [InlineData("(async () => { for (;;) await fetch('/poll').then((answer) => answer.text()) })()")]
    public async Task Polling_does_not_hold_the_capture_up(string script)
    {
        await using var site = await TestSite.StartAsync($"{Ready}<script>{script}; setTimeout(ready, 900)</script>");
        site.Text("/poll", "text/plain", "same");
        await using var visit = await Visit.ToAsync(site.Url);

        Assert.Empty((await visit.CaptureAsync()).Events.Notes);
        Assert.Equal(Green, await visit.ColourAtAsync(5, 5));
    }

    [Theory]
    [InlineData("open")]
    [InlineData("closed")]
    public async Task The_caret_never_shows_even_in_a_shadow_root(string mode)
    {
        await using var visit = await Visit.ToPageAsync(
            $$"""
            <div id=host></div><script>
            const root = host.attachShadow({ mode: '{{mode}}' });
            root.innerHTML = '<input style="font-size: 90px; border: 0; outline: 0; caret-color: red">';
            root.firstChild.focus();
            </script>
            """
        );

        // The caret is drawn afresh after each key.
        await visit.DoAsync("""{ "do": "press", "key": "Home" }""");
        using var picture = await visit.PictureAsync();

        Assert.Equal(OpenCvSharp.Scalar.All(255).Val1, picture.Pixels.Mean().Val1);
    }
}
