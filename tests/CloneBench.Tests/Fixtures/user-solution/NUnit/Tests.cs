using CloneBench;
using CloneBench.Xunit;
using NUnit.Framework;
using VerifyTests;

public class Tests
{
    [Test]
    public async Task Recording()
    {
        var run = await VisualTest.RunAsync("recordings/tabs", "site", new TestOptions { Integrity = true });

        VisualAssert.Passed(run.Assertions[0]);
        Assert.That(run.IntegrityEvidence, Is.Empty);
    }

    [Test]
    public async Task Verify()
    {
        VerifyCloneBench.Initialize(new TestOptions { MinScore = 0 });
        var folder = Path.Combine(AppContext.BaseDirectory, "../../../../recordings/tabs/320x200/screenshots");
        File.Copy(Path.Combine(folder, "0/screenshot.png"), Path.Combine(AppContext.BaseDirectory, "home.verified.png"), true);
        using var verifier = new InnerVerifier(AppContext.BaseDirectory, "home");

        // Another picture, which passes only because our comparer judges it.
        await verifier.VerifyFile(Path.Combine(folder, "1/screenshot.png"), null, null);
    }
}
