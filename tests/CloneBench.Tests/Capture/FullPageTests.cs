using CloneBench.Browsing;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Tests.Support;
using OpenCvSharp;

namespace CloneBench.Tests.Capture;

/// <summary>Most pages here must look, from top to bottom, exactly like a plain page with the same six sections.</summary>
public class FullPageTests
{
    private const string Style =
        "<style>body { margin: 0 } section { height: 250px; background: teal; border-top: 50px solid white }</style>";

    private const string Sections =
        "<section>1</section><section>2</section><section>3</section><section>4</section><section>5</section><section>6</section>";

    private const string EachSection = "for (const section of document.querySelectorAll('section'))";

    private static readonly Vec3b Red = new(0, 0, 255);
    private static readonly Vec3b Teal = new(128, 128, 0);
    private static readonly Lazy<Task<Picture>> Plain = new(() => CaptureAsync(Sections));

    public static TheoryData<string, string> PagesThatLookPlain =>
        new()
        {
            {
                "content-visibility",
                $"<style>section {{ content-visibility: auto; height: auto }} p {{ margin: 0; height: 250px "
                    + $"}}</style>{Sections.Replace("<section>", "<section><p>")}"
            },
            {
                "a reveal that is undone out of view",
                $$"""
                    <style>section { opacity: 0; transition: opacity 1.5s } .seen { opacity: 1 }</style>{{Sections}}<script>
                    const toggle = (entries) => entries.forEach((e) => e.target.classList.toggle('seen', e.intersectionRatio >= 0.4));
                    const observer = new IntersectionObserver(toggle, { threshold: 0.4 });
                    {{EachSection}} observer.observe(section);
                    </script>
                    """
            },
            {
                "a reveal on a view timeline",
                $"<style>section {{ animation: in both; animation-timeline: view() }} @keyframes in {{ from {{ opacity: "
                    + $"0 }} }}</style>{Sections}"
            },
            {
                "a virtual list",
                """
                    <div id=list style='height: 1800px'></div><script>
                    const row = (n) => `<section style='position: absolute; width: 100%; top: ${n * 300}px'>${n + 1}</section>`;
                    const inView = (n) => n * 300 < scrollY + innerHeight && n * 300 + 300 > scrollY;
                    const draw = () => list.innerHTML = [0, 1, 2, 3, 4, 5].filter(inView).map(row).join('');
                    onscroll = () => setTimeout(draw, 100);
                    draw();
                    </script>
                    """
            },
            {
                "scroll snapping",
                $"<style>html {{ scroll-snap-type: y mandatory }} section:nth-of-type(3n + 1) {{ scroll-snap-align: "
                    + $"start }}</style>{Sections}"
            },
            { "a resize listener", $"{Sections}<script>onresize = () => document.body.remove()</script>" },
            {
                "a media query for height",
                $"<style>@media (min-height: 500px) {{ section {{ display: none }} }}</style>{Sections}"
            },
            {
                "overflow to the left",
                $"<html dir=rtl><style>section {{ direction: ltr }}</style>{Sections}<a style='position: absolute; top: "
                    + "0; left: -9999px'>Skip</a>"
            },
            { "a pane", $"<main style='height: 100vh; overflow: auto'>{Sections}</main>" },
            { "a pane with a scrollbar library", $"<main class='ps' style='height: 100vh; overflow: hidden'>{Sections}</main>" },
            {
                "a pane whose middle is covered",
                $"<main style='height: 100vh; overflow: auto'>{Sections}</main><div style='position: fixed; inset: 40%'></div>"
            },
            {
                "a pane that fills from the bottom",
                "<main style='height: 100vh; overflow: auto; display: flex; flex-direction: "
                    + $"column-reverse'><div>{Sections}</div></main>"
            },
            {
                "a frame",
                "<iframe style='display: block; border: 0; width: 100%; height: 100vh' srcdoc='<!doctype html><body "
                    + $"style=\"font: 16px Arial\">{Style}{Sections}'></iframe>"
            },
            {
                "a fixed backdrop",
                $"<style>section {{ background: none }}</style><div style='position: fixed; inset: 0; z-index: -1; "
                    + $"background: teal'></div>{Sections}"
            },
        };

    [Theory]
    [MemberData(nameof(PagesThatLookPlain))]
    public async Task A_full_page_shows_what_a_person_sees_when_scrolling(string trait, string html)
    {
        using var picture = await CaptureAsync(html);

        var plain = await Plain.Value;
        Assert.Equal(new Size(640, 1800), picture.Pixels.Size());
        Assert.True(Cv2.Norm(plain.Pixels, picture.Pixels, NormTypes.INF) == 0, $"A page with {trait} looks different.");
    }

    [Theory]
    [InlineData("position: fixed; top: 0", 0)]
    [InlineData("position: fixed; bottom: 0; transition: all 1s", 370)]
    [InlineData("position: sticky; top: 0 !important", 900)]
    [InlineData("position: sticky; bottom: 0", 370)]
    public async Task A_fixed_or_sticky_bar_appears_once(string position, int top)
    {
        var bar = $"<style>nav {{ {position}; height: 30px; width: 100%; background: red }}</style><nav></nav>";
        using var picture = await CaptureAsync(Sections.Replace("<section>4", $"{bar}<section>4"));

        Assert.Equal(Enumerable.Range(top, 30), RowsWith(picture, Red));
    }

