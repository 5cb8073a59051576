using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.Snapshots;
using CloneBench.Agents.TrialData;
using CloneBench.Common;

namespace CloneBench.Agents.Verifying;

/// <param name="Installed">A <c>node_modules</c> on this machine.</param>
/// <param name="Destination">Where its copy belongs.</param>
internal sealed record NodeModules(string Installed, string Destination);

/// <param name="Succeeded">False if npm failed.</param>
/// <param name="Folder">The <c>node_modules</c> to copy, if there is one.</param>
internal sealed record InstalledPackages(bool Succeeded, string? Folder = null)
{
    /// <summary>Where an npm workspace needs another version of a package than the rest.</summary>
    public IReadOnlyList<NodeModules> OfWorkspaces { get; init; } = [];

    public Mount[] Mounts => Folder is null ? [] : [new(Folder, "/opt/packages")];

    public string PathIn(Sandbox sandbox) => Mounts is [var mount] ? sandbox.PathOf(mount) : "";
}

/// <summary>Installs what a clone's package.json asks for, with no install scripts, and keeps it until that changes.</summary>
internal sealed class PackageInstaller(Trial trial, Sandbox sandbox, Starter starter)
{
    private const int MaxInnerProjects = 4;

    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(10);
    private static readonly string[] NetworkErrors =
    [
        "ENOTFOUND",
        "EAI_AGAIN",
        "ECONNREFUSED",
        "ECONNRESET",
        "ETIMEDOUT",
        "ENETUNREACH",
    ];

    private static readonly Lazy<Dictionary<string, string>> Npm = new(() =>
        new(NpmRegistries.Variables)
        {
            ["npm_config_audit"] = "false",
            ["npm_config_fetch_retry_mintimeout"] = "1000",
            ["npm_config_fetch_retry_maxtimeout"] = "3000",
            ["npm_config_fund"] = "false",
            ["npm_config_update_notifier"] = "false",
        }
    );

    public static IReadOnlyDictionary<string, string> NpmVariables => Npm.Value;

    /// <summary>
    /// Installs for a project, for its workspaces, and for each project inside it that its scripts name. Null if npm failed.
    /// </summary>
    /// <exception cref="CloneBenchException">The registry is out of reach, which is no fault of the clone.</exception>
    public async Task<IReadOnlyList<NodeModules>?> InstallProjectAsync(
        SourceTree snapshot,
        string folder,
        OutputTail log,
        CancellationToken cancellation
    )
    {
        var project = snapshot.Below(folder);
        var manifest = PackageManifest.Of(project);
        var named = InnerProjects(project).Where(inner => manifest is { HasWorkspaces: false } && manifest.ScriptsMention(inner));

        List<NodeModules> modules = [];
        foreach (var place in named.Take(MaxInnerProjects).Select(inner => Path.Join(folder, inner)).Prepend(folder))
        {
            var installed = await InstallAsync(snapshot.Below(place), place, log, cancellation);
            if (!installed.Succeeded)
                return null;
            if (installed.Folder is { } own)
                modules.Add(new NodeModules(own, Path.Join(place, "node_modules")));
            modules.AddRange(
                installed.OfWorkspaces.Select(inner => inner with { Destination = Path.Join(place, inner.Destination) })
            );
        }

        return modules;
    }

    /// <summary>Installs for the package.json at the top of a tree.</summary>
    /// <exception cref="CloneBenchException">The registry is out of reach, which is no fault of the clone.</exception>
    public Task<InstalledPackages> InstallAsync(SourceTree tree, OutputTail log, CancellationToken cancellation) =>
        InstallAsync(tree, place: "", log, cancellation);

    private static IEnumerable<string> InnerProjects(SourceTree tree) =>
        tree
            .Files.Where(file => Path.GetFileName(file.Path) == PackageManifest.FileName)
            .Select(file => SourceTree.FolderOf(file.Path))
            .Where(folder => folder.Length > 0);

    private async Task<InstalledPackages> InstallAsync(
        SourceTree project,
        string place,
        OutputTail log,
        CancellationToken cancellation
    )
    {
        if (PackageManifest.Of(project)?.HasPackages != true)
            return new(true);
        var wanted = ManifestsOf(project);
        if (starter.Packages is { } own && wanted.Fingerprint == ManifestsOf(starter.Tree).Fingerprint)
            return new(true, own);

        // Each project of the snapshot keeps its own latest installation.
        var name = SourceTree.FingerprintOf([new SourceFile(place, [])]);
        var folder = new UntrustedFolder(Path.Combine(trial.Folder.Scratch, $"packages-{name}"));
        var receipt = $"{folder.Root}.txt";
        if (!File.Exists(receipt) || await File.ReadAllTextAsync(receipt, cancellation) != wanted.Fingerprint)
        {
            Disk.WriteText(receipt, "");
            if (!await RunNpmAsync(wanted, folder.Root, log, cancellation))
                return new(false);
            Disk.WriteText(receipt, wanted.Fingerprint);
        }

        // MakeFolder replaces a link, which would have us mount whatever it names.
        var inner = InnerProjects(wanted)
            .Select(workspace => $"{workspace}/node_modules")
            .Where(path => Directory.Exists(Path.Join(folder.Root, path)));
        return new(true, folder.MakeFolder("node_modules"))
        {
            OfWorkspaces = [.. inner.Select(path => new NodeModules(folder.MakeFolder(path), path))],
        };
    }

    private async Task<bool> RunNpmAsync(SourceTree manifests, string folder, OutputTail log, CancellationToken cancellation)
    {
        var home = new Mount(Path.Combine(trial.Folder.Scratch, "npm"), "/home/npm", Writable: true);
        await UntrustedFolder.DeleteAsync(folder, cancellation);
        manifests.WriteTo(folder);
        await sandbox.HandOverAsync(folder, cancellation);
        await sandbox.HandOverAsync(Directory.CreateDirectory(home.Host).FullName, cancellation);
        var job = new SandboxJob(
            trial.JobName("install"),
            ["npm", "install", "--ignore-scripts", "--prefer-offline"],
            [new(folder, "/workspace", Writable: true), home],
            Limit
        )
        {
            Network = true,
            Variables = new Dictionary<string, string>(NpmVariables) { ["HOME"] = sandbox.PathOf(home) },
        };
        if (await sandbox.RunAsync(job, log.Add, log.Add, cancellation) == 0)
            return true;
        await RequireRegistryAsync(job, log, cancellation);
        return false;
    }

    // The clone may name an address that does not exist, so the registry itself is asked before it is blamed.
    private async Task RequireRegistryAsync(SandboxJob install, OutputTail log, CancellationToken cancellation)
    {
        var ping = install with { Command = ["npm", "ping", "--fetch-retries=0"], Limit = TimeSpan.FromMinutes(1) };
        if (
            NetworkErrors.FirstOrDefault(log.ToString().Contains) is { } code
            && await sandbox.RunAsync(ping, _ => { }, _ => { }, cancellation) != 0
        )
            throw new CloneBenchException(
                $"npm cannot reach its registry ({code}). To begin offline, give a --starter that has its node_modules."
            );
    }

    /// <summary>The files that decide what is installed.</summary>
    private static SourceTree ManifestsOf(SourceTree project)
    {
        var hasWorkspaces = PackageManifest.Of(project)?.HasWorkspaces == true;
        bool Decides(string path) =>
            path is PackageManifest.FileName or PackageManifest.LockFileName
            || (hasWorkspaces && Path.GetFileName(path) == PackageManifest.FileName);

        return new([.. project.Files.Where(file => file.Kind == SourceKind.File && Decides(file.Path))]);
    }
}
