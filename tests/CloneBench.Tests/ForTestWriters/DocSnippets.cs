using CloneBench.Xunit;
using Microsoft.Playwright;

namespace CloneBench.Tests.ForTestWriters;

/// <summary>The C# of the docs, here so that it is compiled. The class is abstract, so nothing runs it.</summary>
public abstract class DocSnippets
{
    [VisualTheory("recordings/chat", Url = "samples/chat/clone")]
    public void The_clone_matches(AssertionResult result) => VisualAssert.Passed(result);

    protected static async Task AnyFrameworkAsync(IPage page)
    {
        // A recording. Its findings are data.
        var run = await VisualTest.RunAsync("recordings/chat", "localhost:5173", new TestOptions { Confine = true });
        foreach (var finding in run.Assertions.SelectMany(assertion => assertion.Findings))
            Console.WriteLine($"{finding.Selector}: {finding.Fix ?? finding.Message}");

        // A Playwright page, or an image, against a reference.
        await VisualAssert.MatchesAsync("references/home.png", page);
        VisualAssert.FileMatches("references/home.png", "home.png", new TestOptions { MinScore = 0.95 });

        // Verify, judged by our score. A mismatch leaves NAME.diff.png beside NAME.received.png.
        await Verify(new MemoryStream(await page.ScreenshotAsync()), "png").UseCloneBench();
    }
}
