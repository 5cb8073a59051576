using CloneBench.Common;

namespace CloneBench.Authoring.Exploring;

/// <summary>The faults that any move can show.</summary>
internal static class PageFaults
{
    private const int StackLines = 4;
    private const int MaxLine = 200;

    public static IEnumerable<SiteFault> In(Move move, MoveOutcome outcome, RequestPolicy policy)
    {
        if (outcome is { PageLost: true, WasBlocked: false })
            return
            [
                new(FaultKind.Unresponsive, Severity.High, $"lost {move.Key}", "The page stops responding", [outcome.Problem!]),
            ];

        var errors = outcome.Errors.Where(error => !outcome.WasBlocked || !IsAboutTheNetwork(error)).Select(Uncaught);
        var failures = outcome
            .FailedRequests.Where(failure => IsFault(failure, move, policy))
            .Select(failure => Failed(failure, outcome, policy));
        var images = (outcome.Survey?.BrokenImages ?? [])
            .Where(image => !outcome.FailedRequests.Any(failure => failure.Url == image.Url))
            .Select(image => Broken(image.Url, "The browser could not read it as an image.", outcome, Severity.Medium));
        return [.. errors, .. failures, .. images, .. DeadControls(move, outcome)];
    }

    public static string ShortenLine(string text) => PlainText.Shorten(text, MaxLine);

    // A page whose request was stopped by the guard may well throw.
    private static bool IsAboutTheNetwork(string error) =>
        error.Contains("fetch", StringComparison.OrdinalIgnoreCase)
        || error.Contains("network", StringComparison.OrdinalIgnoreCase)
        || error.Contains("XMLHttpRequest", StringComparison.Ordinal)
        || error.Contains("ProgressEvent", StringComparison.Ordinal);

    private static SiteFault Uncaught(string error)
    {
        List<string> lines =
        [
            .. error
                .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Take(StackLines)
                .Select(ShortenLine)
                .DefaultIfEmpty("An error without a message"),
        ];
        return new(
            FaultKind.UncaughtError,
            Severity.High,
            $"error {StateFingerprint.WithoutNumbers(lines[0])} {lines.ElementAtOrDefault(1)}",
            $"Uncaught {lines[0]}",
            lines
        );
    }

    private static bool IsFault(RequestFailure failure, Move move, RequestPolicy policy) =>
        failure switch
        {
            // The site is right to turn away a visitor who is not logged in, or who asks too fast, and to refuse a form.
            { Status: 401 or 403 or 429 } when failure.ResourceType is "document" or "fetch" or "xhr" => false,
            { Status: < 500 and not (404 or 405) } when move.Form is not null => false,
            { Status: null } when !policy.IsOnSite(failure.Url) => new Settings().Flag("LoopbackOnly") != true,
            _ => true,
        };

    private static SiteFault Failed(RequestFailure failure, MoveOutcome outcome, RequestPolicy policy)
    {
        var isOwn = policy.IsOnSite(failure.Url);
        var evidence =
            $"{failure.Method} {ShortenLine(failure.Url)} "
            + $"{(failure.Status is null ? "failed with" : "was answered with")} {failure.Reason}.";
        if (failure.ResourceType == "image")
            return Broken(failure.Url, evidence, outcome, isOwn ? Severity.Medium : Severity.Low);

        var endpoint = $"{failure.Method} {ShortenLine(failure.Url.Split('?')[0])}";
        var severity =
            !isOwn ? Severity.Low
            : failure.Status >= 500 || failure.ResourceType is "script" or "stylesheet" ? Severity.High
            : Severity.Medium;
        var kind = failure.Status >= 500 ? FaultKind.ServerError : FaultKind.FailedRequest;
        return new(kind, severity, $"{kind} {endpoint}", $"{endpoint} fails with {failure.Reason}", [evidence]);
    }

    private static SiteFault Broken(string url, string cause, MoveOutcome outcome, Severity severity)
    {
        var places = (outcome.Survey?.BrokenImages ?? [])
            .Where(image => image.Url == url)
            .Take(3)
            .Select(image => $"It is the source of {image.Selector}.");
        return new(
            FaultKind.BrokenImage,
            severity,
            $"image {url.Split('?')[0]}",
            $"The image {ShortenLine(url)} does not load",
            [cause, .. places]
        );
    }

    private static IEnumerable<SiteFault> DeadControls(Move move, MoveOutcome outcome)
    {
        var pressed = move switch
        {
            { Control.MustReact: true } => move.Control.Target,
            { Kind: MoveKind.Submit } => move.Form!.Submit,
            _ => null,
        };
        if (
            pressed is null
            || outcome is not { Survey: not null, Reacted: false, Errors: [], FailedRequests: [], GuardedRequests: [] }
        )
            yield break;
        var name =
            move.Form is { } form && pressed.Name is null ? $"button of the {FormMoves.NameOf(form)}" : Control.NameOf(pressed);
        string[] place = pressed.Selector is null ? [] : [$"Its selector is {pressed.Selector}."];
        yield return new(
            FaultKind.DeadControl,
            pressed.Role == "link" ? Severity.Low : Severity.Medium,
            $"dead {pressed}",
            $"The {name} does nothing",
            ["After a click the page, its address, focus and storage were as before, and no request was sent.", .. place]
        );
    }
}
