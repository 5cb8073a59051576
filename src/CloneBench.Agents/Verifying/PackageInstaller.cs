using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.Snapshots;
using CloneBench.Agents.TrialData;
using CloneBench.Common;

namespace CloneBench.Agents.Verifying;

/// <param name="Succeeded">False if npm failed.</param>
/// <param name="Folder">The <c>node_modules</c> to copy, if there is one.</param>
internal readonly record struct InstalledPackages(bool Succeeded, string? Folder = null)
{
    public Mount[] Mounts => Folder is null ? [] : [new(Folder, "/opt/packages")];

    public string PathIn(Sandbox sandbox) => Mounts is [var mount] ? sandbox.PathOf(mount) : "";
}

/// <summary>Installs what a clone's package.json asks for, with no install scripts, and keeps it until that changes.</summary>
internal sealed class PackageInstaller(Trial trial, Sandbox sandbox, Starter starter)
{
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
        new(RegistryOfTheUser())
        {
            ["npm_config_audit"] = "false",
            ["npm_config_fetch_retry_mintimeout"] = "1000",
            ["npm_config_fetch_retry_maxtimeout"] = "3000",
            ["npm_config_fund"] = "false",
            ["npm_config_update_notifier"] = "false",
        }
    );

    public static IReadOnlyDictionary<string, string> NpmVariables => Npm.Value;

    /// <exception cref="CloneBenchException">The registry is out of reach, which is no fault of the clone.</exception>
    public async Task<InstalledPackages> InstallAsync(SourceTree tree, OutputTail log, CancellationToken cancellation)
    {
        if (!CloneProject.HasPackages(tree.Find("package.json")))
            return new(true);
        var wanted = Manifest(tree);
        if (starter.Packages is { } own && wanted.Fingerprint == Manifest(starter.Tree).Fingerprint)
            return new(true, own);

        var (folder, cache) = (Path.Combine(trial.Folder.Scratch, "packages"), Path.Combine(trial.Folder.Scratch, "npm"));
        var receipt = Path.Combine(trial.Folder.Scratch, "packages.txt");
        if (!File.Exists(receipt) || await File.ReadAllTextAsync(receipt, cancellation) != wanted.Fingerprint)
        {
            Disk.WriteText(receipt, "");
            await UntrustedFolder.DeleteAsync(folder, cancellation);
            wanted.WriteTo(folder);
            await sandbox.HandOverAsync(folder, cancellation);
            await sandbox.HandOverAsync(Directory.CreateDirectory(cache).FullName, cancellation);
            var home = new Mount(cache, "/home/npm", Writable: true);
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
            if (await sandbox.RunAsync(job, log.Add, log.Add, cancellation) != 0)
            {
                await RequireRegistryAsync(job, log, cancellation);
                return new(false);
            }

            Disk.WriteText(receipt, wanted.Fingerprint);
        }

        // A link here would have us mount whatever it names.
        return new(true, new UntrustedFolder(folder).MakeFolder("node_modules"));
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

    private static SourceTree Manifest(SourceTree tree) =>
        new([.. tree.Files.Where(file => CloneProject.PackageFiles.Contains(file.Path) && file.Kind == SourceKind.File)]);

    // The sandbox hides ~/.npmrc, which may hold a token. A mirror named there is still wanted.
    private static IEnumerable<KeyValuePair<string, string>> RegistryOfTheUser()
    {
        var file = Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".npmrc");
        var address = Environment.GetEnvironmentVariable("npm_config_registry")
            ?? Environment.GetEnvironmentVariable("NPM_CONFIG_REGISTRY")
            ?? (File.Exists(file) ? File.ReadLines(file) : [])
                .Select(line => line.Split('=', 2, StringSplitOptions.TrimEntries))
                .LastOrDefault(pair => pair is ["registry", _])
                ?[1];
        return Uri.TryCreate(address, UriKind.Absolute, out var registry) && registry.UserInfo.Length == 0
            ? [new("npm_config_registry", registry.AbsoluteUri)]
            : [];
    }
}
