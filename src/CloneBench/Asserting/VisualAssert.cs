using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Reports;
using CloneBench.Results;
using CloneBench.Running;
using CloneBench.Scoring;
using Microsoft.Playwright;

// The namespace is older than the move out of the xUnit package, and users' code names it.
namespace CloneBench.Xunit;

/// <summary>
/// Assertions on screenshots, for any test framework. A failure throws <see cref="VisualAssertException"/> with the score,
/// the threshold and the diff's path. What the options leave unset comes from the <c>CLONEBENCH_</c> variables and
/// clonebench.json.
/// </summary>
public static class VisualAssert
{
    /// <summary>Checks that an assertion passed, and that no action on the way to it failed.</summary>
    public static void Passed(AssertionResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        TestAttachments.Add(result.Images);
        if (result.Failure is { } failure)
            throw new VisualAssertException(failure);
    }

    /// <summary>
    /// Waits until a page's visible images have come and it stands still, then checks its viewport against a reference
    /// image.
    /// </summary>
    /// <exception cref="CloneBenchException">
    /// The reference cannot be read. If there is none yet, the message says how to accept the screenshot.
    /// </exception>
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
        var paths = ProjectPaths.OfThisProgram();
        using var subject = Picture.Load(
            paths.Find(subjectPath)
                ?? paths.Find(subjectPath, Environment.CurrentDirectory)
                ?? throw new CloneBenchException($"{subjectPath} does not exist.{paths.WhereWeLooked(subjectPath)}")
        );
        Check(referencePath, subject, options);
    }

    /// <summary>Checks an encoded image, such as a PNG, against a reference image.</summary>
    /// <exception cref="CloneBenchException">An image cannot be read.</exception>
    public static void Matches(string referencePath, byte[] subject, TestOptions? options = null)
    {
        using var picture = Picture.Decode(subject, "The subject");
        Check(referencePath, picture, options);
    }

    private static void Check(string referencePath, Picture subject, TestOptions? options)
    {
        var paths = ProjectPaths.OfThisProgram();
        options = paths.Options(options);
        var name = $"{Path.GetFileNameWithoutExtension(referencePath)}_{Guid.CreateVersion7():N}";
        var folder = Path.Combine(options.ReportDirectory, name);
        var approve = $"clonebench approve {PlainText.ShellWord(folder)}";

        if ((paths.Find(referencePath) ?? paths.Find(referencePath, Environment.CurrentDirectory)) is not { } found)
        {
            var wanted = paths.PlaceForNewFile(referencePath);
            SaveReport(folder, wanted, [("subject.png", subject)]);
            throw new CloneBenchException(
                $"There is no reference yet: {referencePath} does not exist.{paths.WhereWeLooked(referencePath)}\n"
                    + $"The test saw: {Path.Combine(folder, "subject.png")}\n"
                    + $"If that is right, copy it to {wanted}, or run: {approve}"
            );
        }

        using var reference = Picture.Load(found);
        using var comparison = ImageComparison.Of(reference, subject);
        var verdict = Verdict.Of(comparison, options);
        if (verdict.Passed)
            return;

        SaveReport(folder, found, [("recording.png", reference), ("subject.png", subject), ("diff.png", comparison.Overlay)]);
        throw new VisualAssertException(
            $"{verdict.Reasoning}\nIf the change is meant: {approve}\nDiff: {Path.Combine(folder, "diff.png")}"
        );
    }

    private static void SaveReport(string folder, string referencePath, List<(string Name, Picture Picture)> images)
    {
        foreach (var (name, picture) in images)
            picture.Save(Path.Combine(folder, name));
        new ReportOrigin(Reference: referencePath).Save(folder);
        TestAttachments.Add(images.Select(image => Path.Combine(folder, image.Name)));
    }
}
