using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.Snapshots;

namespace CloneBench.Agents.Verifying;

/// <summary>How an ASP.NET Core or Blazor project is published with no network, and what is served afterwards.</summary>
internal sealed class DotnetPublish(Sandbox sandbox, CloneProject project, DotnetProjectFile file)
{
    /// <summary>The dot keeps it out of the project's own items.</summary>
    private const string Output = ".published";

    public static IReadOnlyDictionary<string, string> Variables { get; } =
        new Dictionary<string, string>
        {
            ["DOTNET_NOLOGO"] = "1",
            ["DOTNET_CLI_TELEMETRY_OPTOUT"] = "1",
            ["DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE"] = "true",
            ["DOTNET_GENERATE_ASPNET_CERTIFICATE"] = "false",
        };

    public BuildOutcome Outcome
    {
        get
        {
            if (file.Sdk == DotnetProjectFile.WebAssemblySdk)
                return new() { Pages = project.PathOf($"{Output}/wwwroot") };
            var assembly = $"{file.Property("AssemblyName") ?? Path.GetFileNameWithoutExtension(project.File)}.dll";
            return new()
            {
                Server = new ServerCommand($"dotnet {assembly}", [ProgramIn(sandbox), $"./{assembly}"], project.PathOf(Output)),
            };
        }
    }

    /// <summary>The <c>dotnet</c> that runs CloneBench, which every sandbox has.</summary>
    public static string ProgramIn(Sandbox sandbox) => sandbox.CloneBench[0];

    /// <summary>Trimming and compression take most of a publish's time, and change no pixel.</summary>
    public string[] Command(Mount packages) =>
        [
            ProgramIn(sandbox),
            "publish",
            $"./{Path.GetFileName(project.File)}",
            "--output",
            Output,
            "--source",
            sandbox.PathOf(packages),
            "--disable-build-servers",
            $"-p:RestorePackagesPath={sandbox.PathOf(packages)}",
            "-p:NuGetAudit=false",
            "-p:PublishTrimmed=false",
            "-p:CompressionEnabled=false",
        ];
}
