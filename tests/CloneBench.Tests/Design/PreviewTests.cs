using System.Text.Json.Nodes;
using CloneBench.Authoring.Design;
using CloneBench.Authoring.Design.Output;
using CloneBench.Browsing;
using CloneBench.Recordings;
using CloneBench.Tests.Support;
using Microsoft.Playwright;

namespace CloneBench.Tests.Design;

public sealed class PreviewTests : IDisposable
{
    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_token_is_changed_by_keyboard_and_the_components_and_the_copied_sheet_follow()
    {
        DesignFiles.Write(Measured.Shop, _temp.Root);
        var sheet = await File.ReadAllTextAsync(_temp["tokens.css"]);
        await using var visit = await OpenAsync(width: 360);
        var page = visit.Session.Page;
        await visit.Session.Context.GrantPermissionsAsync(["clipboard-read", "clipboard-write"]);
        Task<string> ButtonFillAsync() =>
            visit.ReadAsync("getComputedStyle(document.querySelector('#components .button')).backgroundColor");
        Assert.Equal("rgb(180, 73, 42)", await ButtonFillAsync());

        await TypeAsync(page, "color primary", "#0055ff");
        await TypeAsync(page, "radius base", "3px; color: red");
        Assert.Equal("true", await Field(page, "radius base").GetAttributeAsync("aria-invalid"));
        await page.Keyboard.PressAsync("Escape");
        await page.Locator("#copy").PressAsync("Enter");

        await Assertions.Expect(page.Locator("#status")).ToHaveTextAsync("Copied", new() { Timeout = 30_000 });
        Assert.Equal("rgb(0, 85, 255)", await ButtonFillAsync());
        Assert.Equal(
            sheet.Replace("--color-primary: #b4492a", "--color-primary: #0055ff"),
            await page.EvaluateAsync<string>("navigator.clipboard.readText()")
        );
        Assert.Equal("360", await visit.ReadAsync("document.documentElement.scrollWidth"));

        await page.Locator("#reset").PressAsync("Enter");
        await page.Locator("#view").PressAsync("ArrowDown");
        await TypeAsync(page, "color text", "#000000");

        Assert.Equal("700 28px/36px", await Field(page, "type h1").InputValueAsync());
        Assert.Equal("60px", await Field(page, "layout header-height").InputValueAsync());
        Assert.Equal(
            sheet.Replace("\n  :root {\n", "\n  :root {\n    --color-text: #000000;\n"),
            await page.Locator("#css").InputValueAsync()
        );
    }

    [Fact]
    public async Task Markup_in_a_page_s_fonts_colours_and_words_stays_text_in_every_file()
    {
        const string Markup = "</script></style><img src=/leak> */ ; } ` | {{script}}\n<!-- clonebench:end theme -->";
        var folder = _temp.CopyFrom(Repository.PathOf("recordings/feed"), "recording");
        foreach (var path in Directory.GetFiles(folder, "styles.json", SearchOption.AllDirectories))
        {
            var snapshot = JsonNode.Parse(await File.ReadAllTextAsync(path))!;
            foreach (var element in snapshot["elements"]!.AsArray().Select(element => element!))
            {
                (element["name"], element["text"]) = (Markup, element["text"] is null ? null : Markup);
                element["styles"]!["fontFamily"] = $"\"{Markup}\", serif";
                foreach (
                    var style in new[]
                    {
                        "borderColor",
                        "borderStyle",
                        "boxShadow",
                        "backgroundImage",
                        "padding",
                        "textTransform",
                        "textDecorationLine",
                    }
                )
                    element["styles"]![style] = Markup;
            }

            await File.WriteAllTextAsync(path, snapshot.ToJsonString());
        }

        var design = Measured.From(folder) with { Title = Markup, Notes = [Markup] };
        var document = await File.ReadAllTextAsync(DesignFiles.Write(design, _temp.Root)[0]);
        await using var visit = await OpenAsync(width: 640);

        Assert.Equal(document, await File.ReadAllTextAsync(DesignFiles.Write(design, _temp.Root)[0]));
        Assert.DoesNotMatch("<(?!!-- clonebench)", document);
        Assert.Equal(2, document.Split("```").Length - 1);
        Assert.StartsWith("</script></style><img src=/leak>", await visit.ReadAsync("document.querySelector('h1').textContent"));
        Assert.Equal("0,0", await visit.ReadAsync("[document.images.length, performance.getEntriesByType('resource').length]"));
        var parsed = await visit.Session.Page.EvaluateAsync<int[]>(
            "css => { const sheet = new CSSStyleSheet(); sheet.replaceSync(css); "
                + "return [...sheet.cssRules].map(rule => rule.style.length) }",
            await File.ReadAllTextAsync(_temp["tokens.css"])
        );
        Assert.Equal([TokensCss.Write(design).Split("\n  --").Length - 1], parsed);
    }

    private static ILocator Field(IPage page, string name) =>
        page.GetByRole(AriaRole.Textbox, new() { Name = name, Exact = true });

    private static async Task TypeAsync(IPage page, string name, string value)
    {
        await Field(page, name).PressAsync("ControlOrMeta+a");
        await page.Keyboard.InsertTextAsync(value);
    }

    private async Task<Visit> OpenAsync(int width)
    {
        var visit = await Visit.ToAsync(
            _temp["preview.html"],
            new SessionOptions(new BrowserEnvironment { Viewport = new(width, 600) })
        );
        Assert.Empty((await visit.DoAsync("""{ "do": "goto", "url": "/" }""")).Events.ConsoleErrors);
        return visit;
    }
}
