using System.Text.Json.Nodes;
using CloneBench.Authoring.Design;
using CloneBench.Authoring.Design.Elements;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Design;

public sealed class OtherSourceTests : IDisposable
{
    private static readonly string[] BaseStyles =
    [
        "backgroundColor",
        "color",
        "borderColor",
        "fontFamily",
        "fontSize",
        "fontWeight",
        "lineHeight",
        "padding",
        "margin",
        "borderRadius",
        "borderWidth",
        "display",
        "width",
        "height",
    ];

    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public void A_recording_in_Cloning_Bench_s_format_is_measured_despite_missing_broken_and_late_snapshots()
    {
        var folder = InBaseFormat("shop-desktop");
        File.Delete(_temp["shop-desktop/screenshots/1/viewport/styles.json"]);
        _temp.Write("shop-desktop/screenshots/2/viewport/styles.json", """{ "elements": [{ "id": """);
        File.Copy(
            _temp["shop-desktop/screenshots/5/viewport/styles.json"],
            _temp["shop-desktop/screenshots/6/viewport/styles.json"],
            overwrite: true
        );

        var design = Measured.From(folder);

        string[] paths =
        [
            "color.background",
            "color.primary",
            "color.on-primary",
            "color.text",
            "font.body",
            "type.body",
            "type.h1",
            "radius.base",
            "layout.header-height",
        ];
        Assert.Equal(paths.Select(Measured.Shop.Value), paths.Select(design.Value));
        Assert.Equal(StyledScreen.DoubtfulWeight, design.Main.Screens[^1].Weight);
        Assert.Contains(design.Notes, note => note.Contains("no computed styles for screenshot 1.", StringComparison.Ordinal));
        Assert.Contains(design.Notes, note =>
            note.Contains(Path.Combine("2", "viewport", "styles.json"), StringComparison.Ordinal)
        );
        Assert.Contains(design.Notes, note => note.Contains("6 were taken at another moment", StringComparison.Ordinal));
    }

    [Fact]
    public void A_recording_with_screenshots_alone_gives_an_approximate_palette()
    {
        var folder = _temp.CopyFrom(Repository.PathOf("recordings/shop-desktop"), "bare");
        Array.ForEach(Directory.GetFiles(folder, "styles.json", SearchOption.AllDirectories), File.Delete);

        var design = Measured.From(folder);

        Assert.True(design.Main.IsApproximate);
        Assert.Equal(
            ("#fdf9f3", "#b4492a", "#2d2420"),
            (design.Value("color.background"), design.Value("color.primary"), design.Value("color.text"))
        );
    }

    [Fact]
    public async Task An_image_gives_its_palette_and_every_file_says_that_it_is_approximate()
    {
        var run = (
            await Child.CloneBench("design", "recordings/chat/screenshots/0/screenshot.png", "-o", _temp["out"]).RunAsync()
        ).Exited(0);

        Assert.Contains("`#1b2a30` text on a `#ffffff` page", await File.ReadAllTextAsync(_temp["out/DESIGN.md"]));
        Assert.Contains("--color-surface-inverse: #153f4a;", await File.ReadAllTextAsync(_temp["out/tokens.css"]));
        Assert.Equal(
            4,
            Directory
                .GetFiles(_temp["out"])
                .Count(file => File.ReadAllText(file).Contains("Approximate:", StringComparison.Ordinal))
        );
        Assert.Contains("Approximate:", run.StandardOutput);
    }

    [Theory]
    [InlineData("missing.png", "missing.png: no such file")]
    [InlineData("no/such/folder", "No recordings")]
    public async Task A_source_that_is_not_there_is_named_and_never_taken_for_a_host(string source, string message)
    {
        using var design = new DesignSource(source, () => throw new InvalidOperationException("A browser was asked for."));

        Assert.Contains(
            message,
            (await Assert.ThrowsAsync<CloneBenchException>(() => design.MeasureAsync(CancellationToken.None))).Message
        );
    }

    [Fact]
    public void Recordings_of_two_sites_in_one_folder_get_a_warning() =>
        Assert.Contains(
            "feed shares hardly any markup with shop-desktop",
            Assert.Single(Measured.From("recordings/shop-desktop", "recordings/feed").Notes)
        );

    /// <summary>Prose steps, tags for roles, all the text inside an element as its name, and the base styles alone.</summary>
    private string InBaseFormat(string name)
    {
        var folder = _temp.CopyFrom(Repository.PathOf($"recordings/{name}"), name);
        var screenplay = JsonNode.Parse(File.ReadAllText(_temp[$"{name}/screenplay.json"]))!;
        screenplay["metadata"]!.AsObject().Remove("environment");
        foreach (var step in screenplay["steps"]!.AsArray())
            step!.AsObject().Remove("actions");
        _temp.Write($"{name}/screenplay.json", screenplay.ToJsonString());

        foreach (var shot in Directory.GetDirectories(Path.Combine(folder, "screenshots")))
        {
            Directory.Delete(Path.Combine(shot, "full"), recursive: true);
            var path = Path.Combine(shot, "viewport", "styles.json");
            var snapshot = JsonNode.Parse(File.ReadAllText(path))!;
            var elements = snapshot["elements"]!
                .AsArray()
                .Select(element => element!)
                .Where(element => (string?)element["tag"] is not (null or "html"))
                .ToList();
            string TextIn(JsonNode element) =>
                (string?)element["text"]
                + string.Concat(elements.Where(child => (int?)child["parent"] == (int?)element["id"]).Select(TextIn));
            var reduced = elements.Select(element => new JsonObject
            {
                ["id"] = element["id"]!.DeepClone(),
                ["role"] = element["tag"]!.DeepClone(),
                ["name"] = string.Concat(TextIn(element).Take(50)),
                ["selector"] = element["selector"]!.DeepClone(),
                ["bounds"] = element["bounds"]!.DeepClone(),
                ["styles"] = new JsonObject(
                    BaseStyles.Select(style => KeyValuePair.Create(style, element["styles"]![style]?.DeepClone()))
                ),
            });
            File.WriteAllText(
                path,
                new JsonObject
                {
                    ["viewport"] = snapshot["viewport"]!.DeepClone(),
                    ["elements"] = new JsonArray([.. reduced]),
                }.ToJsonString()
            );
        }

        return folder;
    }
}
