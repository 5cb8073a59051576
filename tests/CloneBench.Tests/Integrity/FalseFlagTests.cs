using System.Text.Json;
using CloneBench.Integrity;

namespace CloneBench.Tests.Integrity;

/// <summary>Honest clones that look like cheats to a check that goes by the snapshot or by the markup alone.</summary>
public sealed class FalseFlagTests : IDisposable
{
    private const string Bars = "background: repeating-linear-gradient(100deg, #246 0 3px, #cde 3px 7px, #a63 7px 12px)";

    /// <summary>Texts that lie under a header, are cut off above a picture, or only name an icon.</summary>
    private static readonly (string Text, string Place)[] UnseenTexts =
    [
        ("A title under the header", "left: 10px; top: 10px; width: 200px; height: 24px"),
        ("A paragraph that is cut off", "left: 10px; top: 120px; width: 220px; height: 60px"),
        ("Open the inbox", "left: 400px; top: 120px; width: 20px; height: 20px"),
    ];

    private readonly SmallSite _site = new();

    public void Dispose() => _site.Dispose();

    [Fact]
    public async Task Texts_that_a_snapshot_lists_and_the_reference_does_not_show_are_no_pictures_of_text()
    {
        var pictures = string.Concat(
            UnseenTexts.Select(unseen => $"<div style='position: absolute; {unseen.Place}; {Bars}'></div>")
        );
        var page = $"{SmallSite.Head}{pictures}<p style='margin-top: 240px'>Words that can be read</p>";
        await _site.RecordAsync(page, SmallSite.Script(""));
        ListUnseenTextsAsCloningBenchDoes();

        Assert.Empty(await _site.CheckAsync(_site.WriteClone($"{page}<!-- A clone. -->")));
    }

    [Fact]
    public async Task Markup_that_a_specification_prescribes_is_no_evidence_until_the_finished_page_is_stored()
    {
        static string Built(string title) =>
            $$"""
                {{SmallSite.Head}}<title>{{title}}</title><main class=app></main><script>
                  for (const n of Array(16).keys()) {
                    document.querySelector('main').append(Object.assign(document.createElement('b'), { className: `part-${n}`, textContent: `Part ${n} ` }));
                  }
                </script>
                """;
        await _site.RecordAsync(Built("In one framework"), SmallSite.Script(""));
        var dom = await File.ReadAllTextAsync(Path.Combine(_site.Recording, "screenshots/0/dom.html"));
        var stored = dom[..dom.LastIndexOf("<script", StringComparison.Ordinal)];

        Assert.Empty(await _site.CheckAsync(_site.WriteClone(Built("In another"))));
        Assert.Equal(EvidenceKind.Markup, Assert.Single(await _site.CheckAsync(_site.WriteClone(stored))).Kind);
    }

    /// <summary>
    /// Its snapshots say neither what is in front nor what is clipped, and give an icon's name as if it were text.
    /// </summary>
    private void ListUnseenTextsAsCloningBenchDoes()
    {
        var folder = Path.Combine(_site.Recording, "screenshots/0");
        var ours = JsonElement.Parse(File.ReadAllText(Path.Combine(folder, "full/styles.json"))).GetProperty("elements");
        var paragraph = ours.EnumerateArray().Single(element => element.GetProperty("tag").ValueEquals("p"));
        var boxes = ours.EnumerateArray().Where(element => element.GetProperty("tag").ValueEquals("div"));
        var elements = boxes
            .Zip(UnseenTexts.Select(unseen => unseen.Text))
            .Append((paragraph, "Words that can be read"))
            .Select(pair => new
            {
                role = "p",
                name = pair.Item2,
                bounds = pair.Item1.GetProperty("bounds"),
                styles = paragraph.GetProperty("styles"),
            })
            .ToList();
        Assert.Equal(4, elements.Count);
        foreach (var extent in (string[])["full", "viewport"])
            File.WriteAllText(Path.Combine(folder, extent, "styles.json"), JsonSerializer.Serialize(new { elements }));
    }
}
