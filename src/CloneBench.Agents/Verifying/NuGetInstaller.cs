using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.Snapshots;
using CloneBench.Agents.TrialData;
using CloneBench.Common;

namespace CloneBench.Agents.Verifying;

/// <summary>
/// Downloads the NuGet packages of a .NET clone. Restoring the agent's own project would run its code with a network,
/// so a stand-in project is restored, which has only the same SDK, framework and packages.
/// </summary>
internal sealed partial class NuGetInstaller(Trial trial, Sandbox sandbox)
{
    private const string DefaultSource = "https://api.nuget.org/v3/index.json";
    private const string SourceUnreachable = "NU1301";
    private const int MaxProjects = 20;

    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(10);

    /// <summary>A feed's address, or a folder of packages.</summary>
    private string Source =>
        trial.Options.Environment("CLONEBENCH_NUGET_SOURCE") is { Length: > 0 } source ? source : DefaultSource;

    private string Folder => Path.Combine(trial.Folder.Scratch, "nuget");

    /// <summary>The packages of a project and of those that it refers to. Null if they could not be restored.</summary>
    /// <exception cref="CloneBenchException">The feed is out of reach, which is no fault of the clone.</exception>
    public async Task<Mount?> InstallAsync(SourceTree tree, string projectFile, OutputTail log, CancellationToken cancellation)
    {
        Disk.Change(Folder, () => Directory.CreateDirectory(Path.Combine(Folder, "packages")));
        foreach (var project in WithReferences(tree, projectFile))
        {
            var standIn = new SourceTree([
                new SourceFile("stand-in.csproj", Encoding.UTF8.GetBytes(StandInFor(tree, project).ToString())),
            ]);
            var receipt = Path.Combine(Folder, $"{standIn.Fingerprint}.txt");
            if (!File.Exists(receipt) && !await RestoreAsync(standIn, log, cancellation))
                return null;
            Disk.WriteText(receipt, "");
        }

        return new Mount(Path.Combine(Folder, "packages"), "/opt/nuget");
    }

    private static List<string> WithReferences(SourceTree tree, string projectFile)
    {
        List<string> found = [projectFile];
        for (var next = 0; next < found.Count && next < MaxProjects; next++)
        {
            var folder = $"/{SourceTree.FolderOf(found[next])}";
            var references = Read(tree, found[next])
                .Items("ProjectReference")
                .Select(item => Path.GetFullPath(item.Include.Replace('\\', '/'), folder)[1..]);
            found.AddRange([.. references.Where(path => tree.Find(path) is not null).Except(found)]);
        }

        return [.. found.Take(MaxProjects)];
    }

    private static DotnetProjectFile Read(SourceTree tree, string path) => DotnetProjectFile.Parse(tree.Find(path) ?? []);

    private static XElement StandInFor(SourceTree tree, string path)
    {
        var project = Read(tree, path);
        var shared = tree
            .Files.Where(file => Path.GetFileName(file.Path) is "Directory.Build.props" or "Directory.Packages.props")
            .Select(file => DotnetProjectFile.Parse(file.Bytes))
            .ToList();
        var framework = shared.Prepend(project).Select(file => file.Property("TargetFramework")).FirstOrDefault(IsPlain);
        var centralVersions = shared
            .SelectMany(file => file.Items("PackageVersion"))
            .ToLookup(item => item.Include, item => item.Version);
        var packages =
            from item in shared
                .Prepend(project)
                .SelectMany(file => file.Items("PackageReference"))
                .DistinctBy(item => item.Include)
            let version = item.Version ?? centralVersions[item.Include].FirstOrDefault()
            where IsPlain(item.Include) && IsPlain(version)
            select new XElement("PackageReference", new XAttribute("Include", item.Include), new XAttribute("Version", version));

        return new XElement(
            "Project",
            new XAttribute("Sdk", project.IsSite ? project.Sdk! : "Microsoft.NET.Sdk"),
            new XElement(
                "PropertyGroup",
                new XElement("TargetFramework", framework ?? $"net{Environment.Version.ToString(2)}"),
                // Blazor's own scripts are a package, which the SDK asks for only where it sees .razor files.
                new XElement(
                    "RequiresAspNetWebAssets",
                    tree.Files.Any(file => file.Path.EndsWith(".razor", StringComparison.Ordinal))
                )
            ),
            new XElement("ItemGroup", packages)
        );
    }

    /// <summary>Anything else could be an MSBuild expression.</summary>
    private static bool IsPlain(string? text) => text is not null && PlainText().IsMatch(text);

    private async Task<bool> RestoreAsync(SourceTree standIn, OutputTail log, CancellationToken cancellation)
    {
        var project = new Mount(Path.Combine(Folder, "project"), "/workspace", Writable: true);
        var packages = new Mount(Path.Combine(Folder, "packages"), "/opt/nuget", Writable: true);
        var localSource = Directory.Exists(Source) ? new Mount(Path.GetFullPath(Source), "/opt/feed") : null;
        await UntrustedFolder.DeleteAsync(project.Host, cancellation);
        standIn.WriteTo(project.Host);
        await sandbox.HandOverAsync(Folder, cancellation);

        var source = localSource is null ? Source : sandbox.PathOf(localSource);
        var job = new SandboxJob(
            trial.JobName("install"),
            [
                DotnetPublish.ProgramIn(sandbox),
                "restore",
                "--source",
                source,
                "--packages",
                sandbox.PathOf(packages),
                "--disable-build-servers",
                "-p:NuGetAudit=false",
            ],
            localSource is null ? [project, packages] : [project, packages, localSource],
            Limit
        )
        {
            Network = localSource is null,
            Variables = DotnetPublish.Variables,
        };
        if (await sandbox.RunAsync(job, log.Add, log.Add, cancellation) == 0)
            return true;
        if (log.ToString().Contains($"error {SourceUnreachable}", StringComparison.Ordinal))
            throw new CloneBenchException(
                $"NuGet cannot reach its feed. Set CLONEBENCH_NUGET_SOURCE to a mirror or to a folder of packages. {log.Gist}"
            );
        return false;
    }

    [GeneratedRegex(@"\A[A-Za-z0-9_.*+,\[\]() -]{1,200}\z")]
    private static partial Regex PlainText();
}
