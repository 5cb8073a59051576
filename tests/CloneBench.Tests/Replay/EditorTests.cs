using CloneBench.Common;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Replay;

/// <summary><c>fill</c> in real editors. Monaco, CodeMirror 6 and Summernote are filled by the suite's tours.</summary>
public class EditorTests
{
    private const string Code = "if (a) {\n  b(\"c\", [1]);\n}";

    [Theory]
    [InlineData("""{ "selector": ".CodeMirror" }""")]
    [InlineData("""{ "label": "Program" }""")]
    [InlineData("""{ "text": "old" }""")]
    public async Task A_code_editor_gets_exactly_the_text(string target)
    {
        await using var site = await SiteWithAsync(
            "codemirror",
            ["lib/codemirror.css", "lib/codemirror.js", "mode/javascript/javascript.js", "addon/edit/closebrackets.js"],
            """
            <label for=source>Program</label><textarea id=source></textarea>
            <script>
              source.value = 'old\n' + 'line;\n'.repeat(200);
              const editor = CodeMirror.fromTextArea(source, { autoCloseBrackets: true });
            </script>
            """
        );
        await using var visit = await Visit.ToAsync(site.Url);

        await visit.DoAsync(Fill(target, Code));

        Assert.Equal(Code, await visit.ReadAsync("editor.getValue()"));
    }

    [Theory]
    [InlineData("""{ "selector": "#letter" }""", "Dear Robin,\nThe <kiln> is hot.")]
    [InlineData("""{ "text": "two" }""", "One line")]
    [InlineData("""{ "role": "textbox" }""", "")]
    public async Task A_rich_text_editor_gets_the_text_in_place_of_all_that_it_held(string target, string text)
    {
        await using var site = await SiteWithAsync(
            "quill",
            ["dist/quill.core.css", "dist/quill.js"],
            "<div id=letter><p>one</p><p>two</p></div><script>const editor = new Quill('#letter')</script>"
        );
        await using var visit = await Visit.ToAsync(site.Url);

        await visit.DoAsync(Fill(target, text));

        Assert.Equal(text + "\n", await visit.ReadAsync("editor.getText()"));
    }

    [Fact]
    public async Task An_editor_in_a_frame_is_filled_through_the_label_of_the_textarea_that_it_replaced()
    {
        await using var visit = await Visit.ToPageAsync(
            "<label for=t>Letter</label><textarea id=t hidden></textarea><div><iframe srcdoc='<body "
                + "contenteditable>old'></iframe></div>"
        );

        await visit.DoAsync(Fill("""{ "label": "Letter" }""", "Dear Robin."));

        Assert.Equal("Dear Robin.", await visit.ReadAsync("frames[0].document.body.textContent"));
    }

    private static string Fill(string target, string value) =>
        $$"""{ "do": "fill", "target": {{target}}, "value": {{Json.Format(value)}} }""";

    private static async Task<TestSite> SiteWithAsync(string package, string[] files, string html)
    {
        static bool IsStyle(string file) => file.EndsWith(".css", StringComparison.Ordinal);

        var tags = files.Select(file => IsStyle(file) ? $"<link rel=stylesheet href=/{file}>" : $"<script src=/{file}></script>");
        var site = await TestSite.StartAsync(string.Concat(tags) + html);
        foreach (var file in files)
        {
            var text = await File.ReadAllTextAsync(Path.Combine(Repository.NpmPackage(package), file));
            site.Text($"/{file}", IsStyle(file) ? "text/css" : "text/javascript; charset=utf-8", text);
        }

        return site;
    }
}
