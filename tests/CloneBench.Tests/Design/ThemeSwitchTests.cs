using CloneBench.Authoring.Design.Measuring;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Design;

public class ThemeSwitchTests
{
    private const string Page = """
        <style>
          body { background: #fff; color: #222; --line: #ddd } body.dark { background: #111; color: #eee; --line: #333 }
          section { border: 1px solid var(--line); padding: 20px; margin: 12px 0 }
        </style>
        <button onclick="document.body.classList.toggle('dark')">Theme</button> <a href=/login>Log in</a>
        <section>First note</section><section>Second note</section>
        """;

    [Fact]
    public async Task A_sites_own_switch_gives_a_light_and_a_dark_view()
    {
        var design = await MeasureAroundClickOnAsync("Theme");

        Assert.Equal(["1280px, light", "1280px, dark"], design.Views.Select(view => view.View.ToString()));
        Assert.Equal("#dddddd", design.Value("color.border"));
        Assert.Contains("color.border #333333", design.Variants[0].Changed());
    }

    [Fact]
    public async Task A_dark_page_of_a_light_site_is_no_theme()
    {
        var design = await MeasureAroundClickOnAsync("Log in");

        Assert.Empty(design.Variants);
    }

    private static async Task<DesignSystem> MeasureAroundClickOnAsync(string name)
    {
        using var temp = new TempFolder();
        await using var site = await TestSite.StartAsync(Page);
        site.Page("/login", "<body style='background: #111; color: #eee'><h1>Welcome back</h1><p>Name<p>Password<p>Log in");
        var script = $$"""
            { "steps": [
              { "type": "assert" },
              { "type": "assert", "actions": [{ "do": "click", "target": { "name": "{{name}}" } }] }
            ] }
            """;
        return Measured.From(await Engine.RecordAsync(site.Url, temp["recording"], script));
    }
}
