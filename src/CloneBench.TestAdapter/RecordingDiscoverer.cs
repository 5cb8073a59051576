using Microsoft.VisualStudio.TestPlatform.ObjectModel;
using Microsoft.VisualStudio.TestPlatform.ObjectModel.Adapter;
using Microsoft.VisualStudio.TestPlatform.ObjectModel.Logging;

namespace CloneBench.TestAdapter;

/// <summary>Answers <c>--list-tests</c> and test explorers. It reads screenplays and starts no browser.</summary>
[FileExtension(".dll")]
[FileExtension(".exe")]
[DefaultExecutorUri(VisualTestCases.ExecutorUri)]
internal sealed class RecordingDiscoverer : ITestDiscoverer
{
    public void DiscoverTests(
        IEnumerable<string> sources,
        IDiscoveryContext discoveryContext,
        IMessageLogger logger,
        ITestCaseDiscoverySink discoverySink
    )
    {
        var parameters = RunSettings.Read(discoveryContext, logger);
        foreach (var source in sources.Where(VisualTestCases.UsesUs))
        {
            try
            {
                foreach (var test in VisualTestCases.Filter(VisualTestCases.Discover(source, parameters), discoveryContext))
                    discoverySink.SendTestCase(test);
            }
            catch (CloneBenchException error)
            {
                logger.SendMessage(TestMessageLevel.Error, error.Message);
            }
        }
    }
}
