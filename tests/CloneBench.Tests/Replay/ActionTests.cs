using CloneBench.Browsing;
using CloneBench.Recordings;
using CloneBench.Replay;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Replay;

public class ActionTests
{
    private const string Logger = "<script>const log = []; const note = (text) => log.push(text)</script>";

    [Fact]
    public async Task Clicks_and_hovers_are_real_mouse_input()
    {
        await using var visit = await Visit.ToPageAsync(
            Logger
                + """
                <button onclick="note('click ' + event.isTrusted)">One</button>
                <button ondblclick="note('double')">Two</button>
                <button oncontextmenu="note('right'); return false">Three</button>
                <button onmouseenter="note('hover')">Four</button>
                <canvas style="position: absolute; left: 100px; top: 200px" onclick="note(event.offsetX + ',' + event.offsetY)"></canvas>
                """
        );

        await visit.DoAsync(
            """
            { "do": "click", "target": { "text": "One" } }, { "do": "double_click", "target": { "text": "Two" } },
            { "do": "right_click", "target": { "text": "Three" } }, { "do": "hover", "target": { "text": "Four" } },
            { "do": "click", "target": { "selector": "canvas" }, "x": 7, "y": 9 }, { "do": "click", "x": 120, "y": 230 }
            """
        );

        Assert.Equal("click true,double,right,hover,7,9,20,30", await visit.ReadAsync("log"));
    }

    [Fact]
    public async Task Fill_replaces_what_any_kind_of_field_holds()
    {
        await using var visit = await Visit.ToPageAsync(
            Logger
                + """
                <label>Name <input id=a value=old onkeyup="note(value)"></label>
                <textarea id=b placeholder=Notes>old</textarea>
                <div id=c contenteditable aria-label=Message>old</div>
                <input id=d type=date aria-label=Day> <input id=e aria-label=Cleared value=old>
                """
        );

        await visit.DoAsync(
            """
            { "do": "fill", "target": { "label": "Name" }, "value": "Zoë 12" },
            { "do": "fill", "target": { "placeholder": "Notes" }, "value": "two\nlines\n" },
            { "do": "fill", "target": { "role": "textbox", "name": "Message" }, "value": "<b>hi</b> 👋" },
            { "do": "fill", "target": { "label": "Day" }, "value": "2026-02-03" },
            { "do": "fill", "target": { "label": "Cleared" }, "value": "" }
            """
        );

        Assert.Equal(
            "Zoë 12|two\nlines\n|<b>hi</b> 👋|2026-02-03|",
            await visit.ReadAsync("[a.value, b.value, c.textContent, d.value, e.value].join('|')")
        );
        Assert.Equal("Zoë 12", await visit.ReadAsync("log"));
    }

    [Fact]
    public async Task Select_and_check_work_on_native_and_home_made_controls()
    {
        await using var visit = await Visit.ToPageAsync(
            """
            <label>Size <select id=size><option value=s>Small<option value=l>Large</select></label>
            <div id=tint role=combobox aria-label=Colour onclick="list.hidden = false">Red</div>
            <ul id=list hidden><li role=option onclick="tint.textContent = textContent">Blue</ul>
            <input id=gift type=checkbox style="display: none"><label for=gift>Gift wrap</label>
            <label><input id=news type=checkbox checked> News</label> <label><input id=kept type=checkbox checked> Kept</label>
            <span id=dark role=switch aria-checked=false onclick="ariaChecked = ariaChecked !== 'true'">Dark</span>
            """
        );

        var step = await visit.DoAsync(
            """
            { "do": "select", "target": { "label": "Size" }, "value": "l" },
            { "do": "select", "target": { "role": "combobox", "name": "Colour" }, "value": "Blue" },
            { "do": "check", "target": { "role": "checkbox", "name": "Gift wrap" } }, { "do": "uncheck", "target": { "text": "News" } },
            { "do": "check", "target": { "label": "Kept" } }, { "do": "check", "target": { "text": "Dark" } }
            """
        );

        Assert.Equal(
            "l,Blue,true,false,true,true",
            await visit.ReadAsync("[size.value, tint.textContent, gift.checked, news.checked, kept.checked, dark.ariaChecked]")
        );
        Assert.Equal("Large", step.Step.Actions![0].Value);
        var missing = await visit.TryAsync("""{ "do": "select", "target": { "label": "Size" }, "value": "Huge" }""");
        Assert.Equal("combobox \"Size\" has no option \"Huge\". It has: \"Small\", \"Large\".", missing.Problem);
    }

