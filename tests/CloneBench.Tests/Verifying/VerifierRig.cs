using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.Snapshots;
using CloneBench.Agents.TrialData;
using CloneBench.Agents.Verifying;
using CloneBench.Tests.Support;
using Verifier = CloneBench.Agents.Verifying.Verifier;

namespace CloneBench.Tests.Verifying;

/// <summary>The real verifier on a workspace that a test writes, against a site with a button that shows a line.</summary>
internal sealed class VerifierRig : IDisposable
{
    public const string Clone = """
        <!doctype html><style>body { background: #123; color: #fff; font: 20px Arial }</style>
        <h1>Larder</h1><button onclick="this.nextSibling.append('Leeks and pears')">Basket</button><p></p>
        """;

    private const string Script = """
        { "metadata": { "environment": { "viewport": { "width": 320, "height": 200 } } }, "steps": [
          { "type": "assert", "description": "The page is shown." },
          { "type": "action", "description": "Open it.",
            "actions": [{ "do": "click", "target": { "role": "button", "name": "Basket" } }] },
          { "type": "assert", "description": "The basket is shown." }
        ] }
        """;

    private const string Blank = "<!doctype html><title>Starter</title>";

    private static readonly Lazy<Task<string>> Recorded = new(RecordAsync);

    public VerifierRig()
    {
        Temp.Write("starter/index.html", Blank);
        Write("index.html", Blank);
    }

    public TempFolder Temp { get; } = new();

    public TrialFolder Folder => new(Temp["runs/shell/1"]);

    public string[] RecordingNames { get; init; } = ["larder"];

    public SandboxKind Sandbox { get; init; }

    public void Write(string path, string text) => Temp.Write($"runs/shell/1/workspace/{path}", text);

    /// <summary>Copies a project's source into a folder of the workspace.</summary>
    public void Copy(string project, string folder = "") =>
        SourceTree.Read(new UntrustedFolder(project), new KeyRedactor([]))!.WriteTo(Path.Join(Folder.Workspace, folder));

    /// <param name="starter">One whose <c>node_modules</c> spares the verifier the registry.</param>
    public async Task<SnapshotVerdict> VerifyAsync(string? starter = null)
    {
        foreach (var name in RecordingNames)
            Temp.CopyFrom(await Recorded.Value, $"recordings/{name}");
        var agent = Temp.Write("shell.json", """{ "model": "none", "start": "true" }""");
        var options = new BenchOptions([agent], Temp["recordings"], TimeSpan.FromMinutes(1), Temp["runs"])
        {
            Starter = starter ?? Temp["starter"],
            Sandbox = Sandbox,
            Command = new SelfCommand(Child.CliPath),
            Environment = name => name == "CLONEBENCH_NUGET_SOURCE" ? Repository.NuGetCache : null,
        };
        var (trial, inputs) = (Trial.Plan(options)[0], await BenchInputs.LoadAsync(options, CancellationToken.None));
        var sandbox = CloneBench.Agents.Sandboxes.Sandbox.Create(options.Sandbox, options.Command, options.Output);
        inputs.Recordings.CopyTo(Folder.Recordings);
        await sandbox.HandOverAsync(Folder.Recordings, CancellationToken.None);

        var tester = new ProjectTester(trial, sandbox, new PackageInstaller(trial, sandbox, inputs.Starter), inputs.Recordings);
        var verifier = new Verifier(trial, inputs, tester, new KeyRedactor([]));
        return await verifier.CheckAsync(verifier.Snapshot(), CancellationToken.None);
    }

    public static void AssertPerfect(SnapshotVerdict verdict) =>
        Assert.True(verdict.Assertions.All(one => one.Score > 0.99), verdict.Feedback);

    public void Dispose() => Temp.Dispose();

    private static async Task<string> RecordAsync()
    {
        var temp = new TempFolder();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => temp.Dispose();
        temp.Write("original/index.html", Clone);
        await Engine.RecordAsync(temp["original"], temp["recording"], Script);
        return temp["recording"];
    }
}
