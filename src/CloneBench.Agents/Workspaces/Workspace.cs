using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using CloneBench.Agents.Definitions;
using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.TrialData;
using CloneBench.Agents.Verifying;
using CloneBench.Authoring.Design;
using CloneBench.Common;

namespace CloneBench.Agents.Workspaces;

/// <summary>An agent's side of a trial: its repository, home, tools, port and variables.</summary>
internal sealed class Workspace(Trial trial, Sandbox sandbox, AgentAccess access, RecordingSet recordings)
{
    private const string TestLog = ".clonebench-home/test-runs.txt";

    private readonly Mount _clone = new(trial.Folder.Workspace, "/workspace", Writable: true);
    private readonly Mount _home = new(trial.Folder.Home, "/home/agent", Writable: true);
    private readonly Mount _tools = new(trial.Folder.Tools, "/opt/tools");
    private readonly Mount? _agentFolder = trial.Agent.Folder is { } folder ? new(folder, "/opt/agent") : null;

    public UntrustedFolder Clone { get; } = new(trial.Folder.Workspace);

    public UntrustedFolder Home { get; } = new(trial.Folder.Home);

    public string Port { get; } = PortAllocator.Take().ToString(CultureInfo.InvariantCulture);

    /// <summary>How often the agent ran the test and how often it passed. It could forge both, so they set no score.</summary>
    public (int Runs, int Passed) ReadTestRuns()
    {
        var exitCodes = System
            .Text.Encoding.UTF8.GetString(Home.Read(TestLog) ?? [])
            .Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return (exitCodes.Length, exitCodes.Count(code => code == "0"));
    }

    /// <summary>Fills a new workspace and makes it a git repository.</summary>
    public async Task CreateAsync(Starter starter, PackageInstaller packages, Briefing briefing, CancellationToken cancellation)
    {
        starter.Tree.WriteTo(Clone.Root);
        if (trial.Options.Hints == Hints.Design)
            WriteDesign(cancellation);
        await EquipAsync(briefing, cancellation);
        var log = new OutputTail();
        var installed = await packages.InstallAsync(starter.Tree, log, cancellation);
        if (installed is { Succeeded: false })
            throw new CloneBenchException($"The starter's packages could not be installed: {log.Gist}");

        var job = Job(
            [
                "sh",
                "-c",
                BuiltInFiles.Text("agents/shared/scripts/start-workspace.sh"),
                "sh",
                installed.PathIn(sandbox),
                trial.Agent.Instructions,
                trial.Agent.Skills,
            ],
            TimeSpan.FromMinutes(10)
        );
        if (
            await sandbox.RunAsync(
                job with
                {
                    Mounts = [.. job.Mounts, .. installed.Mounts],
                    Network = false,
                },
                log.Add,
                log.Add,
                cancellation
            ) != 0
        )
            throw new CloneBenchException($"The workspace could not be set up: {log.Gist}");
    }

    /// <summary>Writes what depends on this machine and this start, such as the port. No agent may be running.</summary>
    public async Task EquipAsync(Briefing briefing, CancellationToken cancellation)
    {
        Clone.MakeFolder("recordings");
        Clone.Write(trial.Agent.Instructions, briefing.Rules(Port));
        foreach (var skill in BuiltInFiles.Below("agents/shared/skills"))
            Clone.Write($"{trial.Agent.Skills}/{skill}", BuiltInFiles.Text($"agents/shared/skills/{skill}"));
        Clone.Write($"{trial.Agent.Skills}/assets/index.md", recordings.AssetPage);
        Home.MakeFolder(Path.GetDirectoryName(TestLog)!);
        Home.Write(".npmrc", NpmRegistries.SettingsFile);
        foreach (var (path, template) in trial.Agent.HomeFiles)
            Home.Write(
                path,
                Template.Fill(template, Values("", ""), Path.GetExtension(path) is ".json" or ".toml" ? InQuotes : null)
            );

        var launcher = Template.Fill(
            BuiltInFiles.Text("agents/shared/scripts/clonebench.sh"),
            new Dictionary<string, string> { ["clonebench"] = Posix.Quote(sandbox.CloneBench) }
        );
        Shims.WriteProgram(Path.Combine(_tools.Host, "clonebench"), launcher);
        Shims.Write(_tools.Host, [$"{sandbox.PathOf(_tools)}/clonebench"]);
        if (!sandbox.Has("agent-browser"))
            Shims.WriteProgram(
                Path.Combine(_tools.Host, "agent-browser"),
                BuiltInFiles.Text("agents/shared/scripts/agent-browser.sh")
            );
        foreach (var folder in (string[])[Clone.Root, Home.Root, _tools.Host, trial.Folder.Recordings])
            await sandbox.HandOverAsync(folder, cancellation);
    }

