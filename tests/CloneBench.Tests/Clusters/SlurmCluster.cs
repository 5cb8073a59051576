using System.Diagnostics;
using CliWrap;
using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Clusters;

/// <summary>A real Slurm in a network namespace of its own, from which nothing else can be reached.</summary>
public sealed class SlurmCluster : IAsyncLifetime
{
    // slurm.conf cannot name a path with a space.
    private readonly string _folder = Directory.CreateTempSubdirectory("clonebench-slurm-").FullName;
    private Process _namespace = null!;

    private static bool IsRoot => Environment.IsPrivilegedProcess;

    public async Task InitializeAsync()
    {
        string[] words =
        [
            .. IsRoot ? [] : (string[])["--map-current-user", "--keep-caps"],
            "--net",
            "--pid",
            "--fork",
            "--kill-child",
            "--mount-proc",
            "sh",
            Repository.PathOf("tests/CloneBench.Tests/Clusters/slurm.sh"),
            _folder,
        ];
        _namespace = Process.Start(
            new ProcessStartInfo("unshare", words)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        var errors = new OutputTail();
        _namespace.ErrorDataReceived += (_, line) => errors.Add(line.Data ?? "");
        _namespace.BeginErrorReadLine();
        var first = _namespace.StandardOutput.ReadLineAsync();
        if (await Task.WhenAny(first, Task.Delay(TimeSpan.FromMinutes(2))) != first || await first != "ready")
        {
            var logs = Directory.GetFiles(_folder, "*.log").SelectMany(log => File.ReadLines(log).TakeLast(5));
            Assert.Fail($"Slurm did not start. ./build.sh test installs it.\n{errors.Last(5)}\n{string.Join('\n', logs)}");
        }
    }

    public async Task DisposeAsync()
    {
        _namespace.StandardInput.Close();
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(10));
        await _namespace.WaitForExitAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _namespace.Kill();
        _namespace.Dispose();
        Directory.Delete(_folder, recursive: true);
    }

    /// <summary>A command on the cluster's login node, with no variables but these. Its process is the command's own.</summary>
    internal Command Login(string[] variables, params IEnumerable<string> command) =>
        CliWrap
            .Cli.Wrap("nsenter")
            .WithArguments([
                $"--target={_namespace.Id}",
                "--net",
                .. IsRoot ? [] : (string[])["--user", "--preserve-credentials"],
                "env",
                "-i",
                "--default-signal=INT",
                $"SLURM_CONF={_folder}/slurm.conf",
                $"PATH={Environment.GetEnvironmentVariable("PATH")}",
                $"HOME={_folder}",
                "LANG=C.UTF-8",
                "CLONEBENCH_LOOPBACK_ONLY=1",
                $"CHROMIUM_PATH={Chromium.Locate()}",
                .. variables,
                .. command,
            ])
            .WithValidation(CommandResultValidation.None);

    internal async Task<string> AskAsync(params string[] command) =>
        (await Login([], command).RunAsync()).Exited(0).StandardOutput.Trim();
}
