using System.CommandLine;
using CloneBench.Agents.Host;
using CloneBench.Agents.Workspaces;

namespace CloneBench.Cli.Commands;

internal static class ShimsCommand
{
    private static readonly Argument<string> Folder = new("DIR") { Description = "A folder on PATH, such as ~/.local/bin." };

    public static Command Create()
    {
        var command = new Command("shims", "Write launchers named site-test, site-test-diff, lookatdiff and extract-transcripts.")
        {
            Folder,
        };
        command.SetAction(parsed =>
        {
            // The installed tool's own launcher stays where it is when the tool is updated, and its assembly does not.
            var words =
                Environment.ProcessPath is { } launcher && Path.GetFileNameWithoutExtension(launcher) == "clonebench"
                    ? [launcher]
                    : SelfCommand.Running.Words;
            foreach (var path in Shims.Write(parsed.GetRequiredValue(Folder), words))
                Terminal.Result(path);
        });
        return command;
    }
}
