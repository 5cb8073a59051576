using System.Globalization;
using CloneBench.Agents.Host;
using CloneBench.Common;

namespace CloneBench.Agents.Sandboxes;

internal enum SandboxKind
{
    Bwrap,
    Docker,
    None,
}

/// <summary>Where untrusted code runs: the agent, and the build and the pages of its snapshots.</summary>
internal abstract class Sandbox
{
    public const long DefaultMemoryLimit = 8 * ByteSizes.Gigabyte;

    /// <summary>Whom a job runs as when we are root.</summary>
    protected const string Nobody = "65534";

    protected const string SystemPath = "/usr/local/bin:/usr/bin:/bin";

    /// <summary>What a shell reports of a process that was killed.</summary>
    private const int KilledExitCode = 137;

    /// <summary>Variables that name certificates, which a job with a network gets.</summary>
    protected static readonly string[] CertificateVariables = ["SSL_CERT_FILE", "SSL_CERT_DIR", "NODE_EXTRA_CA_CERTS"];

    private static readonly string[] ProxyVariables =
    [
        "HTTP_PROXY",
        "HTTPS_PROXY",
        "NO_PROXY",
        "http_proxy",
        "https_proxy",
        "no_proxy",
    ];

    /// <summary>How a job starts <c>clonebench</c>.</summary>
    public abstract IReadOnlyList<string> CloneBench { get; }

    /// <summary>In bytes, for each job that has no limit of its own. A snapshot's build is the agent's code too.</summary>
    public long MemoryLimit { get; set; } = DefaultMemoryLimit;

    /// <summary>The folders of a job whose files are kept in memory.</summary>
    protected virtual IReadOnlyList<string> MemoryFolders => [];

    /// <param name="kind">Which one.</param>
    /// <param name="ours">This program.</param>
    /// <param name="results">The folder of all trials, which no job may see.</param>
    /// <param name="hiddenTours">Their folders, which no job may see either.</param>
    public static Sandbox Create(SandboxKind kind, SelfCommand ours, string results, params IEnumerable<string> hiddenTours) =>
        kind switch
        {
            _ when OperatingSystem.IsWindows() => throw new CloneBenchException(
                "Benchmarks do not run on Windows itself. Use WSL."
            ),
            SandboxKind.Bwrap => new Bubblewrap(
                ours,
                [results, .. hiddenTours, Environment.GetFolderPath(Environment.SpecialFolder.UserProfile)]
            ),
            SandboxKind.Docker => new Docker(),
            _ => new NoSandbox(ours),
        };

    /// <summary>Where a job finds a mount.</summary>
    public virtual string PathOf(Mount mount) => mount.Inside;

    /// <summary>Whether a job that asks for this program will find it.</summary>
    public virtual bool Has(string program) => Executables.Find(program) is not null;

    /// <summary>Fails with the way out if no job can run here.</summary>
    public abstract Task RequireAsync(CancellationToken cancellation);

    public abstract ProcessSpec Describe(SandboxJob job);

    /// <summary>Lets jobs write to a folder that we made. No job may be using it.</summary>
    public virtual Task HandOverAsync(string folder, CancellationToken cancellation) =>
        Environment.IsPrivilegedProcess
            ? ChildProcess.ReadAsync(
                new ProcessSpec(["chown", "-R", "-P", "-h", $"{Nobody}:{Nobody}", folder], ProcessSpec.OurVariables()),
                cancellation
            )
            : Task.CompletedTask;

    /// <summary>Returns the exit code, or null if the job reached its limit. Either way nothing of it is left running.</summary>
    public async Task<int?> RunAsync(SandboxJob job, Action<string> output, Action<string> error, CancellationToken cancellation)
    {
        var process = Describe(job);
        if (process.Sweep is { } leftovers)
            await leftovers();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        stop.CancelAfter(job.Limit);
        var memoryLimit = job.MemoryLimit ?? MemoryLimit;
        RunningJob? running = null;
        var watchingMemory = Task.CompletedTask;

        void Started(int id)
        {
            running = new RunningJob(CreateFreezer(job, id), new MemoryMeter(new JobProcesses(id), MemoryFolders));
            watchingMemory = running.StopAboveMemoryAsync(memoryLimit, stop);
            job.Started?.Invoke(running);
        }

        try
        {
            return await ChildProcess.RunAsync(process with { Output = output, Error = error, Started = Started }, stop.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            if (running?.ExceededMemory != true)
                return null;
            error($"CloneBench ended this because it used more than {ByteSizes.Show(memoryLimit)} of memory.");
            return KilledExitCode;
        }
        finally
        {
            await stop.CancelAsync();
            await watchingMemory;
        }
    }

    /// <param name="job">The job.</param>
    /// <param name="processId">The process that <see cref="Describe"/> described.</param>
    protected virtual IJobFreezer CreateFreezer(SandboxJob job, int processId) => new SignalFreezer(new JobProcesses(processId));

    /// <summary>A command that ends itself a little after we would have.</summary>
    protected static string[] Limited(SandboxJob job) =>
        [
            "timeout",
            "-s",
            "KILL",
            Math.Ceiling(job.Limit.TotalSeconds + 2).ToString(CultureInfo.InvariantCulture),
            .. job.Command,
        ];

    protected static Dictionary<string, string> Inherited(IEnumerable<string> names) =>
        names
            .Where(name => Environment.GetEnvironmentVariable(name) is { Length: > 0 })
            .ToDictionary(name => name, name => Environment.GetEnvironmentVariable(name)!);

    /// <summary>All that a job sees: what every job needs, then what this sandbox adds, then its own.</summary>
    protected Dictionary<string, string> VariablesOf(SandboxJob job, string path, IEnumerable<KeyValuePair<string, string>> added)
    {
        var variables = Inherited(["CLONEBENCH_LOOPBACK_ONLY", .. job.SharesOurNetwork ? ProxyVariables : []]);
        (variables["HOME"], variables["LANG"]) = ("/tmp", "C.UTF-8");
        variables["PATH"] = job.Tools is { } tools ? $"{PathOf(tools)}:{path}" : path;
        foreach (var (name, value) in added.Concat(job.Variables))
            variables[name] = value;
        return variables;
    }
}
