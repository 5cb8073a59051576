using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;
using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Recordings;
using Microsoft.Playwright;

namespace CloneBench.Replay;

/// <summary>What the element is wanted for, which decides what can stand for it.</summary>
internal enum TargetPurpose
{
    Point,
    Fill,
    Select,
    Check,
    Upload,
    See,
}

/// <summary>An element as targets.js found it.</summary>
internal sealed record FoundElement(
    int Index,
    string MatchedBy,
    bool IsGuess,
    bool Sure,
    int Rank,
    double Distance,
    Target Target,
    bool Disabled,
    Target? Cover
)
{
    [JsonIgnore]
    public IFrame Frame { get; init; } = null!;
}

/// <summary>A step could not be done, though later ones may be.</summary>
internal class StepFailedException(string message) : Exception(message);

/// <summary>An element was found, and was no longer in the page a moment later. Nothing has been done to it.</summary>
internal sealed class TargetGoneException(Target target)
    : StepFailedException($"{target} left the page before it could be used.");

/// <summary>Finds a target's counterpart in any frame of the page, waiting about 2 s for it.</summary>
/// <param name="session">The visit.</param>
/// <param name="settler">Lets time pass between looks.</param>
/// <param name="onOriginal">Whether this is the site that the selectors were written for.</param>
internal sealed class TargetFinder(BrowserSession session, Settler settler, bool onOriginal)
{
    private const int PatienceMs = 2000;
    private const int LookEveryMs = 250;

    /// <exception cref="StepFailedException">It is not there, or cannot be reached.</exception>
    public async Task<FoundElement> FindAsync(Target target, TargetPurpose purpose, CancellationToken cancellation)
    {
        var found = await LookUntilUsableAsync(target, purpose, PatienceMs, mayGuess: true, cancellation);
        // A person would sit out a splash screen or a slow entrance.
        if (!IsUsable(found, purpose) && await settler.EndAnimationsAsync(cancellation))
            found = await LookAsync(target, purpose);
        return IsUsable(found, purpose) ? found : throw new StepFailedException(await ExplainAsync(target, purpose, found));
    }

    /// <summary>Waits for the target itself. What stands in its place until then, such as "Loading", does not count.</summary>
    /// <exception cref="StepFailedException">It did not come.</exception>
    public async Task<FoundElement> WaitForAsync(Target target, int patienceMs, CancellationToken cancellation)
    {
        // A script's selector says where the words will be. A recorded one stands in for words that vary.
        var sought = target is { HasWords: true, Bounds: null } ? target with { Selector = null } : target;
        return await LookUntilUsableAsync(sought, TargetPurpose.See, patienceMs, mayGuess: !target.HasWords, cancellation)
            ?? throw new StepFailedException(await ExplainAsync(target, TargetPurpose.See, found: null));
    }

    /// <summary>The best match right now, if there is one.</summary>
    public async Task<FoundElement?> LookAsync(Target target, TargetPurpose purpose)
    {
        List<FoundElement> matches = [];
        foreach (var placed in await session.Tab.FramesAsync())
        {
            if (
                await placed.Frame.CallAsync<FoundElement>("findTarget", Search(target, purpose, placed)).UnlessPageIsGone() is
                { } found
            )
                matches.Add(found with { Frame = placed.Frame, Target = InTab(found.Target, placed) });
        }

        return matches.MinBy(match => (!match.Sure, match.Cover is not null, match.Rank, match.Distance));
    }

    private static bool IsUsable([NotNullWhen(true)] FoundElement? found, TargetPurpose purpose) =>
        found is { Cover: null } && !(found.Disabled && purpose is not (TargetPurpose.Point or TargetPurpose.See));

    /// <summary>Gives the last match, which after <paramref name="patienceMs"/> may be unusable or missing.</summary>
    private async Task<FoundElement?> LookUntilUsableAsync(
        Target target,
        TargetPurpose purpose,
        int patienceMs,
        bool mayGuess,
        CancellationToken cancellation
    )
    {
        for (var waited = 0; ; waited += LookEveryMs)
        {
            var found = await LookAsync(target, purpose) is { } match && (mayGuess || !match.IsGuess) ? match : null;
            if (waited >= patienceMs)
                return found;
            if (!IsUsable(found, purpose))
                await settler.PaceAsync(LookEveryMs, cancellation);
            // With no timer pending, nothing better is on its way.
            else if (found.Sure || !(await settler.AdvanceAsync(0, cancellation)).HasTimers)
                return found;
            else
                await settler.AdvanceAsync(LookEveryMs, cancellation);
        }
    }

    private static Target InTab(Target target, PlacedFrame frame) =>
        target with
        {
            Bounds = target.Bounds?.Offset(frame.X, frame.Y),
        };

    private object Search(Target target, TargetPurpose purpose, PlacedFrame frame) =>
        new
        {
            target,
            purpose,
            origin = new { frame.X, frame.Y },
            onOriginal,
        };

    private async Task<string> ExplainAsync(Target target, TargetPurpose purpose, FoundElement? found)
    {
        if (found is { Cover.Selector: "html" })
            return $"{target} is there, but off the screen where no scrolling reaches it.";
        if (found is { Cover: { } cover })
            return $"{target} is there, but covered by "
                + $"{(cover.Role is null ? new Target { Selector = cover.Selector } : cover)}.";
        if (found is not null)
            return $"{target} is there, but disabled.";

        List<Candidate> candidates = [];
        foreach (var placed in await session.Tab.FramesAsync())
        {
            var near = await placed
                .Frame.CallAsync<List<Candidate>>("nearestCandidates", Search(target, purpose, placed))
                .UnlessPageIsGone();
            candidates.AddRange(near?.Select(candidate => candidate with { Target = InTab(candidate.Target, placed) }) ?? []);
        }

        var nearest = candidates
            .OrderByDescending(candidate => candidate.Likeness)
            .Select(candidate => candidate.Target.ToString())
            .Distinct();
        return $"Could not find {target}{(purpose == TargetPurpose.Fill ? " to type into" : "")}. "
            + (
                candidates.Count > 0
                    ? $"Nearest: {string.Join(", ", nearest.Take(3))}."
                    : "The page shows no text and no control."
            );
    }

    private sealed record Candidate(double Likeness, Target Target);
}
