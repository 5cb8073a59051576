extern alias Tool;
using System.Reflection;
using ArchUnitNET.Loader;
using CloneBench.Agents.Host;
using CloneBench.Authoring.Embedding;
using Tool::CloneBench.Cli.Commands;

namespace CloneBench.Tests.Architecture;

/// <summary>Holds the direction of dependencies that docs/architecture.md describes.</summary>
[Trait("Tier", "Quick")]
public sealed class LayerTests
{
    /// <summary>A layer is a folder with its subfolders. It may use only those that come before it.</summary>
    private static readonly string[] Layers =
    [
        "CloneBench.Common",
        "CloneBench.Imaging",
        "CloneBench.Scoring",
        "CloneBench.Serving",
        "CloneBench.Recordings",
        "CloneBench.Browsing",
        "CloneBench.Capture",
        "CloneBench.Replay",
        "CloneBench.Findings",
        "CloneBench.Integrity",
        "CloneBench.Results",
        "CloneBench.Reports",
        "CloneBench.Running",
        "CloneBench.Xunit",
        "CloneBench.Authoring.Embedding",
        "CloneBench.Authoring.Llm",
        "CloneBench.Authoring.Vision",
        "CloneBench.Authoring.Compiling",
        "CloneBench.Authoring.Recorder",
        "CloneBench.Authoring.Approving",
        "CloneBench.Authoring.HiddenTours",
        "CloneBench.Authoring.Design",
        "CloneBench.Authoring.Exploring",
        "CloneBench.Agents.Host",
        "CloneBench.Agents.Transcripts",
        "CloneBench.Agents.Sandboxes",
        "CloneBench.Agents.Gateway",
        "CloneBench.Agents.Definitions",
        "CloneBench.Agents.Snapshots",
        "CloneBench.Agents.TrialData",
        "CloneBench.Agents.Verifying",
        "CloneBench.Agents.Workspaces",
        "CloneBench.Agents.Running",
        "CloneBench.Agents.BuiltIn",
        "CloneBench.Agents.Exporting",
        "CloneBench.Agents.Leaderboards",
        "CloneBench.Agents.Clusters",
        "CloneBench.Cli",
    ];

    private static readonly Assembly Library = typeof(VisualTest).Assembly;

    private static readonly Lazy<List<TypeUse>> Uses = new(() =>
        TypeUse.Within(
            new ArchLoader()
                .LoadAssemblies(
                    Library,
                    typeof(AuthoringFiles).Assembly,
                    typeof(BuiltInFiles).Assembly,
                    typeof(AllCommands).Assembly
                )
                .Build()
        )
    );

    [Fact]
    public void Every_folder_belongs_to_a_layer() =>
        AssertNone(Uses.Value.Select(use => use.FromFolder).Where(folder => LayerOf(folder) < 0));

    [Fact]
    public void A_layer_uses_only_the_layers_before_it()
    {
        Assert.Contains(Uses.Value, use => use is { FromFolder: "CloneBench.Running", ToFolder: "CloneBench.Replay" });
        AssertNone(Uses.Value.Where(use => LayerOf(use.ToFolder) > LayerOf(use.FromFolder)).Select(use => use.ToString()));
    }

    [Fact]
    public void No_folders_form_a_cycle_even_within_a_layer()
    {
        var used = Uses.Value.ToLookup(use => use.FromFolder, use => use.ToFolder);
        var reachable = used.ToDictionary(folder => folder.Key, folder => ReachableFrom(folder.Key, used));

        var inCycles = Uses.Value.Where(use => reachable.GetValueOrDefault(use.ToFolder)?.Contains(use.FromFolder) == true);

        AssertNone(inCycles.DistinctBy(use => (use.FromFolder, use.ToFolder)).Select(use => use.ToString()));
    }

    [Fact]
    public void The_library_that_test_projects_load_brings_no_model_client_or_other_project() =>
        Assert.DoesNotContain(Library.GetReferencedAssemblies(), reference =>
            reference.Name is "OpenAI" || reference.Name!.StartsWith("CloneBench", StringComparison.Ordinal)
        );

    private static int LayerOf(string folder) =>
        Array.FindIndex(Layers, layer => (folder + ".").StartsWith(layer + ".", StringComparison.Ordinal));

    private static HashSet<string> ReachableFrom(string start, ILookup<string, string> used)
    {
        HashSet<string> reached = [];
        var waiting = new Queue<string>([start]);
        while (waiting.TryDequeue(out var folder))
        {
            foreach (var next in used[folder].Where(reached.Add))
                waiting.Enqueue(next);
        }

        return reached;
    }

    private static void AssertNone(IEnumerable<string> faults)
    {
        var text = string.Join('\n', faults.Distinct());
        Assert.True(text.Length == 0, text);
    }
}
