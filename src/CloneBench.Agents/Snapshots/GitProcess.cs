using CloneBench.Agents.Host;
using CloneBench.Common;

namespace CloneBench.Agents.Snapshots;

/// <summary>Git on a repository of our own, with none of this machine's configuration.</summary>
internal static class GitProcess
{
    public static ProcessSpec Of(string repository, params string[] arguments)
    {
        var git = Executables.Find("git")
            ?? throw new CloneBenchException("git is not on PATH. Install it (Debian: sudo apt-get install git).");
        return new ProcessSpec(
            [git, $"--git-dir={Path.GetFullPath(repository)}", "-c", "core.protectNTFS=false", .. arguments],
            new Dictionary<string, string> { ["GIT_CONFIG_NOSYSTEM"] = "1", ["GIT_CONFIG_GLOBAL"] = "/dev/null" }
        );
    }
}
