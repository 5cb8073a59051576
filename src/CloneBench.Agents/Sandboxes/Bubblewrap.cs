using CloneBench.Agents.Host;
using CloneBench.Common;

namespace CloneBench.Agents.Sandboxes;

/// <summary>
/// An empty root with the system's folders read-only, and a process namespace that ends with the command or with us.
/// </summary>
/// <param name="ours">This program.</param>
/// <param name="hidden">Folders that stay out of sight even where they lie in one that is shown.</param>
internal sealed class Bubblewrap(SelfCommand ours, IReadOnlyList<string> hidden) : Sandbox
{
    private const string ProgramLinks = "/opt/programs";
    private const string WayOut = "Or use --sandbox docker, or --sandbox none on a machine that you can throw away.";

    private static readonly string[] SystemFolders = ["/usr", "/etc", "/sys", "/var/cache/fontconfig", "/nix/store"];
    private static readonly string[] SystemLinks = ["/bin", "/sbin", "/lib", "/lib32", "/lib64"];

    public override IReadOnlyList<string> CloneBench => ours.Words;

    protected override IReadOnlyList<string> MemoryFolders => ["/tmp", "/dev", "/dev/shm"];

    private static string Program =>
        Executables.Find("bwrap")
        ?? throw new CloneBenchException($"bwrap is not on PATH. Install it (Debian: sudo apt-get install bubblewrap). {WayOut}");

    public override async Task RequireAsync(CancellationToken cancellation)
    {
        var said = new OutputTail();
        var trial = new SandboxJob("check", ["true"], [new(ours.Folder, "/workspace")], TimeSpan.FromSeconds(30));
        if (await RunAsync(trial, said.Add, said.Add, cancellation) != 0)
            throw new CloneBenchException($"bwrap cannot make a sandbox here: {said.Gist} It needs user namespaces. {WayOut}");
    }

    public override ProcessSpec Describe(SandboxJob job)
    {
        var browser = HostBrowser.Find(ours);
        var programs = job
            .Programs.Concat(["node", "npm", "npx"])
            .Distinct()
            .Select(name => (Name: name, Path: Executables.Find(name)))
            .Where(program => program.Path is not null)
            .ToDictionary(program => program.Name, program => Posix.RealPath(program.Path!));
        var certificates = Inherited(job.Network ? CertificateVariables : []);
        string[] shown =
        [
            .. SystemFolders,
            Posix.RealPath("/etc/resolv.conf"),
            SelfCommand.DotnetRoot,
            ours.Folder,
            .. browser.Paths,
            .. certificates.Values,
            .. programs.Values.Select(InstallationOf),
        ];

        // Root sets the mounts up itself, since they may lie where only it can go, and then steps down for good.
        var root = Environment.IsPrivilegedProcess;
        string[] command =
        [
            Program,
            "--die-with-parent",
            "--new-session",
            "--unshare-pid",
            "--unshare-ipc",
            "--unshare-uts",
            "--cap-drop",
            "ALL",
            .. job.SharesOurNetwork ? [] : (string[])["--unshare-net"],
            .. root ? ["--cap-add", "CAP_SETUID", "--cap-add", "CAP_SETGID"] : (string[])["--unshare-user"],
            "--proc",
            "/proc",
            "--dev",
            "/dev",
            "--perms",
            "1777",
            "--tmpfs",
            "/dev/shm",
            "--perms",
            "1777",
            "--tmpfs",
            "/tmp",
            .. SystemLinks.Where(Directory.Exists).SelectMany(SystemLink),
            .. Layout(shown, job.Mounts),
            "--dir",
            "/opt",
            "--dir",
            ProgramLinks,
            .. programs.SelectMany(program => (string[])["--symlink", program.Value, $"{ProgramLinks}/{program.Key}"]),
            "--remount-ro",
            "/",
            "--chdir",
            job.Mounts[0].Inside,
            "--",
            .. root
                ? (string[])["setpriv", $"--reuid={Nobody}", $"--regid={Nobody}", "--clear-groups", "--inh-caps=-all", "--"]
                : [],
            .. job.Command,
        ];

        // The variables are inherited, because --setenv would show keys to everyone who lists processes.
        return new ProcessSpec(command, VariablesOf(job, $"{ProgramLinks}:{SystemPath}", browser.Variables.Concat(certificates)));
    }

    /// <summary>A package from npm needs its neighbours. Any other program is taken to be one file.</summary>
    private static string InstallationOf(string program) =>
        program.IndexOf("/node_modules/", StringComparison.Ordinal) is >= 0 and var at
            ? program[..at] + "/node_modules"
            : program;

    private static string[] SystemLink(string path) =>
        new DirectoryInfo(path).LinkTarget is { } target ? ["--symlink", target, path] : ["--ro-bind", path, path];

    private static bool IsWithin(string folder, string path) =>
        (path + "/").StartsWith(folder.TrimEnd('/') + "/", StringComparison.Ordinal);

    private static IEnumerable<string> Parents(string path) =>
        Path.GetDirectoryName(path) is { Length: > 1 } parent ? Parents(parent).Append(parent) : [];

    private IEnumerable<string> Layout(string[] shown, IReadOnlyList<Mount> own)
    {
        var secret = hidden.Where(Directory.Exists).Select(Posix.RealPath).Where(folder => folder != "/").ToList();
        var existing = shown.Where(path => Path.IsPathRooted(path) && Path.Exists(path)).Distinct().ToList();
        var mounts = existing
            .Where(path =>
                secret.Exists(folder => IsWithin(folder, path))
                || !existing.Exists(other => other != path && IsWithin(other, path))
            )
            .Select(path => new Mount(path, path))
            .Concat(own)
            .ToList();
        var covers = mounts.SelectMany(mount =>
        {
            var host = Posix.RealPath(mount.Host);
            return secret
                .Where(folder => IsWithin(host, folder))
                .Select(folder => mount.Inside + folder[host.TrimEnd('/').Length..]);
        });

        // Outer before inner. The folders between are made first, because bwrap would let only their owner in.
        return mounts
            .Select(mount => (mount.Inside, Words: (string[])[mount.Writable ? "--bind" : "--ro-bind", mount.Host, mount.Inside]))
            .Concat(covers.Select(cover => (Inside: cover, Words: (string[])["--tmpfs", cover])))
            .OrderBy(step => step.Inside.Length)
            .SelectMany(step => Parents(step.Inside).SelectMany(parent => (string[])["--dir", parent]).Concat(step.Words));
    }
}
