using System.Diagnostics;
using System.Text;
using CloneBench.Agents.Host;
using CloneBench.Common;

namespace CloneBench.Agents.Sandboxes;

/// <summary>Plain child processes, for a machine that is itself the sandbox. They still get only their own variables.</summary>
internal sealed class NoSandbox(SelfCommand ours) : Sandbox
{
    /// <summary>Descendants inherit this variable, which is how those that detach are found.</summary>
    private const string Mark = "CLONEBENCH_JOB";

    public override IReadOnlyList<string> CloneBench => ours.Words;

    public override string PathOf(Mount mount) => mount.Host;

    public override Task RequireAsync(CancellationToken cancellation) => Task.CompletedTask;

    public override Task HandOverAsync(string folder, CancellationToken cancellation) => Task.CompletedTask;

    public override ProcessSpec Describe(SandboxJob job)
    {
        CopyInnerMounts(job.Mounts);
        var added = HostBrowser.Find(ours).Variables.Concat(Inherited(CertificateVariables)).Append(new(Mark, job.Name));
        var variables = VariablesOf(job, Environment.GetEnvironmentVariable("PATH") ?? SystemPath, added);
        return new ProcessSpec(Has("timeout") ? Limited(job) : ["env", .. job.Command], variables)
        {
            Directory = job.Mounts[0].Host,
            Sweep = () => Task.Run(() => KillMarked(job.Name)),
        };
    }

    protected override IJobFreezer CreateFreezer(SandboxJob job, int processId)
    {
        var mark = MarkOf(job.Name);
        return new SignalFreezer(new JobProcesses(processId) { IsDetachedMember = process => Carries(process, mark) });
    }

    private static byte[] MarkOf(string name) => Encoding.UTF8.GetBytes($"{Mark}={name}\0");

    private static void CopyInnerMounts(IReadOnlyList<Mount> mounts)
    {
        var outer = mounts[0];
        foreach (var inner in mounts.Where(mount => mount.Inside.StartsWith(outer.Inside + "/", StringComparison.Ordinal)))
        {
            var copy = outer.Host + inner.Inside[outer.Inside.Length..];
            if (!Directory.Exists(copy) || !Directory.EnumerateFileSystemEntries(copy).Any())
                Disk.CopyFolder(inner.Host, copy);
        }
    }

    private static void KillMarked(string name)
    {
        if (!OperatingSystem.IsLinux())
            return;
        var mark = MarkOf(name);
        // Again and again, because one may start another while we look.
        for (var (round, found) = (0, true); found && round < 20; round++)
        {
            found = false;
            foreach (var process in Process.GetProcesses())
            {
                using (process)
                {
                    if (!Carries(process.Id, mark))
                        continue;
                    found = true;
                    ChildProcess.Kill(process);
                }
            }
        }
    }

    private static bool Carries(int process, byte[] mark)
    {
        try
        {
            return File.ReadAllBytes($"/proc/{process}/environ").AsSpan().IndexOf(mark) >= 0;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
