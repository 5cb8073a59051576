using System.Collections.Concurrent;
using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Findings;
using CloneBench.Findings.Matching;
using CloneBench.Imaging;
using CloneBench.Integrity;
using CloneBench.Recordings;
using CloneBench.Replay;
using CloneBench.Results;

namespace CloneBench.Running;

/// <summary>An assertion's reference screenshot, and its snapshot, which is read only if someone asks.</summary>
internal sealed class ReferenceScreenshot : IDisposable
{
    private readonly Lazy<(StyleSnapshot? Snapshot, string? Problem)> _styles;

    public ReferenceScreenshot(Assertion assertion, double scale)
    {
        Bytes = Disk.ReadBytes(assertion.ImagePath, Picture.MaxFileBytes);
        Picture = Picture.Decode(Bytes, assertion.ImagePath);
        _styles = new(() => RecordedSnapshot.Load(assertion, Picture, scale));
    }

    public byte[] Bytes { get; }

    public Picture Picture { get; }

    public StyleSnapshot? Snapshot => _styles.Value.Snapshot;

    /// <summary>Why the snapshot was of no use, if it was asked for.</summary>
    public string? SnapshotProblem => _styles.IsValueCreated ? _styles.Value.Problem : null;

    public void Dispose() => Picture.Dispose();
}

/// <summary>
/// Both sides of an assertion. The clone has no picture if it could not be captured, and no snapshot if it looks right.
/// </summary>
internal sealed record CapturedPair(ReferenceScreenshot Reference, Picture? Subject = null, StyleSnapshot? Snapshot = null)
    : IDisposable
{
    public Observations Observations { get; init; } = Observations.None;

    /// <summary>Why the search for findings broke off, if it did.</summary>
    public string? Problem { get; init; }

    public void Dispose()
    {
        Reference.Dispose();
        Subject?.Dispose();
    }
}

/// <summary>Learns from the live page what scoring will need after the page has moved on.</summary>
internal sealed class PageInspector(Recording recording, BrowserSession session, IntegrityCheck? integrity, TestOptions options)
    : IDisposable
{
    private readonly ConcurrentDictionary<int, CapturedPair> _looks = [];
    private readonly Investigator _investigator = new(recording.Folder);

    private double Scale => session.Options.Environment.DeviceScale;

    /// <summary>Returns whether the screenshot differs from its reference. One that is not scored is only kept.</summary>
    public async Task<bool> InspectAsync(int stepIndex, byte[] png, bool isScored = true)
    {
        var assertion = recording.Assertions.First(candidate => candidate.StepIndex == stepIndex);
        var decoding = Task.Run(() => Picture.Decode(png, "The clone's screenshot"));
        var earlier = Take(assertion);
        earlier.Subject?.Dispose();
        var (reference, subject) = (earlier.Reference, await decoding);
        _looks[stepIndex] = new CapturedPair(reference, subject);
        if (!isScored)
            return false;

        var screens = new ScreenshotPair(
            reference.Picture,
            subject,
            [.. assertion.Step.IgnoredRegions.Select(region => region.Box).OfType<Box>()],
            Scale
        );
        var differs = !screens.AreAlike();
        // First, because the page can notice the script that describes it, and could then hide what it showed.
        if (integrity is not null)
            await integrity.InspectAsync(session.Tab, assertion, reference.Picture, subject, reference.Snapshot);
        if (differs && (options.Diagnose || ChecksWords(assertion.Step)))
        {
            // The reference's snapshot is read while the page describes itself.
            var describing = PageTree.DescribeCloneAsync(session.Tab, screens.CloneScreen);
            await Task.WhenAll((Task)describing, Task.Run(() => reference.Snapshot));
            _looks[stepIndex] = new CapturedPair(reference, subject, await describing);
        }

        return differs;
    }

    /// <summary>
    /// Looks for wrong words and tries fixes. Call it between steps, when the screenshot is final, so that no trial can
    /// change what is scored.
    /// </summary>
    /// <param name="step">The assert step that was played last.</param>
    /// <param name="earlier">The steps before it.</param>
    /// <param name="cancellation">Ends the wait for the page.</param>
    public async Task InvestigateAsync(ReplayedStep step, IEnumerable<StepEntry> earlier, CancellationToken cancellation)
    {
        if (
            step.Screenshot is null
            || _looks.GetValueOrDefault(step.Index) is not { Subject: { } subject, Snapshot: { } clone } look
        )
            return;
        var screens = new ScreenshotPair(
            look.Reference.Picture,
            subject,
            [.. step.Step.IgnoredRegions.Select(region => region.Box).OfType<Box>()],
            Scale
        );
        if (screens.AreAlike())
            return;
        var live = new LiveAssertion(session.Tab, screens, clone)
        {
            Recorded = look.Reference.Snapshot,
            ReadWholeSnapshot = () =>
                RecordedSnapshot.LoadUnchecked(recording.Assertions.First(own => own.StepIndex == step.Index)),
            IsWholePage = step.Step.FullPage == true,
        };
        _investigator.Remember(earlier.SelectMany(entry => entry.Assertion?.Findings ?? []));
        try
        {
            var observations = await session.WatchAsync(
                _investigator.InvestigateAsync(live, wordsOnly: !options.Diagnose),
                cancellation
            );
            _looks[step.Index] = look with
            {
                Observations = ChecksWords(step.Step) ? observations : observations with { WrongWords = [] },
            };
        }
        catch (Exception error) when (error is PageLostException || BrowserFault.Is(error))
        {
            _looks[step.Index] = look with
            {
                Problem = $"The page could not be searched for findings or wrong words: {error.Message}",
            };
        }
    }

    /// <summary>What was seen at an assertion. The caller disposes of it.</summary>
    public CapturedPair Take(Assertion assertion) =>
        _looks.TryRemove(assertion.StepIndex, out var look) ? look : new CapturedPair(new ReferenceScreenshot(assertion, Scale));

    /// <summary>The same for an assertion that has been inspected, without taking it away.</summary>
    public CapturedPair Peek(Assertion assertion) => _looks[assertion.StepIndex];

    /// <summary>Has another pair scored than the one that was inspected last, and takes ownership of it.</summary>
    public void Replace(Assertion assertion, CapturedPair look)
    {
        Take(assertion).Dispose();
        _looks[assertion.StepIndex] = look;
    }

    public void Dispose()
    {
        foreach (var look in _looks.Values)
            look.Dispose();
        _investigator.Dispose();
    }

    /// <summary>Whoever sets a minimum score has said what is good enough.</summary>
    private bool ChecksWords(Step step) => options.OwnMinScore is null && step.MinScore is null;
}
