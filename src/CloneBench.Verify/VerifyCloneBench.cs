using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Results;
using CloneBench.Running;
using CloneBench.Scoring;
using VerifyTests;

namespace CloneBench.Xunit;

/// <summary>
/// Makes Verify compare PNGs by CloneBench's score. A mismatch leaves <c>NAME.diff.png</c> beside <c>NAME.received.png</c>.
/// What the options leave unset comes from the <c>CLONEBENCH_</c> variables and clonebench.json.
/// </summary>
public static class VerifyCloneBench
{
    /// <summary>Uses the comparer for every PNG. Call it once, from a module initializer.</summary>
    public static void Initialize(TestOptions? options = null) =>
        VerifierSettings.RegisterStreamComparer("png", Comparer(options));

    /// <summary>Uses the comparer for the PNGs of one verification.</summary>
    public static SettingsTask UseCloneBench(this SettingsTask verification, TestOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(verification);
        return verification.UseStreamComparer(Comparer(options), "png");
    }

    private static StreamCompare Comparer(TestOptions? options) =>
        async (received, verified, _) =>
        {
            var verifiedPath = (verified as FileStream)?.Name
                ?? Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.verified.png");
            using var reference = await ReadAsync(verified, verifiedPath);
            using var subject = await ReadAsync(received, "The received image");
            using var comparison = ImageComparison.Of(reference, subject);
            var verdict = Verdict.Of(comparison, ProjectPaths.OfThisProgram().Options(options));

            // Not named *.received.*, or tools that accept snapshots would accept it too.
            var diffPath = Path.ChangeExtension(Path.ChangeExtension(verifiedPath, null), "diff.png");
            if (verdict.Passed)
            {
                Disk.Change(diffPath, () => File.Delete(diffPath));
                return CompareResult.Equal;
            }

            comparison.Overlay.Save(diffPath);
            return CompareResult.NotEqual($"{verdict.Reasoning}\nDiff: {diffPath}");
        };

    private static async Task<Picture> ReadAsync(Stream stream, string name)
    {
        using var bytes = new MemoryStream();
        await stream.CopyToAsync(bytes);
        return Picture.Decode(bytes.ToArray(), name);
    }
}
