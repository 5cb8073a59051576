using CloneBench.Reports;
using CloneBench.Results;
using Microsoft.VisualStudio.TestPlatform.ObjectModel;
using Microsoft.VisualStudio.TestPlatform.ObjectModel.Adapter;
using Microsoft.VisualStudio.TestPlatform.ObjectModel.Logging;

namespace CloneBench.TestAdapter;

/// <summary>
/// Hands results to the test platform. A cause that fails many tests, such as a clone that is down, is told once.
/// </summary>
internal sealed class ResultSender(IFrameworkHandle platform)
{
    private readonly Lock _lock = new();
    private readonly Dictionary<string, string> _firstToFailWith = [];

    public void Send(IEnumerable<TestCase> tests, RecordingOutcome outcome)
    {
        if (outcome.Result is not { } run)
        {
            Fail(tests, outcome.Error!.Message);
            return;
        }

        lock (_lock)
        {
            foreach (var test in tests)
            {
                var assertion = run.Assertions.FirstOrDefault(candidate => candidate.Number == VisualTestCases.AssertionOf(test));
                Record(
                    assertion is null
                        ? Failed(test, "The recording has changed since its tests were listed. List them again.")
                        : ResultOf(test, assertion, run)
                );
            }

            foreach (var warning in run.Summary.Warnings ?? [])
                platform.SendMessage(TestMessageLevel.Warning, $"{run.Name}: {warning}");
            platform.SendMessage(TestMessageLevel.Informational, ScoreTable.ToText(run));

            // Both modes of `dotnet test` list a run's attachments at the end, even when they show no message.
            var report = new AttachmentSet(new Uri(VisualTestCases.ExecutorUri), "Report");
            report.Attachments.Add(UriDataAttachment.CreateFrom(Path.Combine(run.ReportPath, "index.html"), run.Name));
            platform.RecordAttachments([report]);
        }
    }

    public void Inform(string line) => platform.SendMessage(TestMessageLevel.Informational, line);

    public void Fail(IEnumerable<TestCase> tests, string message)
    {
        lock (_lock)
        {
            foreach (var test in tests)
                Record(Failed(test, message));
        }
    }

    private static TestResult Failed(TestCase test, string message) =>
        new(test) { Outcome = TestOutcome.Failed, ErrorMessage = message };

    private static TestResult ResultOf(TestCase test, AssertionResult assertion, RunResult run)
    {
        var result = assertion.Failure is { } failure
            ? Failed(test, failure)
            : new TestResult(test) { Outcome = TestOutcome.Passed };
        result.Duration = assertion.Duration;
        result.StartTime = result.EndTime - assertion.Duration;
        if (assertion.Failure is null)
        {
            var reasoning = run.Summary.Assertions.First(entry => entry.ScreenshotIndex == assertion.Number).Reasoning;
            result.Messages.Add(
                new TestResultMessage(TestResultMessage.StandardOutCategory, $"{reasoning}\nDiff: {assertion.DiffPath}")
            );
        }

        var images = new AttachmentSet(new Uri(VisualTestCases.ExecutorUri), "Screenshots");
        foreach (var path in assertion.Images)
            images.Attachments.Add(UriDataAttachment.CreateFrom(path, Path.GetFileNameWithoutExtension(path)));
        result.Attachments.Add(images);
        return result;
    }

    private void Record(TestResult result)
    {
        result.DisplayName = result.TestCase.DisplayName;
        if (result.ErrorMessage is { } message && !_firstToFailWith.TryAdd(message, result.DisplayName))
            result.ErrorMessage = $"The same cause as for \"{_firstToFailWith[message]}\".";
        platform.RecordStart(result.TestCase);
        platform.RecordResult(result);
        platform.RecordEnd(result.TestCase, result.Outcome);
    }
}
