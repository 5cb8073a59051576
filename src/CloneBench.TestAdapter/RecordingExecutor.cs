using CloneBench.Common;
using CloneBench.Reports;
using Microsoft.VisualStudio.TestPlatform.ObjectModel;
using Microsoft.VisualStudio.TestPlatform.ObjectModel.Adapter;

namespace CloneBench.TestAdapter;

/// <summary>Runs the chosen tests. Each recording is replayed once, however many of its tests were chosen.</summary>
[ExtensionUri(VisualTestCases.ExecutorUri)]
internal sealed class RecordingExecutor : ITestExecutor, IDisposable
{
    private readonly CancellationTokenSource _cancellation = new();

    public void RunTests(IEnumerable<string>? sources, IRunContext? runContext, IFrameworkHandle? frameworkHandle)
    {
        ArgumentNullException.ThrowIfNull(frameworkHandle);
        var (parameters, results) = (RunSettings.Read(runContext, frameworkHandle), new ResultSender(frameworkHandle));
        foreach (var source in sources?.Where(VisualTestCases.UsesUs) ?? [])
        {
            try
            {
                Run([.. VisualTestCases.Filter(VisualTestCases.Discover(source, parameters), runContext)], parameters, results);
            }
            catch (CloneBenchException error)
            {
                results.Fail([VisualTestCases.SetUpCheck(source, "There are recordings to test")], error.Message);
            }
        }
    }

    public void RunTests(IEnumerable<TestCase>? tests, IRunContext? runContext, IFrameworkHandle? frameworkHandle)
    {
        ArgumentNullException.ThrowIfNull(frameworkHandle);
        var (parameters, results) = (RunSettings.Read(runContext, frameworkHandle), new ResultSender(frameworkHandle));
        foreach (var ofOneSource in tests?.GroupBy(test => test.Source) ?? [])
            Run([.. ofOneSource], parameters, results);
    }

    public void Cancel() => _cancellation.Cancel();

    public void Dispose() => _cancellation.Dispose();

    private void Run(List<TestCase> tests, Dictionary<string, SettingValue> parameters, ResultSender results)
    {
        if (tests.Count == 0)
            return;
        var byRecording = tests.ToLookup(VisualTestCases.LocationOf);
        try
        {
            var suite = VisualTestCases.PathsOf(tests[0].Source, parameters).Suite() with
            {
                Note = results.Inform,
                RecordingDone = outcome => results.Send(byRecording[outcome.Location], outcome),
            };
            var outcomes = suite
                .RunAsync([.. byRecording.Select(group => group.Key)], _cancellation.Token)
                .GetAwaiter()
                .GetResult();
            JobSummary.Append(JobSummary.Of(outcomes));
        }
        catch (CloneBenchException error)
        {
            results.Fail(tests, error.Message);
        }
        catch (OperationCanceledException)
        {
            // The platform reports a cancelled run itself.
        }
    }
}