    /// <summary>The agent's own command, with its keys.</summary>
    public SandboxJob Turn(CommandTemplate command, string prompt, string session, TimeSpan limit)
    {
        var values = Values(prompt, session);
        var job = Job(command.With(trial.Effort is null ? [] : trial.Agent.EffortArguments).Fill(values), limit);
        var variables = new Dictionary<string, string>(job.Variables) { ["CLONEBENCH_PROMPT"] = prompt };
        foreach (var (name, template) in trial.Agent.Env)
            variables[name] = Template.Fill(template, values);
        foreach (var (name, value) in access.Passed)
            variables[name] = value;
        return job with
        {
            Variables = variables,
            Programs = [.. job.Programs, .. command.Program is { } program ? [program] : (string[])[]],
        };
    }

    private static string InQuotes(string value) =>
        JsonEncodedText.Encode(value, JavaScriptEncoder.UnsafeRelaxedJsonEscaping).Value;

    // By way of a folder of our own, since a starter may be an agent's snapshot, with links in it.
    private void WriteDesign(CancellationToken cancellation)
    {
        var scratch = Directory.CreateTempSubdirectory("clonebench-hints-");
        try
        {
            foreach (var file in DesignFiles.Write(recordings.Recordings, scratch.FullName, cancellation))
                Clone.Write($"design/{Path.GetFileName(file)}", File.ReadAllText(file));
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private SandboxJob Job(IReadOnlyList<string> command, TimeSpan limit) =>
        new(
            trial.JobName("agent"),
            command,
            [
                _clone,
                trial.Folder.RecordingsMount,
                _home,
                _tools,
                .. access.Mounts,
                .. _agentFolder is null ? [] : (Mount[])[_agentFolder],
            ],
            limit
        )
        {
            Network = true,
            Tools = _tools,
            Programs = ["agent-browser"],
            Variables = new Dictionary<string, string>(
                PackageInstaller.NpmVariables.UnionBy(recordings.StandIns, variable => variable.Key)
            )
            {
                ["HOME"] = sandbox.PathOf(_home),
                ["SHELL"] = "/bin/bash",
                ["PORT"] = Port,
                ["AGENT_BROWSER_ARGS"] = "--no-sandbox",
                ["CLONEBENCH_REPORT_DIR"] = $"{sandbox.PathOf(_clone)}/reports",
                ["CLONEBENCH_TEST_LOG"] = $"{sandbox.PathOf(_home)}/{TestLog}",
            },
        };

    private Dictionary<string, string> Values(string prompt, string session) =>
        new(access.Settings)
        {
            ["prompt"] = prompt,
            ["session"] = session,
            ["model"] = trial.Model ?? "",
            ["effort"] = trial.Effort ?? "",
            ["home"] = sandbox.PathOf(_home),
            ["workspace"] = sandbox.PathOf(_clone),
            ["port"] = Port,
            ["agent_dir"] = _agentFolder is null ? "" : sandbox.PathOf(_agentFolder),
        };
}
