using CloneBench.Tests.Support;

namespace CloneBench.Tests.Design;

public class AppShellTests
{
    private const string Page = """
        <style>
          body { margin: 0; background: #bbb; font: 13px Arial }
          main { position: fixed; inset: 4px; background: #fff; color: #333; overflow: hidden }
          button { border: 0; padding: 8px; background: #d32f2f; color: #fff }
        </style>
        <main>
          <div style="height: 20px; background: #1976d2"></div>
          <div onclick="question.hidden = false">Shut down</div>
          <div>The files of this project are listed here, with the date on which each of them was last changed.</div>
          <div style="font: 14px monospace">for month in months: print(month.name, month.days, month.rainfall, month.sun)</div>
          <div style="font: 14px monospace">for year in years: print(year.number, year.days, year.rainfall, year.sun)</div>
          <h2 style="color: #aaa; font-size: 40px">Hold down the shift key to select several files at once</h2>
          <div id=question hidden><button>Confirm</button></div>
        </main>
        """;

    [Fact]
    public async Task Gaps_code_hints_and_a_rare_red_button_do_not_set_the_theme()
    {
        using var temp = new TempFolder();
        await using var site = await TestSite.StartAsync(Page);
        var looks = string.Concat(Enumerable.Repeat("""{ "type": "assert" },""", 9));
        var script = $$"""
            { "steps": [{{looks}} { "type": "assert", "actions": [{ "do": "click", "target": { "text": "Shut down" } }] }] }
            """;

        var design = Measured.From(await Engine.RecordAsync(site.Url, temp["recording"], script));

        Assert.Equal("#ffffff", design.Value("color.background"));
        Assert.Equal("#1976d2", design.Value("color.primary"));
        Assert.Equal("#333333", design.Value("color.text"));
        Assert.Equal("Arial", design.Value("font.body"));
    }
}
