using System.Collections.Concurrent;
using CloneBench.Browsing;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Scoring;

/// <summary>A real page to calibrate on.</summary>
/// <param name="Name">What tests call it.</param>
/// <param name="Folder">Finds or makes its site.</param>
/// <param name="Sections">Selectors for its four main parts, which Pages/damage.css moves and hides.</param>
internal sealed record CalibrationPage(string Name, Func<TempFolder, string> Folder, string[] Sections)
{
    private static readonly ConcurrentDictionary<string, Lazy<Task<Dictionary<string, byte[]>>>> Albums = new();

    public static IReadOnlyList<CalibrationPage> All { get; } =
    [
        new(
            "admin",
            temp => RealSites.Admin(temp, "site"),
            [".sidebar", ".topbar", ".container-fluid > :nth-child(2)", ".container-fluid > :nth-child(3)"]
        )
        {
            Control = """{ "do": "click", "target": { "selector": "#userDropdown" } }""",
        },
        new("tables", temp => RealSites.Admin(temp, "site"), [".sidebar", ".topbar", ".container-fluid > p, h1", ".card"])
        {
            Path = "/tables.html",
            Theme = "dark",
            Control = """{ "do": "click", "target": { "text": "Components" } }""",
        },
        new(
            "swagger",
            temp => RealSites.Swagger(temp, "site"),
            [".info hgroup", ".info .description, .scheme-container", ".opblock-tag", ".opblock"]
        )
        {
            Control = """{ "do": "click", "target": { "text": "List the seeds" } }""",
        },
        new("chat", _ => Repository.PathOf("samples/chat/original"), [".rail", ".masthead", ".conversation > .bar", "#log"])
        {
            Control = """{ "do": "hover", "target": { "role": "button", "name": "Star" } }""",
        },
        new(
            "shop",
            _ => Repository.PathOf("samples/shop/original"),
            [".notice", ".site-header", "h1", ".grid, [role=tablist], [role=tabpanel]"]
        )
        {
            Approach = """{ "do": "click", "target": { "role": "link", "name": "Harbour teapot" } }""",
            Control = """{ "do": "click", "target": { "role": "tab", "name": "Care" } }""",
        },
        new("feed", _ => Repository.PathOf("samples/feed/original"), [".topics", ".masthead", ".side", "main"])
        {
            Scheme = ColorScheme.Dark,
            Control = """{ "do": "hover", "target": { "role": "button", "name": "Notifications" } }""",
        },
    ];

    public static TheoryData<string> Names => [.. All.Select(specimen => specimen.Name)];

    public string Path { get; init; } = "/";

    public ColorScheme Scheme { get; init; }

    /// <summary>A fault that the reference has too, for a page with no dark scheme of its own.</summary>
    public string Theme { get; init; } = "";

    /// <summary>The action that leads to the control, if it is on another page.</summary>
    public string? Approach { get; init; }

    /// <summary>The action that uses a menu, a tooltip or a tab.</summary>
    public required string Control { get; init; }

    public CalibrationPage Next => All.SkipWhile(other => other != this).Concat(All).ElementAt(1);

    public static CalibrationPage Named(string name) => All.Single(specimen => specimen.Name == name);

    /// <summary>The page with one of <see cref="PageFaultKinds.OnPages"/>.</summary>
    public Task<Picture> PageAsync(string faults = "") => PictureAsync($"page {faults}");

    /// <summary>The page before its control is used, with one of <see cref="PageFaultKinds.OnControls"/>.</summary>
    public Task<Picture> BeforeAsync(string faults = "") => PictureAsync($"before {faults}");

    public Task<Picture> AfterAsync(string faults = "") => PictureAsync($"after {faults}");

    private static string PageFile(string name) => Repository.PathOf($"tests/CloneBench.Tests/Scoring/Pages/{name}");

    private async Task<Picture> PictureAsync(string key) =>
        Picture.Decode((await Albums.GetOrAdd(Name, _ => new(CaptureAsync)).Value)[key], key);

    /// <summary>Takes all of the screenshots in one visit, which is most of what keeps the calibration quick.</summary>
    private async Task<Dictionary<string, byte[]>> CaptureAsync()
    {
        using var temp = new TempFolder();
        await using var visit = await Visit.ToAsync(
            Folder(temp),
            new SessionOptions(new BrowserEnvironment { ColorScheme = Scheme })
        );
        var (album, damage) = (new Dictionary<string, byte[]>(), await File.ReadAllTextAsync(PageFile("damage.js")));

        await visit.DoAsync($$"""{ "do": "goto", "url": "{{Path}}" }""");
        await visit.Session.Page.AddStyleTagAsync(new() { Path = PageFile("damage.css") });
        await ShootAsync("page", PageFaultKinds.OnPages);
        if (Approach is not null)
            await visit.DoAsync(Approach);
        await ShootAsync("before", PageFaultKinds.OnControls);
        await visit.DoAsync(Control);
        await ShootAsync("after", PageFaultKinds.OnControls);
        return album;

        async Task ShootAsync(string state, IEnumerable<string> variants)
        {
            await DamageAsync("");
            await visit.CaptureAsync();
            foreach (var faults in variants)
            {
                await DamageAsync(faults);
                var shot = await visit.Session.Tab.SendAsync("Page.captureScreenshot", new() { ["optimizeForSpeed"] = true });
                album[$"{state} {faults}"] = shot.GetProperty("data").GetBytesFromBase64();
            }

            await DamageAsync("");
        }

        Task DamageAsync(string faults) =>
            visit.Session.Page.EvaluateAsync(damage, new { faults = $"{Theme} {faults}", sections = Sections });
    }
}
