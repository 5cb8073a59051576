using CliWrap;
using CloneBench.Tests.Agents.Support;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Clusters;

internal static class ClusterRig
{
    /// <summary>Text that a shell, sbatch, Kubernetes or our own parser could each take for something else.</summary>
    public const string Goal =
        "--help it's \"$(touch ran)\" `touch ran` $(TEST_KEY) $$ %j \\ é\r\n#SBATCH --partition=none\n: end";

    public const string Key = "dummy-key-0123456789";

    /// <summary>Its starter has no page, so trials are scored without starting a browser.</summary>
    public static async Task<BenchRig> CreateAsync()
    {
        var rig = await BenchRig.CreateAsync();
        File.Move(rig.Temp["starter/index.html"], rig.Temp["starter/notes.txt"]);
        return rig;
    }

    /// <summary>An agent that needs a key, and writes down how long the one it got is.</summary>
    public static string KeyedAgent(this BenchRig rig, string name) =>
        rig.Agent(
            "echo ${#TEST_KEY} > key-length.txt; sleep 300",
            name: name,
            fields: "\"model\": \"none\", \"keys\": [\"TEST_KEY\"]"
        );

    /// <summary>Runs a script of tests/workflow-lint, and returns what it printed.</summary>
    public static async Task<string> JudgeAsync(string script, params IEnumerable<string> files)
    {
        Assert.True(
            Directory.Exists(Repository.PathOf("tests/workflow-lint/node_modules")),
            "The linters are missing. ./build.sh test installs them."
        );
        var run = await CliWrap
            .Cli.Wrap("node")
            .WithArguments([Repository.PathOf($"tests/workflow-lint/{script}"), .. files])
            .WithValidation(CommandResultValidation.None)
            .RunAsync();
        return run.Exited(0).StandardOutput;
    }
}
