using CloneBench;
using CloneBench.Xunit;
using Xunit;

public class Tests
{
    [VisualTheory("recordings", Url = "changed")]
    public void Matches(AssertionResult result) => VisualAssert.Passed(result);

    [VisualTheory("recordings/none")]
    public void Lost(AssertionResult result) => VisualAssert.Passed(result);

    [Fact]
    public void Images() =>
        VisualAssert.FileMatches(
            "recordings/tabs/320x200/screenshots/0/screenshot.png",
            "recordings/tabs/320x200/screenshots/1/screenshot.png"
        );
}
