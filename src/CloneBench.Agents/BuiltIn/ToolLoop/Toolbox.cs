using System.Text;
using CloneBench.Agents.BuiltIn.Tools;
using CloneBench.Agents.Host;
using CloneBench.Common;

namespace CloneBench.Agents.BuiltIn.ToolLoop;

/// <summary>The tools of agents/openai/tools.json. It guards nothing, since it runs inside the sandbox.</summary>
internal sealed class Toolbox(string folder, VisualTools visual)
{
    private const int MaxOutput = 16_000;
    private const long MaxFileBytes = 64 << 20;

    /// <summary>A mistake of the model's is a reply that tells it so.</summary>
    public async Task<ToolReply> CallAsync(string name, string arguments, CancellationToken cancellation)
    {
        try
        {
            var given = JsonFile.Parse(arguments, $"The arguments of {name}");
            string Required(string key) => given.Text(key) ?? throw given.Error($"\"{key}\" is missing.");
            string Target() => Path.Combine(folder, Required("path"));

            return name switch
            {
                "shell" => new(
                    await ShellAsync(
                        Required("command"),
                        Math.Clamp(given.Number("timeout_seconds") ?? 120, 1, 540),
                        cancellation
                    )
                ),
                "read_file" => new(Page(Read(Target()), given.Integer("offset", 0, int.MaxValue) ?? 0)),
                "write_file" => Write(Target(), Required("content")),
                "edit_file" => Edit(Target(), Required("old_text"), Required("new_text")),
                "look" => new("The image follows.", ToolReply.Png(Target())),
                "run_test" => await visual.TestAsync(
                    Path.Combine(folder, given.Text("recording") ?? "recordings"),
                    Required("url"),
                    cancellation
                ),
                _ => new(
                    $"Error: unknown tool \"{name}\". {Spelling.Advice(name, [.. ToolDeclaration.All.Select(tool => tool.Name)])}"
                ),
            };
        }
        catch (CloneBenchException error)
        {
            return new($"Error: {error.Message}");
        }
    }

    private static string Read(string path) => Encoding.UTF8.GetString(Disk.ReadBytes(path, MaxFileBytes));

    private static string Page(string text, int offset)
    {
        var page = text.AsSpan(Math.Min(offset, text.Length));
        return page.Length <= MaxOutput
            ? Whole(page)
            : $"{Whole(page[..MaxOutput])}\n[{page.Length - MaxOutput} more characters from offset {offset + MaxOutput}]";
    }

    // A cut may fall inside a surrogate pair, half of which cannot be sent.
    private static string Whole(ReadOnlySpan<char> text) => Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text.ToString()));

    private static ToolReply Write(string path, string text)
    {
        Disk.WriteText(path, text);
        return new("Written.");
    }

    private static ToolReply Edit(string path, string oldText, string newText) =>
        Read(path).Split(oldText) is var parts && parts is [var before, var after]
            ? Write(path, before + newText + after)
            : new($"Error: old_text stands {parts.Length - 1} times in the file, and must stand once.");

    private static string Ends(string path)
    {
        using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
        string Part(long start, long count)
        {
            var bytes = new byte[count];
            return Encoding.UTF8.GetString(bytes, 0, RandomAccess.Read(file, bytes, start));
        }

        var length = RandomAccess.GetLength(file);
        return length <= MaxOutput
            ? Part(0, length)
            : $"{Part(0, MaxOutput / 2)}\n[{length - MaxOutput} bytes left out]\n{Part(length - MaxOutput / 2, MaxOutput / 2)}";
    }

    // The output goes to a file, so that a server left running neither holds us up nor dies of a closed pipe.
    private async Task<string> ShellAsync(string command, double seconds, CancellationToken cancellation)
    {
        var scratch = Directory.CreateTempSubdirectory("clonebench-").FullName;
        var (script, output) = (Path.Combine(scratch, "command"), Path.Combine(scratch, "output"));
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(TimeSpan.FromSeconds(seconds));
        try
        {
            Disk.WriteText(script, command);
            Disk.WriteText(output, "");
            var launch = new ProcessSpec(
                ["sh", "-c", """exec bash "$0" > "$1" 2>&1""", script, output],
                ProcessSpec.OurVariables()
            )
            {
                Directory = folder,
                OwnSession = false,
            };
            return $"Exit code {await ChildProcess.RunAsync(launch, limit.Token)}\n{Ends(output)}";
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return FormattableString.Invariant($"Killed after {seconds} s\n{Ends(output)}");
        }
        catch (IOException error)
        {
            return $"Error: the output is lost. {error.Message}";
        }
        finally
        {
            await UntrustedFolder.DeleteAsync(scratch, CancellationToken.None);
        }
    }
}
