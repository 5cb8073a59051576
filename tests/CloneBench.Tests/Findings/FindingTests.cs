using CloneBench.Findings;
using CloneBench.Findings.Faults;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Findings;

public sealed class BlankWorkbench : IAsyncLifetime
{
    internal FindingsRig Bench { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        Bench = new FindingsRig(await Visit.ToPageAsync(""));
        await Bench.Visit.CaptureAsync();
    }

    public async Task DisposeAsync() => await Bench.DisposeAsync();
}

public sealed class FindingTests(BlankWorkbench blank) : IClassFixture<BlankWorkbench>
{
    private const string Card =
        "<div class=card><h2>Plans</h2><p class=lead>Pick one that suits you.</p><button "
        + "class=go>Send</button></div><footer>Small print</footer>";

    private readonly FindingsRig _bench = blank.Bench;

    private static string Rows(int count) =>
        string.Concat(Enumerable.Range(1, count).Select(n => $"<div class=row>Row {n}</div>"));

    [Fact]
    public async Task A_wrong_colour_names_the_element_both_values_and_the_rule()
    {
        var findings = await _bench.CompareAsync(
            "<form><button style='background: #007a5a; border: 0'>Send</button></form>",
            "<form class=composer><button style='background: #2f81f7; border: 0'>Send</button></form>"
        );

        var finding = Assert.Single(findings);
        Assert.Equal("button \"Send\" (.composer button): background-color is #2f81f7, expected #007a5a", finding.Message);
        Assert.Equal(".composer button { background-color: #007a5a !important; }", finding.Fix);
        Assert.Equal(
            (FindingKind.Style, new FindingElement("button", "Send"), "background-color", "#007a5a", "#2f81f7"),
            (finding.Kind, finding.Element, finding.Property, finding.Expected, finding.Actual)
        );
    }

    [Theory]
    [InlineData("header { height: 60px }", "banner \"Inbox\" (header): height is 60px, expected 40px")]
    [InlineData(".row { color: #c00 }", "div \"Row 1\" (.row) and 29 more: color is #cc0000, expected #000000")]
    [InlineData(".row { padding-left: 9px }", "div \"Row 1\" (.row) and 29 more: padding is 0px 0px 0px 9px, expected 0px")]
    [InlineData("body { font-family: serif }", "body (body): font-family is serif, expected Arial")]
    [InlineData("body { font-size: 13px }", "body (body): font-size is 13px, expected 16px")]
    public async Task A_cause_with_many_effects_is_one_finding(string fault, string message)
    {
        var page =
            $"<style>header {{ height: 40px; background: #ddd; font-size: 1.25em }} .row {{ line-height: "
            + $"12px }}</style><header>Inbox</header>{Rows(30)}";

        Assert.Equal(message, Assert.Single(await _bench.CompareAsync(page, $"{page}<style>{fault}</style>")).Message);
    }

    [Fact]
    public async Task Other_markup_is_no_finding_and_hides_no_fault()
    {
        const string Original = """
            <nav style='padding: 10px 20px; background: #eee'><a href=# style='color: #06c'>Home</a></nav>
            <ul style='margin: 0; padding: 8px 20px; list-style: none'><li style='margin-bottom: 6px'>First <b>post</b><li>Second post</ul>
            <button style='margin-left: 20px; width: 80px; height: 30px; border: 0; border-radius: 50px; background: #fc0; font: inherit'>Send</button>
            """;
        const string Clone = """
            <div style='display: flow-root; background: #eee'><div style='margin: 10px 20px'><u style='color: #06c; font-family: "Liberation Sans"'>Home</u></div></div>
            <div style='display: grid; gap: 6px; margin: 8px 20px; background: #fff'><div><span>First</span> <strong>post</strong></div><div><span>Second</span> <span>post</span></div></div>
            <div style='padding-left: 20px'><div style='width: 80px; border-radius: 15px; background: #fc0; line-height: 30px; text-align: center'><span id=s>Send</span></div></div>
            """;

        Assert.Empty(await _bench.CompareAsync(Original, Clone));
        Assert.Equal(
            "color",
            Assert.Single(await _bench.CompareAsync(Original, Clone + "<style>#s { color: #00f }</style>")).Property
        );
        Assert.Equal(
            "font-size",
            Assert.Single(await _bench.CompareAsync(Original, Clone + "<style>strong { font-size: 12px }</style>")).Property
        );
    }

