using System.Text;
using CloneBench.Agents.Host;
using CloneBench.Common;

namespace CloneBench.Agents.Snapshots;

/// <summary>
/// A trial's snapshots, in a git repository that the agent never sees. Git is handed bytes and never pointed at the
/// workspace, so no config, hook, attribute or nested repository there can make it run anything.
/// </summary>
internal sealed class SnapshotStore(string repository)
{
    private const string Branch = "refs/heads/main";

    /// <summary>Commits the tree, unless it is the same as the last one. Returns the commit either way.</summary>
    public async Task<string> SaveAsync(SourceTree tree, CancellationToken cancellation)
    {
        if (!File.Exists(Path.Combine(repository, "config")))
            await ChildProcess.ReadAsync(Git("init", "--bare", "--quiet", "--template=", "--initial-branch=main"), cancellation);
        // Only a killed run leaves this, since one process at a time has the trial.
        Disk.Change(repository, () => File.Delete(Path.Combine(repository, Branch + ".lock")));

        var message = $"Snapshot {tree.Fingerprint}";
        var last = (
            await ChildProcess.ReadAsync(Git("for-each-ref", "--format=%(objectname) %(subject)", Branch), cancellation)
        ).Split(' ', 2);
        if (last is [var commit, var subject] && subject == message)
            return commit;
        return await ChildProcess.ReadAsync(
            Git("fast-import", "--quiet", "--done") with
            {
                Input = input => Import(input, tree, message, last[0]),
            },
            cancellation
        );
    }

    public async Task<SourceTree> ReadAsync(string commit, CancellationToken cancellation)
    {
        var scratch = Directory.CreateTempSubdirectory("clonebench-").FullName;
        try
        {
            // The snapshot's own .gitattributes must not change its bytes.
            var checkout = Directory.CreateDirectory(Path.Combine(scratch, "files")).FullName;
            var reader = new SnapshotStore(Path.Combine(scratch, "git"));
            await ChildProcess.ReadAsync(reader.Git("init", "--bare", "--quiet", "--template="), cancellation);
            Disk.WriteText(Path.Combine(scratch, "git/info/attributes"), "* -text -ident -filter -working-tree-encoding\n");
            Disk.WriteText(
                Path.Combine(scratch, "git/objects/info/alternates"),
                Path.GetFullPath(Path.Combine(repository, "objects")) + "\n"
            );
            await ChildProcess.ReadAsync(
                reader.Git($"--work-tree={checkout}", "read-tree", "--reset", "-u", commit) with
                {
                    Directory = checkout,
                },
                cancellation
            );
            return SourceTree.Read(new UntrustedFolder(checkout), new KeyRedactor([]))
                ?? throw new CloneBenchException($"The snapshot {commit} is too large.");
        }
        finally
        {
            Directory.Delete(scratch, recursive: true);
        }
    }

    private static void Import(Stream input, SourceTree tree, string message, string parent)
    {
        void Line(FormattableString text) => input.Write(Encoding.UTF8.GetBytes(FormattableString.Invariant(text) + "\n"));

        Line($"commit {Branch}\nmark :1");
        Line($"committer CloneBench <> {DateTimeOffset.UtcNow.ToUnixTimeSeconds()} +0000");
        Line($"data {message.Length}\n{message}");
        if (parent.Length > 0)
            Line($"from {parent}");
        Line($"deleteall");
        foreach (var file in tree.Files)
        {
            var mode = file.Kind switch
            {
                SourceKind.Link => "120000",
                SourceKind.Program => "100755",
                _ => "100644",
            };
            var path = string.Concat(
                file.Path.Select(c =>
                    c switch
                    {
                        '\n' => @"\n",
                        '"' or '\\' => $@"\{c}",
                        _ => c.ToString(),
                    }
                )
            );
            Line($"M {mode} inline \"{path}\"\ndata {file.Bytes.Length}");
            input.Write(file.Bytes);
        }

        Line($"\nget-mark :1\ndone");
    }

    private ProcessSpec Git(params string[] arguments) => GitProcess.Of(repository, arguments);
}
