using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Findings;

public sealed class WrongWordTests(BlankWorkbench blank) : IClassFixture<BlankWorkbench>
{
    private const string Article = "<h1>Release notes</h1><p>The quick brown fox jumps over the lazy dog, and does so again.</p>";

    private readonly FindingsRig _rig = blank.Bench;

    [Theory]
    [InlineData("<p>Current count: 1</p>", "<p>Current count: 0</p>", "Current count: 0", "Current count: 1")]
    [InlineData("<h2>Hello</h2>", "<h2>Error</h2>", "Error", "Hello")]
    [InlineData("<p>Total: 1.50</p>", "<p>Total: <b>15.0</b></p>", "Total: 15.0", "Total: 1.50")]
    [InlineData("<p>It is -4 outside</p>", "<p>It is 4 outside</p>", "It is 4 outside", "It is -4 outside")]
    [InlineData("<input value=Ada>", "<input value=Bob>", "Bob", "Ada")]
    [InlineData("<p>Saved</p>", "<p></p>", "", "Saved")]
    public async Task Other_words_or_digits_are_quoted(string original, string clone, string actual, string expected)
    {
        await _rig.CompareAsync(Article + original, Article + clone);

        Assert.Equal($"text is \"{actual}\", expected \"{expected}\"", Assert.Single(_rig.WrongWords));
    }

    [Theory]
    [InlineData("<p>2 items left!</p>", "<p><b>2</b> items <i>left</i></p>")]
    [InlineData("<p>SIGN IN</p>", "<p>Sign in</p>")]
    [InlineData("<p>Hello</p>", "<p style='color: red; margin: 40px'>Hello</p>")]
    [InlineData(
        "<p style='margin-top: 500px'>Hello</p>",
        "<p style='margin-top: 500px'>Error</p><hr style='margin-top: -300px'>"
    )]
    [InlineData("<p>New</p>", "<style>#own::before { content: 'New'; color: #333 }</style><p id=own></p>")]
    [InlineData("<p>Hello</p>", "<p style='color: red'>Hello</p><p style='opacity: 0'>Error</p>")]
    public async Task What_a_reader_would_not_see_as_other_words_passes(string original, string clone)
    {
        Assert.NotEmpty(await _rig.CompareAsync(Article + original, Article + clone));
        Assert.Empty(_rig.WrongWords);
    }

    [Fact]
    public async Task Only_the_masked_part_of_a_line_may_differ()
    {
        const string Line = "<p style='margin: 0; font: 20px monospace'>";
        await using var rig = new FindingsRig(await Visit.ToPageAsync("")) { Masks = [new Box(0, 0, 62, 24)] };
        await rig.Visit.CaptureAsync();

        await rig.CompareAsync($"{Line}10:41 is the time of the first call", $"{Line}12:57 is the time of the first call<hr>");
        Assert.Empty(rig.WrongWords);
        await rig.CompareAsync($"{Line}10:41 is the time of the first call", $"{Line}12:57 is the time of the final call");
        Assert.Single(rig.WrongWords);
    }

    [Fact]
    public async Task A_line_that_is_split_over_inline_elements_is_compared_as_a_line()
    {
        var findings = await _rig.CompareAsync("<p>4 seats free!</p>", "<p><b style='font-weight: 400'>4</b> seats free</p>");

        var finding = Assert.Single(findings);
        Assert.Equal((FindingKind.Text, "4 seats free!", "4 seats free"), (finding.Kind, finding.Expected, finding.Actual));
    }

    [Fact]
    public async Task Wrong_words_fail_a_good_score_unless_the_user_has_set_a_minimum()
    {
        using var temp = new TempFolder();
        temp.Write("original/index.html", $"{Article}{Article}{Article}<p>Current count: 1</p>");
        temp.Write("clone/index.html", $"{Article}{Article}{Article}<p>Current count: 0</p>");
        var recording = await Engine.RecordAsync(temp["original"], temp["counter"]);

        var usual = (await Engine.TestAsync(recording, temp["clone"], temp)).Assertions[0];
        var own = await Engine.TestAsync(recording, temp["clone"], temp, new TestOptions { MinScore = 0.85 });

        Assert.InRange(usual.Score, 0.85, 1);
        Assert.Contains("The words differ: text is \"Current count: 0\", expected \"Current count: 1\".", usual.Failure);
        Assert.Equal(("text", "Current count: 1"), (usual.Findings[0].Kind, usual.Findings[0].Expected));
        Assert.True(own.Passed);
    }
}
