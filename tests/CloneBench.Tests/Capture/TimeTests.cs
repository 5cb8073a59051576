using CloneBench.Browsing;
using CloneBench.Recordings;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Capture;

/// <summary>A screenshot shows the page as it is 1.75 s after the action. Here, a click on Save shows a green toast.</summary>
public class TimeTests
{
    private const string Green = "#00ff00";
    private const string ClickSave = """{ "do": "click", "target": { "text": "Save" } }""";

    private const string Page = """
        <style>
        #toast { position: fixed; right: 0; bottom: 0; width: 200px; height: 100px; background: #0f0 }
        @keyframes shrink { from { width: 200px } to { width: 0 } } @keyframes fade { to { opacity: 0 } }
        </style>
        <button onclick='toast.hidden = false; save()'>Save</button><p id=beside></p><div id=toast hidden>Saved<p id=bar></div>
        <script>const hide = () => toast.remove()</script>
        """;

    [Theory]
    [InlineData("bar.style.animation = 'shrink 3s'; bar.onanimationend = hide")]
    [InlineData("toast.style.animation = 'fade 0.3s 2.5s forwards'")]
    [InlineData("toast.offsetWidth; toast.style.transition = 'opacity 0.2s 3s'; toast.style.opacity = 0")]
    [InlineData("bar.animate({ width: 0 }, 4000).finished.then(hide)")]
    [InlineData("setTimeout(hide, 2000); setInterval(() => beside.textContent = Date.now(), 100)")]
    [InlineData(
        "const end = Date.now() + 3000; (function tick() { bar.textContent = end - Date.now(); Date.now() < end ? "
            + "requestAnimationFrame(tick) : hide() })()"
    )]
    [InlineData(
        "setTimeout(hide, 3000); beside.textContent = 'Loading'; beside.ariaBusy = true; setTimeout(() => "
            + "beside.ariaBusy = false, 6000)"
    )]
    public async Task A_toast_is_in_the_screenshot_whatever_counts_it_down_or_moves_beside_it(string script)
    {
        await using var visit = await SaveAsync(script);

        Assert.Equal(Green, await visit.ColourAtAsync(630, 390));
    }

    [Fact]
    public async Task A_countdown_does_not_run_while_a_slow_request_is_waited_for()
    {
        await using var site = await TestSite.StartAsync(
            Page
                + "<script>function save() { bar.style.animation = 'shrink 1.9s'; bar.onanimationend = hide; "
                + "fetch('/slow') }</script>"
        );
        site.Bytes("/slow", "text/plain", [], delay: TimeSpan.FromSeconds(2.2));
        await using var visit = await Visit.ToAsync(site.Url);
        await visit.DoAsync(ClickSave);

        Assert.Equal(Green, await visit.ColourAtAsync(630, 390));
    }

    [Fact]
    public async Task A_countdown_stands_where_the_clock_does_and_ends_when_its_time_has_passed()
    {
        await using var visit = await SaveAsync("bar.style.animation = 'shrink 2s linear'; bar.onanimationend = hide");

        await visit.CaptureAsync();
        await visit.CaptureAsync();
        Assert.Equal("25", await visit.ReadAsync("bar.offsetWidth"));

        await visit.DoAsync("""{ "do": "press", "key": "a" }""");
        Assert.Equal("null", await visit.ReadAsync("document.querySelector('#toast')"));
    }

    [Fact]
    public async Task A_page_can_still_pause_and_finish_its_own_animations()
    {
        await using var visit = await SaveAsync(
            """
            bar.style.animation = 'shrink 4s linear';
            setTimeout(() => bar.style.animationPlayState = 'paused', 1000);
            const own = beside.animate({ opacity: 0 }, 9000);
            setTimeout(() => { window.rate = own.playbackRate; own.finish(); window.state = own.playState }, 600);
            """
        );

        await visit.CaptureAsync();

        Assert.Equal("150,1,finished", await visit.ReadAsync("[bar.offsetWidth, rate, state]"));
    }

    [Fact]
    public async Task Waiting_for_a_toast_that_is_there_takes_none_of_its_time()
    {
        await using var visit = await SaveAsync("setTimeout(hide, 2000)");

        await visit.DoAsync("""{ "do": "wait", "target": { "text": "Saved" } }""");

        Assert.Equal(Green, await visit.ColourAtAsync(630, 390));
    }

    [Fact]
    public async Task A_wait_for_a_text_is_not_satisfied_by_what_stands_in_its_place()
    {
        await using var visit = await Visit.ToPageAsync(
            "<p style='position: absolute; margin: 0; inset: 0 340px 350px 0'>Loading</p>"
        );

        var step = await visit.TryAsync(
            """{ "do": "wait", "seconds": 0.5, "target": { "text": "42 kWh", "bounds": { "x": 0, "y": 0, "width": 300, "height": 50 } } }"""
        );

        Assert.StartsWith("Could not find", step.Problem);
    }

    [Fact]
    public async Task The_clicks_of_a_double_click_are_some_milliseconds_apart()
    {
        await using var visit = await Visit.ToPageAsync(
            "<p onclick='clicks.push(Date.now())' ondblclick='window.gap = clicks[1] - "
                + "clicks[0]'>Rename</p><script>const clicks = []</script>"
        );

        await visit.DoAsync("""{ "do": "double_click", "target": { "text": "Rename" } }""");

        Assert.Equal("80", await visit.ReadAsync("gap"));
    }

    [Theory]
    [InlineData("scrollTo(0, 500)")]
    [InlineData("document.documentElement.scrollTop = 500")]
    [InlineData("far.scrollIntoView()")]
    [InlineData("far.focus()")]
    public async Task A_scroll_that_a_timer_makes_reaches_its_listener_before_more_time_passes(string scroll)
    {
        await using var visit = await SaveAsync(
            $$"""
            beside.innerHTML = '<input id=far style="margin-top: 2000px">';
            onscroll = () => window.delay ??= Date.now() - scrolledAt;
            setTimeout(() => { window.scrolledAt = Date.now(); {{scroll}} }, 100);
            """
        );

        Assert.Equal("0", await visit.ReadAsync("window.delay"));
    }

    [Fact]
    public async Task A_splash_screen_that_outlasts_the_search_for_a_target_is_sat_out()
    {
        const string Splash = """
            <style>@keyframes leave { to { visibility: hidden } }</style>
            <div style='position: fixed; inset: 0; animation: leave 4s forwards'></div><script>const save = () => {}</script>
            """;
        await using var visit = await Visit.ToPageAsync(Page + Splash);

        await visit.DoAsync(ClickSave);

        Assert.Equal("false", await visit.ReadAsync("toast.hidden"));
    }

    [Fact]
    public async Task A_recording_of_the_first_capture_version_still_sees_every_animation_ended()
    {
        var first = new BrowserEnvironment { Viewport = new(640, 400), CaptureVersion = BrowserEnvironment.FirstCaptureVersion };
        await using var visit = await SaveAsync("bar.style.animation = 'shrink 9s'; bar.onanimationend = hide", new(first));

        Assert.Equal("#ffffff", await visit.ColourAtAsync(630, 390));
    }

    private static async Task<Visit> SaveAsync(string script, SessionOptions? options = null)
    {
        var visit = await Visit.ToPageAsync($"{Page}<script>function save() {{ {script} }}</script>", options);
        await visit.DoAsync(ClickSave);
        return visit;
    }
}
