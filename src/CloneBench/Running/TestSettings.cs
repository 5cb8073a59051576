using CloneBench.Common;

namespace CloneBench.Running;

/// <summary>Says which setting gives which of the <see cref="TestOptions"/>.</summary>
internal static class TestSettings
{
    /// <summary>The options of a test run, with defaults for those that are not set.</summary>
    public static TestOptions ReadTestOptions(this Settings settings)
    {
        var usual = new TestOptions();
        return new TestOptions
        {
            ReportDirectory = settings.Text("ReportDir") ?? usual.ReportDirectory,
            MinScore = settings.Score("MinScore") ?? usual.MinScore,
            MinSsim = settings.Score("MinSsim"),
            Strict = settings.Flag("Strict") ?? usual.Strict,
            Integrity = settings.Flag("Integrity") ?? usual.Integrity,
            Confine = settings.Flag("Confine") ?? usual.Confine,
            StorageState = settings.Text("StorageState"),
        };
    }
}