    [Fact]
    public async Task Keys_can_be_pressed_and_held()
    {
        await using var visit = await Visit.ToPageAsync(
            Logger
                + """
                <input aria-label=Field onkeydown="if (event.key !== 'Control') note(event.ctrlKey + ' ' + event.key)">
                <button onclick="note('shift ' + event.shiftKey)">Go</button>
                """
        );

        await visit.DoAsync(
            """
            { "do": "press", "key": "ctrl+k", "target": { "label": "Field" } }, { "do": "press", "key": "Esc" },
            { "do": "click", "target": { "text": "Go" } }, { "do": "key_down", "key": "Shift" }, { "do": "click", "target": { "text": "Go" } },
            { "do": "key_up", "key": "Shift" }, { "do": "click", "target": { "text": "Go" } }
            """
        );

        Assert.Equal("true k,false Escape,shift false,shift true,shift false", await visit.ReadAsync("log"));
    }

    [Fact]
    public async Task Scroll_moves_the_window_or_goes_to_a_target_at_once()
    {
        await using var visit = await Visit.ToPageAsync(
            """
            <style>html { scroll-behavior: smooth }</style><body style="height: 4000px; width: 2000px">
            <h2 style="position: absolute; top: 1500px; margin: 0">Pricing</h2>
            """
        );

        await visit.DoAsync("""{ "do": "scroll", "x": 30, "y": 400 }""");
        Assert.Equal("30,400", await visit.ReadAsync("[scrollX, scrollY]"));
        await visit.DoAsync("""{ "do": "scroll", "target": { "role": "heading", "name": "Pricing" } }""");
        Assert.Equal("1500", await visit.ReadAsync("scrollY"));
    }

    [Fact]
    public async Task Scroll_moves_the_largest_pane_when_the_window_cannot_and_a_named_pane_on_request()
    {
        await using var visit = await Visit.ToPageAsync(
            """
            <body style="margin: 0; display: flex; height: 100vh">
            <div id=side style="width: 100px; overflow: auto"><p style="height: 2000px">Channels</p></div>
            <div id=main style="flex: 1; overflow: auto"><p style="height: 2000px">Messages</p></div>
            """
        );

        await visit.DoAsync("""{ "do": "scroll", "y": 300 }, { "do": "scroll", "target": { "text": "Channels" }, "y": 70 }""");

        Assert.Equal("70,300", await visit.ReadAsync("[side.scrollTop, main.scrollTop]"));
    }

    [Fact]
    public async Task Drag_works_with_html_drag_and_drop_and_with_pointer_events()
    {
        await using var visit = await Visit.ToPageAsync(
            Logger
                + """
                <p draggable=true ondragstart="event.dataTransfer.setData('text', 'card')">Card</p>
                <p style="height: 80px" ondragover="return false" ondrop="note(event.dataTransfer.getData('text')); return false">Done</p>
                <p onpointerdown="setPointerCapture(event.pointerId)" onpointerup="note(event.clientX + ':' + event.clientY)">Knob</p>
                """
        );

        await visit.DoAsync(
            """
            { "do": "drag", "target": { "text": "Card" }, "to": { "text": "Done" } }, { "do": "drag", "target": { "text": "Knob" }, "x": 500, "y": 300 }
            """
        );

        Assert.Equal("card,500:300", await visit.ReadAsync("log"));
    }

    [Fact]
    public async Task Goto_and_back_move_between_pages_and_time_goes_on()
    {
        await using var site = await TestSite.StartAsync("<a href=/two>Next</a>");
        site.Page("/two", "Two<script>const opened = Date.now()</script>")
            .Page("/three", "Three<script>const opened = Date.now()</script>");
        await using var visit = await Visit.ToAsync(site.Url);

        Assert.Equal("There is no earlier page to go back to.", (await visit.TryAsync("""{ "do": "back" }""")).Problem);
        await visit.DoAsync("""{ "do": "click", "target": { "role": "link", "name": "Next" } }""");
        var second = await visit.ReadAsync("opened");
        await visit.DoAsync("""{ "do": "goto", "url": "/three" }""");
        Assert.Equal("500", await visit.ReadAsync($"opened - {second}"));
        await visit.DoAsync("""{ "do": "back" }""");
        Assert.Equal("/two", await visit.ReadAsync("location.pathname"));
    }

    [Fact]
    public async Task Viewport_resizes_the_page_and_the_screenshot()
    {
        await using var visit = await Visit.ToPageAsync("<style>@media (width < 400px) { body { background: #f00 } }</style>");

        await visit.DoAsync("""{ "do": "viewport", "width": 320, "height": 200 }""");

        using var picture = await visit.PictureAsync();
        Assert.Equal((320, 200), (picture.Width, picture.Height));
        Assert.Equal("#ff0000", await visit.ColourAtAsync(5, 5));
    }

