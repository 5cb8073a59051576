using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Results;
using CloneBench.Running;
using CloneBench.Scoring;
using Microsoft.Playwright;

namespace CloneBench.Xunit;

/// <summary>
/// Assertions on screenshots. A failure throws <see cref="VisualAssertException"/> with the score, the threshold and the
/// diff's path. Where options are null they come from the <c>CLONEBENCH_</c> variables.
/// </summary>
public static class VisualAssert
{
    /// <summary>Checks that an assertion passed, and that no action on the way to it failed.</summary>
    public static void Passed(AssertionResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        if (result.Failure is { } failure)
            throw new VisualAssertException(failure);
    }

    /// <summary>
    /// Waits until a page's visible images have come and it stands still, then checks its viewport against a reference
    /// image.
    /// </summary>
    /// <exception cref="CloneBenchException">The reference cannot be read.</exception>
    public static async Task MatchesAsync(
        string referencePath,
        IPage page,
        TestOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(page);
        Matches(referencePath, await ExternalPageCapture.CaptureAsync(page, cancellation), options);
    }

    /// <summary>Checks an image file against a reference image.</summary>
    /// <exception cref="CloneBenchException">An image cannot be read.</exception>
    public static void FileMatches(string referencePath, string subjectPath, TestOptions? options = null)
    {
        using var subject = Picture.Load(Paths.Find(subjectPath) ?? subjectPath);
        Check(referencePath, subject, options);
    }

    /// <summary>Checks an encoded image, such as a PNG, against a reference image.</summary>
    /// <exception cref="CloneBenchException">An image cannot be read.</exception>
    public static void Matches(string referencePath, byte[] subject, TestOptions? options = null)
    {
        using var picture = Picture.Decode(subject, "The subject");
        Check(referencePath, picture, options);
    }

    private static ProjectPaths Paths => new(AppContext.BaseDirectory);

    private static void Check(string referencePath, Picture subject, TestOptions? options)
    {
        options = options is null ? Paths.Options(new Settings()) : Paths.Rooted(options);
        using var reference = Picture.Load(Paths.Find(referencePath) ?? referencePath);
        using var comparison = ImageComparison.Of(reference, subject);
        var verdict = Verdict.Of(comparison, options);
        if (verdict.Passed)
            return;

        var folder = Path.Combine(
            options.ReportDirectory,
            $"{Path.GetFileNameWithoutExtension(referencePath)}_{Guid.CreateVersion7():N}"
        );
        reference.Save(Path.Combine(folder, "recording.png"));
        subject.Save(Path.Combine(folder, "subject.png"));
        comparison.Overlay.Save(Path.Combine(folder, "diff.png"));
        throw new VisualAssertException($"{verdict.Reasoning}\nDiff: {Path.Combine(folder, "diff.png")}");
    }
}
