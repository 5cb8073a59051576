using CloneBench;
using CloneBench.Xunit;
using Microsoft.VisualStudio.TestTools.UnitTesting;

[assembly: DoNotParallelize]

[TestClass]
public class Tests
{
    [TestMethod]
    public async Task Recording() => VisualAssert.Passed((await VisualTest.RunAsync("recordings/tabs", "site")).Assertions[1]);

    [TestMethod]
    public void Images() =>
        VisualAssert.FileMatches(
            "recordings/tabs/320x200/screenshots/0/screenshot.png",
            "recordings/tabs/320x200/screenshots/1/screenshot.png"
        );
}
