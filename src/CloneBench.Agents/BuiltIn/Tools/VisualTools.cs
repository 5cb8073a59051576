using CloneBench.Agents.Verifying;
using CloneBench.Common;
using CloneBench.Findings;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Scoring;

namespace CloneBench.Agents.BuiltIn.Tools;

/// <summary>Test, findings, diff and assets, as a model uses them. One call at a time.</summary>
internal sealed class VisualTools(TestOptions options) : IAsyncDisposable
{
    private readonly CloneTester _tester = new(options);
    private IReadOnlyList<RunResult> _last = [];

    public static ToolReply Assets(string recordings) =>
        new(AssetIndex.Page(RecordingLocation.FindAll(recordings).Select(location => Recording.Load(location))));

    public async Task<ToolReply> TestAsync(string recordings, string url, CancellationToken cancellation)
    {
        _last = await _tester.TestAsync(recordings, url, cancellation);
        var text = string.Join(
            '\n',
            [Feedback.OnScores([.. _last.Select(run => run.Summary)]), .. _last.Select(run => $"Report: {run.ReportPath}")]
        );
        return
            _last
                .SelectMany(run => run.Assertions)
                .Where(one => one is { DiffPath: not null, Score: < 1 })
                .MinBy(one => one.Score)
                is { DiffPath: { } diff }
            ? new($"{text}\nThe image is {diff}. Red is wrong.", ToolReply.Png(diff))
            : new(text);
    }

    /// <summary>On one screenshot of the last test: by default the lowest.</summary>
    public ToolReply Findings(string? recording, int? screenshot)
    {
        if (_last.Count == 0)
            throw new CloneBenchException("There are no findings yet. Call test first.");
        var (run, assertion) = _last
            .Where(run => recording is null || run.Name == recording)
            .SelectMany(run => run.Assertions.Select(assertion => (Run: run, Assertion: assertion)))
            .Where(one => screenshot is null || one.Assertion.Number == screenshot)
            .OrderBy(one => one.Assertion.Score)
            .FirstOrDefault();
        if (run is null)
        {
            var known = _last.Select(one =>
                $"{one.Name} ({string.Join(", ", one.Assertions.Select(assertion => assertion.Number))})"
            );
            throw new CloneBenchException($"The last test has no such screenshot. It has: {string.Join("; ", known)}.");
        }

        var entry = run.Summary.Assertions.First(entry => entry.ScreenshotIndex == assertion.Number);
        string?[] images = [assertion.RecordingPath, assertion.SubjectPath, assertion.DiffPath];
        return new(
            Json.Format(
                new
                {
                    Recording = run.Name,
                    entry.ScreenshotIndex,
                    assertion.Description,
                    entry.Score,
                    entry.Reasoning,
                    entry.Findings,
                    Images = images.OfType<string>(),
                }
            ),
            [.. images.OfType<string>().Select(ToolReply.Png)]
        );
    }

    public ToolReply Diff(string referencePath, string subjectPath)
    {
        using var reference = Picture.Load(referencePath);
        using var subject = Picture.Load(subjectPath);
        using var comparison = ImageComparison.Of(reference, subject);
        var diffPath = Path.GetFullPath(Path.Combine(options.ReportDirectory, "last-diff.png"));
        comparison.Overlay.Save(diffPath);
        return new(
            Json.Format(
                new
                {
                    SsimScore = comparison.Ssim,
                    comparison.Fidelity,
                    comparison.SizeMismatch,
                    DiffPath = diffPath,
                }
            ),
            ToolReply.Png(diffPath)
        );
    }

    public ValueTask DisposeAsync() => _tester.DisposeAsync();
}
