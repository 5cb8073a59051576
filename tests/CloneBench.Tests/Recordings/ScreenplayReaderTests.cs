using System.Text;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Recordings;

public class ScreenplayReaderTests
{
    private const string Clean = """
        { "version": 1, "metadata": { "title": "Café", "environment": { "viewport": { "width": 800, "height": 600 }, "device_scale": 2 } },
          "steps": [
            { "type": "action", "description": "Go", "note": "mine", "actions": [{ "do": "double_click", "x": 1.5, "y": 2 }, { "do": "press", "key": "Control+k" }] },
            { "type": "assert", "screenshot": "screenshots/0/screenshot.png", "min_score": 0.5, "full_page": true,
              "mask": [{ "x": 1, "y": 2, "width": 3, "height": 4 }, { "selector": ".clock" }] } ] }
        """;

    private const string Untidy = """
        // Saved by hand.
        { "Version": "1", "METADATA": { "Title": "Café", "environment": { "viewport": { "width": "800", "height": 600.0 }, "scale": "2" }, },
          "steps": [ /* first */
            { "type": "Action", "description": "Go", "note": "mine", "actions": [{ "do": "doubleClick", "x": "1.5", "y": 2 }, { "do": "PRESS", "key": "ctrl + k" },] },
            { "type": "ASSERT", "screenshot": "screenshots\\0\\screenshot.png", "minScore": "0.5", "full-page": "TRUE", "description": null,
              "mask": [{ "x": 1, "y": 2, "width": 3, "height": 4 }, ".clock"] }, ] }
        """;

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", true)]
    public void A_file_as_people_save_it_reads_like_a_clean_one(string encodingName, bool withMark)
    {
        using var temp = new TempFolder();
        var encoding = Encoding.GetEncoding(encodingName);
        File.WriteAllBytes(
            temp["s.json"],
            [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Untidy.ReplaceLineEndings("\r\n"))]
        );

        Assert.Equal(Json.Format(Engine.Script(Clean)), Json.Format(ScreenplayReader.Load(temp["s.json"])));
    }

    [Fact]
    public void What_is_written_reads_back_the_same_and_keeps_a_users_own_keys()
    {
        var written = Json.Format(Engine.Script(Clean));

        Assert.Equal(written, Json.Format(Engine.Script(written)));
        Assert.Contains("\"note\": \"mine\"", written);
    }

    [Theory]
    [InlineData("""{ "do": "clik" }""", "step 2: unknown action \"clik\". Did you mean \"click\"?")]
    [InlineData("""{ "do": "click", "traget": {} }""", "step 2: unknown key \"traget\". Did you mean \"target\"?")]
    [InlineData(
        """{ "do": "click", "target": { "nmae": "x" } }""",
        "step 2, target: unknown key \"nmae\". Did you mean \"name\"?"
    )]
    [InlineData("""{ "do": "click" }""", "step 2: \"click\" needs a \"target\", or \"x\" and \"y\".")]
    [InlineData("""{ "do": "fill", "target": { "text": "a" } }""", "step 2: \"fill\" needs a \"value\".")]
    [InlineData("""{ "do": "press", "key": "Entr" }""", "step 2: unknown key \"Entr\". Did you mean \"Enter\"?")]
    [InlineData("""{ "do": "scroll", "y": "1,5" }""", "step 2: \"y\" must be a number such as 12 or 0.5, but is \"1,5\".")]
    [InlineData("""{ "do": "wait", "seconds": 900 }""", "step 2: \"seconds\" must be from 0 to 60, but is 900.")]
    [InlineData(
        """{ "do": "goto", "url": "file:///notes.txt" }""",
        "step 2: \"url\" must be a path or an http or https address, but is \"file:///notes.txt\"."
    )]
    [InlineData(
        """{ "do": "fill", "target": { "text": "a" }, "value_env": "HOME" }""",
        "step 2: \"value_env\" must name a variable that starts with CLONEBENCH_, but is \"HOME\"."
    )]
    public void A_bad_action_is_named_with_its_place_and_the_way_out(string action, string message)
    {
        var json = $$"""{ "steps": [{ "type": "assert" }, { "type": "action", "actions": [{{action}}] }] }""";

        Assert.Equal($"script.json, {message}", Assert.Throws<CloneBenchException>(() => Engine.Script(json)).Message);
    }

    [Theory]
    [InlineData("", "script.json is empty.")]
    [InlineData("version https://git-lfs.github.com/spec/v1", "is a Git LFS pointer")]
    [InlineData("{\n \"steps\": [{", "script.json, line 2, column")]
    [InlineData("[]", "expected an object")]
    [InlineData("""{ "step": [] }""", "Did you mean \"steps\"?")]
    [InlineData("""{ "version": 2, "steps": 5 }""", "version 2 is newer than this CloneBench reads (1)")]
    [InlineData("""{ "steps": [{ "type": "assert", "min_scor": 1 }] }""", "Did you mean \"min_score\"?")]
    [InlineData("""{ "steps": [{ "type": "assert", "description": "\ud800" }] }""", "not valid Unicode")]
    public void A_bad_file_is_named_with_its_cause(string json, string cause) =>
        Assert.Contains(cause, Assert.Throws<CloneBenchException>(() => Engine.Script(json)).Message);

    [Fact]
    public void However_a_screenplay_is_damaged_it_is_read_or_clearly_refused()
    {
        string[] scraps = ["", "null", "{}", "[]", "\"\"", "-1", "1e999", "true", "\"NaN\"", ",", "\"x\":1,", "\\u0000"];
        var tokens = System.Text.RegularExpressions.Regex.Matches(Clean, "\"[^\"]*\"|[\\d.]+|\\S");
        string[] swaps = [.. scraps, .. tokens.Select(token => token.Value)];
        var random = new Random(20260310);
        for (var round = 0; round < 2000; round++)
        {
            var (token, scrap) = (tokens[random.Next(tokens.Count)], swaps[random.Next(swaps.Length)]);
            var damaged = Clean.Remove(token.Index, token.Length).Insert(token.Index, scrap);

            var error = Record.Exception(() => Json.Format(Engine.Script(damaged)));

            Assert.True(
                error is null
                    || (error is CloneBenchException && error.Message.StartsWith("script.json", StringComparison.Ordinal)),
                $"{damaged}\n{error}"
            );
        }
    }
}
