using System.CommandLine;
using CloneBench.Agents.BuiltIn.Tools;
using CloneBench.Common;
using CloneBench.Running;

namespace CloneBench.Cli.Commands;

internal static class McpCommand
{
    public static Command Create()
    {
        var command = new Command(
            "mcp",
            "Serve test, findings and diff to an agent, over the Model Context Protocol on stdin and stdout."
        );
        command.SetAction((_, cancellation) => McpTools.ServeAsync(new Settings().ReadTestOptions(), cancellation));
        return command;
    }
}
