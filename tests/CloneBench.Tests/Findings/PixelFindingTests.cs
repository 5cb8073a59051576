using CloneBench.Findings.Faults;

namespace CloneBench.Tests.Findings;

/// <summary>Findings against a reference that is only a picture.</summary>
public sealed class PixelFindingTests : IClassFixture<BlankWorkbench>
{
    private const string Page = """
        <style>
          .card { width: 300px; margin: 20px; padding: 16px; background: #f6f8f9; border: 1px solid #99a; border-radius: 12px }
          .title { margin: 0; font-size: 18px } .note { margin: 12px 0; color: #245 }
        </style>
        <div class=card><h2 class=title>Popular communities</h2><p class=note>Twenty members are here</p><a>See more</a></div>
        <footer>Rules and privacy</footer>
        """;

    private readonly FindingsRig _rig;

    public PixelFindingTests(BlankWorkbench blank)
    {
        _rig = blank.Bench;
        _rig.HasSnapshot = false;
    }

    [Theory]
    [InlineData(".note { margin-left: 2px }", "(.note): move it 2px left: margin-left is 2px, try 0px")]
    [InlineData(".title { font-size: 17px }", "(.title): its text is 6% too narrow: font-size is 17px, try 18px")]
    [InlineData(".card { background: #fff }", "(.card): background-color is #ffffff, expected #f6f8f9")]
    [InlineData(".card { border-radius: 0 }", "(.card): border-radius is 0px, expected 12px")]
    [InlineData(".title { font-weight: 400 }", "(.title): font-weight is 400, expected 700")]
    [InlineData(".card { width: 330px }", "(.card): width is 330px, try 300px")]
    public async Task The_element_and_the_repair_are_named(string fault, string message)
    {
        var findings = await _rig.CompareAsync(Page, $"{Page}<style>{fault}</style>");

        Assert.EndsWith(message, findings[0].Message);
    }

    [Theory]
    [InlineData("height: 40px; background: #245")]
    [InlineData(
        "width: 90px; height: 38px; margin: 30px; background: #06f; border-radius: 6px; box-shadow: 0 0 0 2px #fff, 0 0 0 4px #28f"
    )]
    public async Task Corners_that_cannot_be_measured_are_tried(string style)
    {
        var page = $"<style>.bar {{ {style} }}</style><div class=bar></div><p>Rules and privacy</p>";

        var findings = await _rig.CompareAsync(page, $"{page}<style>.bar {{ border-radius: 16px }}</style>");

        Assert.Equal(("border-radius", ".bar"), (findings[0].Property, findings[0].Selector));
        Assert.NotNull(findings[0].Fix);
    }

    [Fact]
    public async Task What_only_one_page_shows_is_missing_or_extra()
    {
        var findings = await _rig.CompareAsync(
            $"{Page}<p style='margin-top: 80px'>Sign up",
            $"{Page}<p class=ad style='float: right'>Buy now"
        );

        Assert.Equal([FindingKind.Missing, FindingKind.Extra], findings.Select(finding => finding.Kind).Order());
        Assert.Contains(findings, finding => finding is { Kind: FindingKind.Extra, Element.Name: "Buy now" });
    }
}