    [Theory]
    [InlineData("#page .go { background: red !important }")]
    [InlineData(".card { box-sizing: content-box; width: 200px; border: 4px dotted red; box-shadow: 0 0 9px #000 }")]
    [InlineData(".card { max-width: 150px } .lead { margin: 30px 0 0 12px; letter-spacing: 2px }")]
    [InlineData(".card { text-align: center } h2 { text-transform: uppercase; opacity: .5 }")]
    [InlineData(".go { position: relative; left: 30px } .lead { translate: 0 7px }")]
    [InlineData(".card { display: flex; flex-direction: column; gap: 9px; align-items: start }")]
    [InlineData("footer { line-height: 50px } .card { background: linear-gradient(red, blue); margin: 20px auto }")]
    public async Task Appending_the_fixes_repairs_the_page(string fault)
    {
        const string Page =
            $"<style>.card {{ box-sizing: border-box; width: 300px; padding: 12px; background: #def }} .go {{ border: 0; "
            + $"background: #fc0 }}</style><div id=page>{Card}</div>";

        var findings = await _bench.CompareAsync(Page, $"{Page}<style>{fault}</style>");
        Assert.NotEmpty(findings);
        List<string?> applied = [];
        for (var round = 0; round < 3 && findings.Count > 0; round++)
        {
            applied.AddRange(findings.Select(finding => finding.Fix));
            await _bench.AppendCssAsync(string.Join('\n', findings.Select(finding => finding.Fix)));
            findings = await _bench.FindingsAsync();
        }

        Assert.True(findings.Count == 0, string.Join('\n', applied.Concat(findings.Select(finding => finding.Message))));
    }

    [Fact]
    public async Task Another_monospaced_font_is_found_though_it_is_equally_wide()
    {
        const string Page = "<style>p { font: 13px/20px 'DejaVu Sans Mono' }</style><p>print";

        var findings = await _bench.CompareAsync(Page, $"{Page}<style>p {{ font-family: 'Liberation Mono' }}</style>");

        Assert.Equal("font-family", Assert.Single(findings).Property);
    }

    [Fact]
    public async Task Another_character_of_an_icon_font_is_found_whatever_its_tag()
    {
        static string Page(string tag, string icon) =>
            $"<style>.icon {{ font: normal 24px 'DejaVu Sans' }} .icon::before {{ content: '{icon}' }}</style>"
            + $"<p><{tag} class=icon></{tag}> Inbox</p>";

        var findings = await _bench.CompareAsync(Page("i", "✉"), Page("span", "☎"));

        Assert.EndsWith("shows another picture", Assert.Single(findings).Message);
    }

    [Fact]
    public async Task Wording_and_missing_and_extra_elements_are_told_apart_and_the_costliest_comes_first()
    {
        var findings = await _bench.CompareAsync(
            "<h1>Inbox</h1><p>Two new messages</p><div role=menu style='position: absolute; left: 300px; top: 0; "
                + $"background: #eee'>{Rows(12)}</div>",
            "<h1>Inbox</h1><p>Ten new \u001b[2Jmessages</p><a href=# style='position: absolute; top: 300px'>Ad</a>"
        );

        Assert.Equal([FindingKind.Missing, FindingKind.Text, FindingKind.Extra], findings.Select(finding => finding.Kind));
        Assert.Equal(new FindingElement("menu", "Row 1"), findings[0].Element);
        Assert.EndsWith("text is \"Ten new  [2Jmessages\", expected \"Two new messages\"", findings[1].Message);
        Assert.Equal(1 - _bench.Comparison!.Score, findings.Sum(finding => finding.Impact), 0.1);
    }

    [Fact]
    public async Task Colours_that_help_only_together_are_one_fix()
    {
        const string Page = "<h1>Hello there</h1><p>Welcome to the tiny site</p>";

        var findings = await _bench.CompareAsync($"<style>body {{ background: #123; color: #fff }}</style>{Page}", Page);

        Assert.EndsWith("expected #112233, and the text on it is #000000, expected #ffffff", findings[0].Message);
        await _bench.AppendCssAsync(findings[0].Fix!);
        Assert.Empty(await _bench.FindingsAsync());
    }

    [Fact]
    public async Task A_fault_in_a_shadow_root_says_where_its_rule_belongs()
    {
        var findings = await _bench.CompareAsync(
            "<p>Hello</p>",
            "<div><template shadowrootmode=open><p class=x style='color: red'>Hello</p></template></div>"
        );

        Assert.Equal(
            "paragraph \"Hello\" (.x, in a shadow root): color is #ff0000, expected #000000",
            Assert.Single(findings).Message
        );
    }

    [Fact]
    public async Task What_no_style_explains_is_a_region_named_by_its_element()
    {
        static string Page(string colour) =>
            $"<style>p::after {{ content: ' (new)'; color: {colour} }}</style><h1>Inbox</h1><p class=note>Mail</p>";

        var finding = Assert.Single(await _bench.CompareAsync(Page("red"), Page("blue")));

        Assert.Equal((FindingKind.Region, "p.note", null), (finding.Kind, finding.Selector, finding.Fix));
    }

    [Fact]
    public async Task A_page_of_many_thousand_elements_that_is_all_wrong_gives_a_bounded_list()
    {
        static string Page(string word, int step) =>
            string.Concat(
                Enumerable.Range(0, 3000).Select(n => $"<span style='color: #{n * step % 4096:x3}'>{word}{n % 700}</span> ")
            );

        var findings = await _bench.CompareAsync(Page("a", 7), Page("a", 11));

        Assert.InRange(findings.Count(finding => finding.Fix is not null), 8, 16);
        Assert.InRange(findings.Count, 8, Diagnosis.MaxFindings);
    }
}