    [Fact]
    public async Task Wait_lets_time_pass_or_waits_for_a_target()
    {
        await using var visit = await Visit.ToPageAsync(
            "<script>setTimeout(() => document.body.append('Ready'), 4400)</script><body>"
        );

        await visit.DoAsync("""{ "do": "wait", "seconds": 0.3 }""");
        Assert.Equal("1300", await visit.ReadAsync("performance.now()"));
        await visit.DoAsync("""{ "do": "wait", "target": { "text": "Ready" } }""");
        Assert.Equal("Ready", await visit.ReadAsync("document.body.innerText"));
    }

    [Fact]
    public async Task On_a_phone_a_click_is_a_tap_and_screenshots_have_the_device_scale()
    {
        var phone = new BrowserEnvironment
        {
            Viewport = new(300, 500),
            DeviceScale = 2,
            Mobile = true,
            ColorScheme = ColorScheme.Dark,
        };
        await using var visit = await Visit.ToPageAsync(
            Logger
                + """
                <meta name=viewport content="width=device-width"><body style="height: 900px; margin: 0">
                <button onpointerdown="note(event.pointerType)" onclick="note('click')">Menu</button>
                """,
            new SessionOptions(phone)
        );

        await visit.DoAsync("""{ "do": "click", "target": { "text": "Menu" } }""");

        using var whole = await visit.PictureAsync(fullPage: true);
        using var screen = await visit.PictureAsync();
        Assert.Equal((600, 1000, 600, 1800), (screen.Width, screen.Height, whole.Width, whole.Height));
        Assert.Equal(
            "touch,click,2,true",
            await visit.ReadAsync("[log, devicePixelRatio, matchMedia('(prefers-color-scheme: dark)').matches]")
        );
    }

    [Fact]
    public async Task Dialogs_are_accepted_and_a_new_tab_is_followed_until_back_closes_it()
    {
        await using var site = await TestSite.StartAsync(
            """
            <button onclick="document.title = confirm('Sure?')">Ask</button> <a href=/help target=_blank>Help</a>
            """
        );
        site.Bytes("/help", "text/html", "<body style='background: #00f'>"u8.ToArray(), delay: TimeSpan.FromMilliseconds(300));
        await using var visit = await Visit.ToAsync(site.Url);

        var asked = await visit.DoAsync(
            """{ "do": "click", "target": { "text": "Ask" } }, { "do": "click", "target": { "text": "Help" } }"""
        );

        Assert.Contains("Accepted the confirm dialog \"Sure?\".", asked.Events.Notes);
        Assert.Equal("#0000ff", await visit.ColourAtAsync(600, 380));
        await visit.DoAsync("""{ "do": "back" }""");
        Assert.Equal("true", await visit.ReadAsync("document.title"));
    }

    [Fact]
    public async Task Console_errors_and_failed_requests_belong_to_the_step_that_caused_them()
    {
        await using var visit = await Visit.ToPageAsync(
            """
            <button onclick="console.error('bad state'); fetch('/gone'); setTimeout(() => { throw new Error('late') }, 100)">Go</button>
            """
        );

        var quiet = await visit.CaptureAsync();
        var noisy = await visit.DoAsync("""{ "do": "click", "target": { "text": "Go" } }""");

        Assert.Empty(quiet.Events.ConsoleErrors);
        Assert.Collection(
            noisy.Events.ConsoleErrors,
            first => Assert.Equal("bad state", first),
            second => Assert.Contains("late", second)
        );
        Assert.Equal(
            "HTTP 404",
            Assert.Single(noisy.Events.FailedRequests, request => request.Url.EndsWith("/gone", StringComparison.Ordinal)).Reason
        );
    }

    [Theory]
    [InlineData("<script>addEventListener('load', () => setTimeout(() => { for (;;); }))</script>", "stopped responding")]
    [InlineData("<script>location.reload()</script>", "reloads or redirects without end")]
    [InlineData("<script>setTimeout(() => location.reload(), 100)</script>", "reloads or redirects without end")]
    public async Task A_page_that_loops_is_given_up_on(string html, string cause)
    {
        var options = new SessionOptions(new BrowserEnvironment()) { HangLimit = TimeSpan.FromSeconds(3) };
        await using var visit = await Visit.ToPageAsync(html, options);

        var first = await visit.PlayAsync("""{ "type": "assert" }""");
        var second = await visit.PlayAsync("""{ "type": "assert" }""");

        Assert.Contains(cause, first.Problem);
        Assert.Equal((StepStatus.Failed, StepStatus.Skipped), (first.Status, second.Status));
    }
}
