using System.CommandLine;
using CloneBench.Authoring.Approving;
using CloneBench.Common;
using CloneBench.Running;

namespace CloneBench.Cli.Commands;

internal static class ApproveCommand
{
    private static readonly Argument<string> Report = new("REPORT")
    {
        Description = "A report's folder. For a folder of reports, the newest of each recording is taken.",
    };

    private static readonly Option<string[]> Assertions = AssertionNumbers.Option(
        "Approve this assertion, even if it passed, and no other. May be repeated."
    );

    private static readonly Option<string> Recording = new("--recording")
    {
        Description = "The recording to change, if it is not where the report says.",
        HelpName = "DIR",
    };

    public static Command Create()
    {
        var command = new Command("approve", "Make the screenshots of a report's failed assertions the new references.")
        {
            Report,
            Assertions,
            Recording,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(Report);
        var reports = ReportApprover.FindReports(path);
        var approver = new ReportApprover(ProjectFile.ReadNearest(Environment.CurrentDirectory).RecordingsPath())
        {
            RecordingFolder = parsed.GetValue(Recording),
            Assertions = AssertionNumbers.Read(parsed, Assertions),
        };
        if (reports.Count > 1 && approver.Assertions is not null)
            throw new CloneBenchException(
                $"--assertion goes with one report, and {path} holds those of {reports.Count} recordings."
            );

        var approvals = reports.ConvertAll(approver.Plan);
        foreach (var approval in approvals)
        {
            approval.Apply();
            approval.Lines.ForEach(line => Terminal.Result(PlainText.OneLine(line)));
            approval.HeldBack.ForEach(Terminal.Progress);
        }

        return approvals.Exists(approval => approval.HeldBack.Count > 0) ? ExitCode.Failed : ExitCode.Passed;
    }
}
