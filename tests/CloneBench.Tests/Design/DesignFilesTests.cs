using System.Text;
using System.Text.Json;
using CloneBench.Authoring.Design;
using CloneBench.Authoring.Design.Measuring;
using CloneBench.Authoring.Design.Output;
using CloneBench.Recordings;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Design;

[Trait("Tier", "Quick")]
public sealed class DesignFilesTests : IDisposable
{
    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public void Measuring_a_recording_again_writes_the_same_bytes()
    {
        var first = DesignFiles.Write(Measured.Feed, _temp.Root).Select(File.ReadAllBytes).ToList();

        var files = DesignFiles.Write(
            [Recording.Load(RecordingLocation.Of(Repository.PathOf("recordings/feed")))],
            _temp.Root,
            CancellationToken.None
        );

        Assert.Equal(["DESIGN.md", "tokens.json", "tokens.css", "preview.html"], files.Select(Path.GetFileName));
        Assert.Equal(first, files.Select(File.ReadAllBytes));
    }

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    public void A_second_run_rewrites_the_marked_sections_and_keeps_the_notes_as_they_were_saved(
        string encodingName,
        string newLine
    )
    {
        byte[] WithNotes(DesignSystem design, string folder)
        {
            var text = File.ReadAllText(DesignFiles.Write(design, _temp[folder])[0]);
            text = text[..text.IndexOf("<!-- clonebench:begin prompt", StringComparison.Ordinal)]
                .Replace(
                    "<!-- clonebench:end colours -->",
                    "<!-- clonebench:end colours -->\nCafé rule: `<!-- clonebench:end colours -->` ends ours."
                );
            var encoding = Encoding.GetEncoding(encodingName);
            return
            [
                .. encoding.Preamble,
                .. encoding.GetBytes($"My notes\n{text}No prompt, thanks.".ReplaceLineEndings(newLine)),
            ];
        }

        File.WriteAllBytes(_temp["DESIGN.md"], WithNotes(Measured.Chat, "chat"));

        DesignFiles.Write(Measured.Shop, _temp.Root);

        Assert.Equal(WithNotes(Measured.Shop, "shop"), File.ReadAllBytes(_temp["DESIGN.md"]));
    }

    [Fact]
    public void A_document_without_markers_keeps_its_text_and_gets_the_sections_below()
    {
        _temp.Write("DESIGN.md", "# Ours\n\nBe kind.");

        var text = File.ReadAllText(DesignFiles.Write(Measured.Chat, _temp.Root)[0]);

        Assert.StartsWith("# Ours\n\nBe kind.\n\n<!--", text);
        Assert.Contains("| `primary` | `#007a5a` |", text);
    }

    [Theory]
    [InlineData(
        "DESIGN.md",
        "Hello\n<!-- clonebench:begin colours -->\nMy notes",
        "DESIGN.md, line 2: this marker has no <!-- clonebench:end colours -->"
    )]
    [InlineData("tokens.css", ":root { --mine: 1 }", "tokens.css was not written by clonebench design")]
    public void Nothing_is_written_if_something_of_the_user_s_could_be_lost(string file, string text, string message)
    {
        var path = _temp.Write(file, text);

        Assert.Contains(message, Assert.Throws<CloneBenchException>(() => DesignFiles.Write(Measured.Chat, _temp.Root)).Message);

        Assert.Equal([path], Directory.GetFiles(_temp.Root));
        Assert.Equal(text, File.ReadAllText(path));
    }

    [Fact]
    public void Tokens_have_the_shapes_of_the_community_group_s_format()
    {
        var root = JsonElement.Parse(TokensJson.Write(Measured.Chat));
        void AssertToken(string group, string name, string type, string value)
        {
            var token = root.GetProperty(group).GetProperty(name);
            Assert.Equal(type, token.GetProperty("$type").GetString());
            Assert.True(JsonElement.DeepEquals(JsonElement.Parse(value), token.GetProperty("$value")), token.ToString());
        }

        AssertToken(
            "color",
            "primary",
            "color",
            """{ "colorSpace": "srgb", "components": [0, 0.4784, 0.3529], "alpha": 1, "hex": "#007a5a" }"""
        );
        AssertToken("font", "body", "fontFamily", """["Liberation Sans", "Arial", "sans-serif"]""");
        AssertToken("font-size", "base", "dimension", """{ "value": 15, "unit": "px" }""");
        AssertToken(
            "type",
            "body",
            "typography",
            """
            { "fontFamily": "{font.body}", "fontSize": "{font-size.base}", "fontWeight": 400, "letterSpacing": { "value": 0, "unit": "px" }, "lineHeight": 1.4667 }
            """
        );
        AssertToken(
            "shadow",
            "base",
            "shadow",
            """
            [{ "color": { "colorSpace": "srgb", "components": [0.051, 0.1725, 0.2078], "alpha": 0.35, "hex": "#0d2c35" }, "inset": false,
               "offsetX": { "value": 0, "unit": "px" }, "offsetY": { "value": 8, "unit": "px" }, "blur": { "value": 28, "unit": "px" }, "spread": { "value": 0, "unit": "px" } }]
            """
        );
        // The format has no percentages.
        Assert.False(root.GetProperty("radius").TryGetProperty("circle", out _));
        Assert.Equal(
            "50%",
            root.GetProperty("$extensions")
                .GetProperty("clonebench")
                .GetProperty("css_only")
                .GetProperty("radius.circle")
                .GetString()
        );
    }
}