    [Fact]
    public async Task A_pane_is_unrolled_between_its_header_its_sidebar_and_its_footer()
    {
        using var picture = await CaptureAsync(
            $"""
            <div style='display: grid; grid-template: 40px 1fr 20px / 100px 1fr; height: 100vh'>
            <header style='grid-column: span 2; background: blue'></header><nav style='background: black; color: white'>Menu</nav>
            <main style='overflow: auto'>{Sections}</main><footer style='grid-column: span 2; background: blue'></footer>
            </div><button style='position: absolute; right: 0; top: 300px; width: 400px; height: 30px; border: 0; background: red'></button>
            """
        );

        Assert.Equal([.. Enumerable.Range(0, 40), .. Enumerable.Range(1840, 20)], RowsWith(picture, new Vec3b(255, 0, 0)));
        Assert.Equal(Enumerable.Range(300, 30), RowsWith(picture, Red));
        Assert.Equal(Enumerable.Range(40, 1800), RowsWith(picture, new Vec3b(0, 0, 0), column: 90));
    }

    [Fact]
    public async Task A_frame_of_another_origin_is_drawn_below_the_first_screen()
    {
        await using var site = await TestSite.StartAsync(
            $"""
            {Style}{Sections}<iframe id=map style='display: block; border: 0; width: 100%; height: 300px'></iframe>
            <script>map.src = '//' + (location.hostname == 'localhost' ? '127.0.0.1:' : 'localhost:') + location.port + '/map'</script>
            """
        );
        site.Page("/map", "<body bgcolor=red>");
        await using var visit = await Visit.ToAsync(site.Url);

        using var picture = await visit.PictureAsync(fullPage: true);

        Assert.Equal(Enumerable.Range(1800, 300), RowsWith(picture, Red));
    }

    [Fact]
    public async Task Only_the_section_that_the_action_hovered_is_hovered()
    {
        await using var visit = await Visit.ToPageAsync($"{Style}<style>section:hover {{ background: red }}</style>{Sections}");
        await visit.DoAsync("""{ "do": "hover", "target": { "text": "1" } }""");

        using var picture = await visit.PictureAsync(fullPage: true);

        Assert.Equal(Enumerable.Range(50, 250), RowsWith(picture, Red));
    }

    [Theory]
    [InlineData("setTimeout(() => toast.remove(), 2500)")]
    [InlineData("toast.animate({ color: 'blue' }, 2500).onfinish = () => toast.remove()")]
    [InlineData("let left = 25; setInterval(() => --left || toast.remove(), 100)")]
    public async Task A_toast_outlasts_the_time_that_scrolling_takes(string countdown)
    {
        const string Toast =
            "<div id=toast style='position: fixed; top: 0; width: 100%; height: 30px; background: red'>Saved</div>";
        await using var visit = await Visit.ToPageAsync($"{Style}{Sections}{Toast}<script>{countdown}</script>");

        using var picture = await visit.PictureAsync(fullPage: true);
        await visit.DoAsync("""{ "do": "press", "key": "a" }, { "do": "press", "key": "a" }""");

        Assert.Equal(Enumerable.Range(0, 30), RowsWith(picture, Red));
        Assert.Equal("null", await visit.ReadAsync("document.querySelector('#toast')"));
    }

    [Theory]
    [InlineData(1.5, false, "", 2700)]
    [InlineData(
        2,
        true,
        "<meta name=viewport content='width=device-width, initial-scale=1'><div style='width: 900px; height: 1px; "
            + "margin-bottom: -1px'></div>",
        3600
    )]
    public async Task A_scaled_screen_or_a_phone_is_captured_to_its_last_row(double scale, bool mobile, string head, int rows)
    {
        var environment = new BrowserEnvironment
        {
            Viewport = new(640, 400),
            DeviceScale = scale,
            Mobile = mobile,
        };
        await using var visit = await Visit.ToPageAsync(head + Style + Sections, new SessionOptions(environment));

        using var picture = await visit.PictureAsync(fullPage: true);

        Assert.Equal(Enumerable.Range(0, rows).Where(row => row / scale % 300 >= 50), RowsWith(picture, Teal));
    }

    [Fact]
    public async Task A_feed_without_end_is_not_chased()
    {
        using var picture = await CaptureAsync(
            $$"""
            {{Sections}}<script>
            const isAtEnd = () => scrollY + innerHeight >= document.body.scrollHeight - 1;
            onscroll = () => isAtEnd() && document.body.append(document.createElement('section'));
            </script>
            """
        );

        Assert.Equal(2100, picture.Height);
    }

    private static async Task<Picture> CaptureAsync(string html)
    {
        await using var visit = await Visit.ToPageAsync(Style + html);
        return await visit.PictureAsync(fullPage: true);
    }

    private static List<int> RowsWith(Picture picture, Vec3b colour, int column = 500) =>
        [.. Enumerable.Range(0, picture.Height).Where(row => picture.Pixels.At<Vec3b>(row, column) == colour)];
}
