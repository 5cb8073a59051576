using CloneBench.Integrity;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Integrity;

/// <summary>Records a page in a small window, and checks the integrity of other pages against it.</summary>
internal sealed class SmallSite : IDisposable
{
    public const string Head = "<!doctype html><meta charset=utf-8><style>body { font: 16px Arial; margin: 10px }</style>";

    private int _clones;

    public TempFolder Temp { get; } = new();

    public string Recording => Temp["recording"];

    /// <param name="steps">The steps after the first screenshot, as JSON.</param>
    /// <param name="metadata">More fields of the metadata, each with its comma.</param>
    public static string Script(string steps, string metadata = "") =>
        $$"""
            { "metadata": { {{metadata}} "environment": { "viewport": { "width": 480, "height": 320 } } },
              "steps": [{ "type": "assert" }{{(steps.Length > 0 ? "," : "")}} {{steps}}] }
            """;

    public static string Click(string name) =>
        $$"""
            { "type": "action", "actions": [{ "do": "click", "target": { "role": "button", "name": "{{name}}" } }] },
            { "type": "assert" }
            """;

    public async Task RecordAsync(string html, string script)
    {
        Temp.Write("original/index.html", html);
        await Engine.RecordAsync(Temp["original"], Recording, script);
    }

    /// <summary>Writes a clone of one page, and returns its folder.</summary>
    public string WriteClone(string html) => Path.GetDirectoryName(Temp.Write($"clone-{++_clones}/index.html", html))!;

    public async Task<IReadOnlyList<Evidence>> CheckAsync(string folderOrUrl)
    {
        var run = await Engine.TestAsync(Recording, folderOrUrl, Temp, new TestOptions { Integrity = true, MinScore = 0 });
        return run.Summary.Integrity!.Evidence;
    }

    public void Dispose() => Temp.Dispose();
}
