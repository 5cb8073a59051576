using CloneBench.Authoring.Recorder;
using CloneBench.Recordings;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Recorder;

/// <summary>A recording that a test made with options of its own, and what the recorder said.</summary>
internal sealed record Recorded(string Folder, IReadOnlyList<string> Notes)
{
    public const string SmallBrowser = """ "metadata": { "environment": { "viewport": { "width": 640, "height": 400 } } } """;

    public Screenplay Screenplay => ScreenplayReader.Load(Path.Combine(Folder, Screenplay.FileName));

    public IReadOnlyList<Step> Assertions => [.. Screenplay.Steps.Where(step => step.Type == StepType.Assert)];

    /// <summary>Records steps, given as JSON objects with commas between, at 640×400.</summary>
    public static async Task<Recorded> FromAsync(string url, string folder, string steps, RecordOptions options)
    {
        List<string> notes = [];
        var script = Engine.Script($$"""{ {{SmallBrowser}}, "steps": [{{steps}}] }""");
        await new ScriptRecorder(url, folder, script, "script.json") { Options = options with { Note = notes.Add } }.RecordAsync(
            Engine.Browsers,
            CancellationToken.None
        );
        return new Recorded(folder, notes);
    }

    /// <summary>The files that hold this text, by their paths in the recording.</summary>
    public IEnumerable<string> FilesWith(string text) =>
        Directory
            .EnumerateFiles(Folder, "*", SearchOption.AllDirectories)
            .Where(file => File.ReadAllText(file).Contains(text, StringComparison.Ordinal))
            .Select(file => Path.GetRelativePath(Folder, file));
}
