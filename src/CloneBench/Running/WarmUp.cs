using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Results;
using CloneBench.Scoring;
using OpenCvSharp;

namespace CloneBench.Running;

/// <summary>
/// Loads OpenCV and compiles scoring and reporting while the browser starts, when a core has nothing else to do.
/// Otherwise the first assertion and the report wait for that.
/// </summary>
internal static class WarmUp
{
    private static readonly Lazy<Task> Once = new(() => Task.Run(Run));

    /// <summary>Never fails: whatever is broken is reported when it is really needed.</summary>
    public static async Task RunAsync() => await Once.Value.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private static void Run()
    {
        OpenCvLibrary.Require();
        using Picture before = Page(left: 4),
            after = Page(left: 40);
        using var comparison = ImageComparison.Of(after, before, new() { PreviousReference = before, PreviousSubject = before });

        // Writing even a null makes the serialiser study its type.
        _ = Json.Format<Screenplay?>(null) + Json.Format<ExecutionLog?>(null) + Json.Format<Summary?>(null);
    }

    private static Picture Page(int left)
    {
        using var page = new Mat(48, 128, MatType.CV_8UC3, Scalar.White);
        page.PutText("Some text", new Point(left, 30), HersheyFonts.HersheySimplex, 0.5, Scalar.Black);
        return Picture.Decode(FastPng.Encode(page), "The rehearsal's page");
    }
}
