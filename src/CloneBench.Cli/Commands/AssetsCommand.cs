using System.CommandLine;
using CloneBench.Findings;
using CloneBench.Recordings;

namespace CloneBench.Cli.Commands;

internal static class AssetsCommand
{
    private static readonly Argument<string> Source = new("RECORDING") { Description = "A recording, or a folder of them." };

    public static Command Create()
    {
        var command = new Command("assets", "List which of a recording's pictures shows where, in which screenshot.") { Source };
        command.SetAction(parsed =>
        {
            var locations = RecordingLocation.FindAll(parsed.GetRequiredValue(Source));
            Terminal.Result(AssetIndex.Page(locations.Select(location => Recording.Load(location))).TrimEnd());
            return ExitCode.Passed;
        });
        return command;
    }
}
