using System.Text.Json.Nodes;
using CliWrap;
using CliWrap.Buffered;
using CloneBench.Agents.Host;
using CloneBench.Agents.TrialData;
using CloneBench.Agents.Workspaces;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Clusters;

public sealed class WorkflowTests
{
    private static readonly string[] Workflows =
    [
        Repository.PathOf("docs/workflows/benchmark.yml"),
        Repository.PathOf("docs/workflows/visual-test.yml"),
    ];
    private static readonly Lazy<Task<JsonArray>> Reports = new(LintAsync);

    [Fact]
    public async Task Actionlint_passes_both_workflows_and_fails_one_with_a_misspelt_input()
    {
        var problems = (await Reports.Value)
            .Select(report => report!["problems"]!.AsArray().Select(problem => (string)problem!).ToList())
            .ToList();

        Assert.Equal(Workflows, Directory.GetFiles(Repository.PathOf("docs/workflows")).Order());
        Assert.Empty(problems[..^1].SelectMany(found => found));
        Assert.Contains("property \"ulr\" is not defined", Assert.Single(problems[^1]));
    }

    [Fact]
    public async Task No_shell_line_has_an_expression_spliced_in_and_shellcheck_passes_each()
    {
        using var temp = new TempFolder();
        var scripts = (await StepsAsync()).Select(step => (string?)step["run"]).OfType<string>().ToList();

        var run = await CliWrap
            .Cli.Wrap("shellcheck")
            .WithArguments(["--shell=bash", .. scripts.Select((script, index) => temp.Write($"{index}.sh", script))])
            .WithValidation(CommandResultValidation.None)
            .RunAsync();

        run.Exited(0);
        Assert.All(scripts, script => Assert.DoesNotContain("${{", script));
    }

    [Fact]
    public async Task The_benchmarks_own_shell_steps_plan_run_pack_merge_and_gate_a_trial()
    {
        using var rig = await ClusterRig.CreateAsync();
        // The workflow has no input for a starter, and the built-in one needs npm's registry.
        WriteLauncher(rig.Temp, $"[ \"$1\" != bench ] || set -- \"$@\" --starter {Posix.Quote(rig.Temp["starter"])}");
        var agent = rig.Agent("ln -s /etc link; touch 'a:b'; sleep 300");
        Task<BufferedCommandResult> RunAsync(string name, params (string Name, string Value)[] inputs) =>
            RunStepAsync(rig.Temp, name, inputs);

        (await RunAsync("List the trials", ("AGENTS", "claude"), ("TRIALS", "many"))).Exited(2);
        (await RunAsync("List the trials", ("AGENTS", " claude,$(id) \"x\",claude,"), ("TRIALS", "2"))).Exited(0);
        Assert.Equal("""matrix={"agent":["claude","$(id) \"x\""],"trial":[1,2]}""", File.ReadAllText(rig.Temp["output"]).Trim());

        (
            await RunAsync(
                "Run the trial",
                ("AGENT", agent),
                ("TRIAL", "2"),
                ("TRIALS", "2"),
                ("RECORDINGS", rig.Temp["recordings"]),
                ("BUDGET", "3s")
            )
        ).Exited(0);
        (await RunAsync("Pack the trial")).Exited(0);
        Directory.Delete(rig.Temp["runs"], recursive: true);
        File.Move(
            rig.Temp["trial.tar.gz"],
            Path.Combine(Directory.CreateDirectory(rig.Temp["packed/trial-0"]).FullName, "trial.tar.gz")
        );
        var merged = await RunAsync("Merge and rank", ("FAIL_UNDER", "0.5"));

        Assert.Contains("is under --fail-under 0.5", merged.Exited(1).StandardError);
        Assert.Equal(rig.Folder(trial: 2), Assert.Single(TrialFolder.FindAll(rig.Temp["runs"])));
        Assert.Equal("/etc", new FileInfo(rig.Folder(trial: 2)["workspace/link"]).LinkTarget);
        Assert.True(File.Exists(rig.Temp["leaderboard/index.html"]));
        Assert.Contains("shell", File.ReadAllText(rig.Temp["Merge and rank.md"]));
    }

    [Fact]
    public async Task The_visual_test_follows_the_projects_settings_whatever_its_global_json_chooses()
    {
        using var temp = new TempFolder();
        WriteLauncher(temp);
        temp.Write(
            "project/global.json",
            """{ "sdk": { "version": "1.0.100" }, "test": { "runner": "Microsoft.Testing.Platform" } }"""
        );
        temp.Write("project/clonebench.json", """{ "url": "site" }""");
        temp.Write("project/site/index.html", "<h1>Inbox</h1>");
        await Engine.RecordAsync(temp["project/site"], temp["project/recordings/home"]);

        (await RunStepAsync(temp, "Test")).Exited(0);

        Assert.Contains("home 00: The page is shown.", File.ReadAllText(temp["reports/junit.xml"]));
        Assert.Contains("home", File.ReadAllText(temp["Test.md"]));
    }

    /// <summary>Stands for the checkout's launcher, which would build CloneBench first.</summary>
    private static void WriteLauncher(TempFolder workspace, string firstLine = "") =>
        Shims.WriteProgram(
            workspace["clonebench/clonebench"],
            $"#!/bin/sh\n{firstLine}\nexec {Posix.Quote(new SelfCommand(Child.CliPath).Words)} \"$@\"\n"
        );

    /// <summary>Runs a step as a runner would. A variable that gets no input is empty, and the job summary is NAME.md.</summary>
    private static async Task<BufferedCommandResult> RunStepAsync(
        TempFolder workspace,
        string name,
        params (string Name, string Value)[] inputs
    )
    {
        var step = (await StepsAsync()).Single(step => (string?)step["name"] == name);
        var variables = (step["env"]?.AsObject() ?? []).ToDictionary(variable => variable.Key, string? (_) => "");
        Assert.Subset(variables.Keys.ToHashSet(), inputs.Select(input => input.Name).ToHashSet());
        var command = CliWrap
            .Cli.Wrap("bash")
            .WithArguments(["-eo", "pipefail", "-c", (string)step["run"]!])
            .WithEnvironmentVariables(variables)
            .WithWorkingDirectory(Directory.CreateDirectory(workspace[(string?)step["working-directory"] ?? ""]).FullName)
            .WithValidation(CommandResultValidation.None);
        return await inputs
            .Aggregate(command, (sofar, input) => sofar.With(input.Name, input.Value))
            .With("GITHUB_OUTPUT", workspace["output"])
            .With("GITHUB_STEP_SUMMARY", workspace[$"{name}.md"])
            .RunAsync();
    }

    private static async Task<List<JsonNode>> StepsAsync() =>
        [
            .. (await Reports.Value)
                .Take(Workflows.Length)
                .SelectMany(report => report!["workflow"]!["jobs"]!.AsObject())
                .SelectMany(job => job.Value!["steps"]!.AsArray())
                .OfType<JsonNode>(),
        ];

    /// <summary>The last report is of a spoilt copy.</summary>
    private static async Task<JsonArray> LintAsync()
    {
        using var temp = new TempFolder();
        var spoilt = temp.Write("spoilt.yml", File.ReadAllText(Workflows[1]).Replace("!inputs.url", "!inputs.ulr"));
        return JsonNode.Parse(await ClusterRig.JudgeAsync("workflow.cjs", [.. Workflows, spoilt]))!.AsArray();
    }
}
