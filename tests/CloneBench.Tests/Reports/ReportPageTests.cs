using CloneBench.Tests.Support;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace CloneBench.Tests.Reports;

public sealed class ReportPageTests(ReportPageTests.Report report) : IClassFixture<ReportPageTests.Report>
{
    private const string Markup = "</script><img src=x onerror=alert(1)>{{script}}";

    [Theory]
    [InlineData(1440, false)]
    [InlineData(375, true)]
    public async Task The_page_opens_from_disk_passes_axe_and_shows_markup_as_text(int width, bool dark)
    {
        await using var open = await OpenPage.FromAsync(report.Path, width, dark: dark);

        await Expect(open.Page.Locator("h1")).ToHaveTextAsync(Markup);
        await Expect(open.Page.Locator("#steps")).ToContainTextAsync($"Console error: {Markup}");
        await Expect(open.Page.Locator("#steps")).ToContainTextAsync("Failed request: HTTP 404");
        await Expect(open.Page.Locator("#steps")).ToContainTextAsync("matched by role and name");
        await open.AssertSoundAsync();
    }

    [Fact]
    public async Task The_keyboard_moves_through_assertions_views_and_the_filter()
    {
        await using var open = await OpenPage.FromAsync(report.Path);
        var page = open.Page;
        await Expect(page.Locator("#caption")).ToHaveTextAsync("The menu is open.");

        await page.Keyboard.PressAsync("ArrowLeft");
        await Expect(page.Locator("#caption")).ToHaveTextAsync("The inbox is shown.");
        await page.Keyboard.PressAsync("f");
        await Expect(page.Locator("#filmstrip li")).ToHaveCountAsync(1);
        await page.Keyboard.PressAsync("1");
        await page.ReloadAsync();

        Assert.EndsWith("#1/side", page.Url);
        await Expect(page.Locator("#stage figcaption")).ToHaveTextAsync(["Original", "Clone"]);
        Assert.Empty(open.Faults);
    }

    [Fact]
    public async Task The_overlaid_views_mix_the_two_images()
    {
        await using var open = await OpenPage.FromAsync(report.Path);
        var (page, clone) = (open.Page, open.Page.Locator(".layer + .layer"));

        await page.GetByLabel("Onion skin").CheckAsync();
        await page.GetByRole(AriaRole.Slider).FillAsync("20");
        await Expect(clone).ToHaveCSSAsync("opacity", "0.2");
        await page.GetByLabel("Slider", new() { Exact = true }).CheckAsync();
        await Expect(clone).ToHaveCSSAsync("clip-path", "inset(0px 0px 0px 80%)");
        await page.GetByLabel("Blink").CheckAsync();
        await Expect(clone).ToBeHiddenAsync();
        await Expect(clone).ToBeVisibleAsync();
    }

    [Fact]
    public async Task A_finding_lights_its_element_on_both_images_at_any_zoom_and_is_copied_as_a_prompt()
    {
        await using var open = await OpenPage.FromAsync(report.Path);
        var page = open.Page;
        await page.Keyboard.PressAsync("1");
        await page.Locator("#findings button", new() { HasText = "background-color" }).First.ClickAsync();
        while (await page.Locator("#zoom-fit").TextContentAsync() != "800%")
            await page.Keyboard.PressAsync("+");

        // The menu is 200 CSS pixels wide, and the recording has two image pixels for each.
        await Expect(page.Locator(".light")).ToHaveCountAsync(2);
        foreach (var light in await page.Locator(".light").AllAsync())
            Assert.Equal(200 * 2 * 8, (await light.BoundingBoxAsync())!.Width, tolerance: 1f);
        await Expect(page.Locator("#stage img").First).ToHaveCSSAsync("image-rendering", "pixelated");

        await page.GetByRole(AriaRole.Button, new() { Name = "Copy as a prompt" }).ClickAsync();
        var prompt = await page.EvaluateAsync<string>("navigator.clipboard.readText()");
        Assert.Contains("#2f81f7, expected #007a5a", prompt);
        Assert.Contains($"Diff: {Path.GetDirectoryName(report.Path)}/asserts/1/diff.png", prompt);
    }

    /// <summary>A run whose second assertion fails, full of text that would be markup.</summary>
    public sealed class Report : IAsyncLifetime, IDisposable
    {
        private readonly TempFolder _temp = new();

        public string Path { get; private set; } = "";

        public async Task InitializeAsync()
        {
            string Site(string name, string colour, string script) =>
                _temp.Write(
                    $"{name}/index.html",
                    $$"""
                    <h1>Inbox</h1><button onclick='m.hidden = false'>Menu</button>
                    <div id=m hidden style='width: 200px; height: 150px; background: {{colour}}'>&lt;img src=x></div><script>{{script}}</script>
                    """
                );

            await Engine.RecordAsync(
                Site("original", "#007a5a", ""),
                _temp["r"],
                $$"""
                { "metadata": { "title": "{{Markup}}", "environment": { "viewport": { "width": 400, "height": 300 }, "device_scale": 2 } }, "steps": [
                  { "type": "assert", "description": "The inbox is shown." },
                  { "type": "action", "description": "<b>Open</b> the menu.", "actions": [{ "do": "click", "target": { "role": "button", "name": "Menu" } }] },
                  { "type": "assert", "description": "The menu is open.", "min_score": 0.99 } ] }
                """
            );
            var clone = Site("clone", "#2f81f7", $"console.error('<' + '{Markup[1..]}'); fetch('/api.json')");
            Path = System.IO.Path.Combine((await Engine.TestAsync(_temp["r"], clone, _temp)).ReportPath, "index.html");
        }

        public Task DisposeAsync() => Task.CompletedTask;

        public void Dispose() => _temp.Dispose();
    }
}
