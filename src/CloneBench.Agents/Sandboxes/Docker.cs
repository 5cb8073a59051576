using CloneBench.Agents.Host;
using CloneBench.Common;

namespace CloneBench.Agents.Sandboxes;

/// <summary>
/// A container for each job, from the image that agents/Dockerfile builds. The image has its own CLIs and its own
/// CloneBench.
/// </summary>
internal sealed class Docker : Sandbox
{
    private string _user = $"{Nobody}:{Nobody}";

    public static string Image => new Settings().Text("Image") ?? "clonebench-agents";

    public override IReadOnlyList<string> CloneBench => ["dotnet", "/opt/clonebench/CloneBench.Cli.dll"];

    public override bool Has(string program) => true;

    public override async Task RequireAsync(CancellationToken cancellation)
    {
        if (Executables.Find("docker") is null)
            throw new CloneBenchException("docker is not on PATH. Install it, or use --sandbox bwrap on Linux.");
        var said = new OutputTail();
        if (
            await ChildProcess.RunAsync(
                new ProcessSpec(["docker", "image", "inspect", Image], ProcessSpec.OurVariables()) { Error = said.Add },
                cancellation
            ) != 0
        )
            throw new CloneBenchException(
                $"Docker has no image {Image}: {said.Gist} Build it with: docker build -f agents/Dockerfile -t {Image} ."
            );

        Task<string> IdAsync(string flag) =>
            ChildProcess.ReadAsync(new ProcessSpec(["id", flag], ProcessSpec.OurVariables()), cancellation);
        if (!Environment.IsPrivilegedProcess)
            _user = $"{await IdAsync("-u")}:{await IdAsync("-g")}";
    }

    public override ProcessSpec Describe(SandboxJob job)
    {
        var name = ContainerOf(job);
        var variables = VariablesOf(job, SystemPath, []);
        var client = ProcessSpec.OurVariables();
        List<string> passed = [];
        foreach (var (variable, value) in variables)
        {
            // Given only a name, the client reads the value from its own environment, so no key is an argument.
            var clientNeedsItsOwn = variable is "HOME" or "PATH" || variable.StartsWith("DOCKER_", StringComparison.Ordinal);
            passed.AddRange("--env", clientNeedsItsOwn ? $"{variable}={value}" : variable);
            if (!clientNeedsItsOwn)
                client[variable] = value;
        }

        string[] command =
        [
            "docker",
            "run",
            "--rm",
            "--init",
            "--name",
            name,
            "--user",
            _user,
            "--cap-drop",
            "ALL",
            "--security-opt",
            "no-new-privileges",
            "--read-only",
            "--tmpfs",
            "/tmp:exec,mode=1777",
            "--shm-size",
            "1g",
            $"--memory={ByteSizes.Show(job.MemoryLimit ?? MemoryLimit)}",
            "--network",
            job.SharesOurNetwork ? "bridge" : "none",
            .. job.Mounts.SelectMany(mount => (string[])["--mount", Bind(mount)]),
            .. passed,
            "--workdir",
            job.Mounts[0].Inside,
            Image,
            .. Limited(job),
        ];
        return new ProcessSpec(command, client)
        {
            // Killing the client leaves the container running.
            Sweep = () =>
                ChildProcess.RunAsync(
                    new ProcessSpec(["docker", "rm", "--force", name], ProcessSpec.OurVariables()),
                    CancellationToken.None
                ),
        };
    }

    protected override IJobFreezer CreateFreezer(SandboxJob job, int processId) => new ContainerFreezer(ContainerOf(job));

    private static string ContainerOf(SandboxJob job) => $"clonebench-{job.Name}";

    // The option is a line of CSV, and a path may have commas.
    private static string Bind(Mount mount) =>
        $"type=bind,{Field($"source={mount.Host}")},{Field($"target={mount.Inside}")}{(mount.Writable ? "" : ",readonly")}";

    private static string Field(string text) => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}
