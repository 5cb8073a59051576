using System.CommandLine;
using CloneBench.Cli.Diagnosing;
using CloneBench.Common;

namespace CloneBench.Cli.Commands;

internal static class DoctorCommand
{
    public static Command Create()
    {
        var command = new Command("doctor", "Check the browser, OpenCV, fonts, sandbox and agents, and say how to mend each.");
        command.SetAction((_, cancellation) => RunAsync(cancellation));
        return command;
    }

    private static async Task<int> RunAsync(CancellationToken cancellation)
    {
        var checkups = await Doctor.ExamineAsync(cancellation);
        var rows = checkups.ConvertAll<string[]>(checkup =>
            [
                checkup.Works ? "ok"
                : checkup.IsRequired ? "FAIL"
                : "note",
                checkup.Name,
                checkup.Detail,
            ]
        );
        foreach (var line in TextTable.Lines(rows))
            Terminal.Result(line);

        var ready = checkups.All(checkup => checkup.Works || !checkup.IsRequired);
        Terminal.Result(ready ? "\nReady to record and test." : "\nMend each FAIL before you record or test.");
        return ready ? ExitCode.Passed : ExitCode.BadInput;
    }
}
