using System.Text;
using System.Text.RegularExpressions;
using CloneBench.Agents.Host;
using CloneBench.Common;

namespace CloneBench.Agents.Snapshots;

/// <summary>
/// Asks git which of a workspace's files are ignored. Git sees only copies of the ignore files, so that nothing else in the
/// workspace can make it run anything.
/// </summary>
internal static partial class IgnoredFiles
{
    private const string LocalRules = ".git/info/exclude";
    private const int MaxRulesBytes = 1 << 20;

    /// <summary>A pattern can be written to take for ever. What git has not reached by then counts as not ignored.</summary>
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(30);

    public static async Task<HashSet<string>> FindAsync(UntrustedFolder workspace, IReadOnlyList<string> paths)
    {
        var scratch = new UntrustedFolder(Directory.CreateTempSubdirectory("clonebench-").FullName);
        try
        {
            var repository = Path.Combine(scratch.Root, ".git");
            await ChildProcess.ReadAsync(
                GitProcess.Of(repository, "init", "--quiet", "--template=") with
                {
                    Directory = scratch.Root,
                },
                CancellationToken.None
            );
            foreach (var rules in paths.Where(path => Path.GetFileName(path) == ".gitignore").Append(LocalRules))
                scratch.Write(rules, Encoding.UTF8.GetString(workspace.Read(rules, MaxRulesBytes) ?? []));
            return await CheckAsync(repository, scratch.Root, paths);
        }
        finally
        {
            await UntrustedFolder.DeleteAsync(scratch.Root, CancellationToken.None);
        }
    }

    private static async Task<HashSet<string>> CheckAsync(string repository, string folder, IReadOnlyList<string> paths)
    {
        const string Prefix = "./";
        // The prefix keeps a name that begins with a colon or a quote from meaning something to git.
        var lines = paths.Where(path => !path.Any(char.IsControl)).Select(path => $"{Prefix}{path}\n");
        var (ignored, errors) = (new HashSet<string>(), new OutputTail());
        var check = GitProcess.Of(
            repository,
            $"--work-tree={folder}",
            "-c",
            "core.quotePath=false",
            "check-ignore",
            "--no-index",
            "--stdin"
        ) with
        {
            Directory = folder,
            Input = input => input.Write(Encoding.UTF8.GetBytes(string.Concat(lines))),
            Output = line => ignored.Add(Unquote(line)[Prefix.Length..]),
            Error = errors.Add,
        };

        using var limit = new CancellationTokenSource(Limit);
        try
        {
            // 1 means that none is ignored.
            if (await ChildProcess.RunAsync(check, limit.Token) is not (0 or 1))
                throw new CloneBenchException($"git could not read the workspace's ignore files: {errors.Gist}");
        }
        catch (OperationCanceledException) when (limit.IsCancellationRequested)
        {
            // The snapshot's own limits still hold.
        }

        return ignored;
    }

    /// <summary>Git puts a path that has a quote or a backslash in quotes, with a backslash before each of those.</summary>
    private static string Unquote(string path) => path is ['"', .. var quoted, '"'] ? Escape().Replace(quoted, "$1") : path;

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}
