using System.CommandLine;
using System.CommandLine.Help;

namespace CloneBench.Cli.Commands;

/// <summary>The <c>clonebench</c> command with all its subcommands, in the order that its help lists them.</summary>
internal static class AllCommands
{
    public static Option<bool> Verbose { get; } =
        new("--verbose") { Description = "Say on stderr what is being started, played and waited for.", Recursive = true };

    public static Command Create() =>
        new("clonebench", "Replays a recorded tour of a website against a clone, and scores what it shows.")
        {
            new HelpOption { Recursive = true },
            new VersionOption(),
            Verbose,
            InitCommand.Create(),
            TestCommand.Create().WithBrowserFlags(),
            ApproveCommand.Create(),
            ExploreCommand.Create().WithBrowserFlags(),
            DiffCommand.Create(),
            ExplainCommand.Create(),
            AssetsCommand.Create(),
            DesignCommand.Create().WithBrowserFlags(),
            RecordCommand.Create().WithBrowserFlags(),
            BenchCommand.Create(),
            LeaderboardCommand.Create(),
            RescoreCommand.Create(),
            TranscriptsCommand.Create(),
            McpCommand.Create().WithBrowserFlags(),
            ShimsCommand.Create(),
            AgentCommand.Create(),
            CompileCommand.Create(),
            DoctorCommand.Create(),
        };
}
