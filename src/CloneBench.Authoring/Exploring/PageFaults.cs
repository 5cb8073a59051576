using CloneBench.Common;

namespace CloneBench.Authoring.Exploring;

/// <summary>The faults that any move can show.</summary>
internal static class PageFaults
{
    private const int StackLines = 4;
    private const int MaxLine = 200;

    public static IEnumerable<SiteFault> In(Move move, MoveOutcome outcome, RequestPolicy boundary)
    {
        if (outcome is { PageLost: true, Hindered: false })
            return
            [
                new(FaultKind.Unresponsive, Severity.High, $"lost {move.Key}", "The page stops responding", [outcome.Problem!]),
            ];

        var errors = outcome.Errors.Where(error => !outcome.Hindered || !IsAboutTheNetwork(error)).Select(Uncaught);
        var failures = outcome
            .Mishaps.Where(mishap => IsFault(mishap, move, boundary))
            .Select(mishap => Failed(mishap, outcome, boundary));
        var images = (outcome.Survey?.BrokenImages ?? [])
            .Where(image => !outcome.Mishaps.Any(mishap => mishap.Url == image.Url))
            .Select(image => Broken(image.Url, "The browser could not read it as an image.", outcome, Severity.Medium));
        return [.. errors, .. failures, .. images, .. Dead(move, outcome)];
    }

    public static string Cut(string text) => PlainText.Shorten(text, MaxLine);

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
                .Select(Cut)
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

    private static bool IsFault(RequestFailure mishap, Move move, RequestPolicy boundary) =>
        mishap switch
        {
            // The site is right to turn away a visitor who is not logged in, or who asks too fast, and to refuse a form.
            { Status: 401 or 403 or 429 } when mishap.ResourceType is "document" or "fetch" or "xhr" => false,
            { Status: < 500 and not (404 or 405) } when move.Form is not null => false,
            { Status: null } when !boundary.Holds(mishap.Url) => new Settings().Flag("LoopbackOnly") != true,
            _ => true,
        };

    private static SiteFault Failed(RequestFailure mishap, MoveOutcome outcome, RequestPolicy boundary)
    {
        var isOwn = boundary.Holds(mishap.Url);
        var evidence =
            $"{mishap.Method} {Cut(mishap.Url)} {(mishap.Status is null ? "failed with" : "was answered with")} {mishap.Reason}.";
        if (mishap.ResourceType == "image")
            return Broken(mishap.Url, evidence, outcome, isOwn ? Severity.Medium : Severity.Low);

        var endpoint = $"{mishap.Method} {Cut(mishap.Url.Split('?')[0])}";
        var severity =
            !isOwn ? Severity.Low
            : mishap.Status >= 500 || mishap.ResourceType is "script" or "stylesheet" ? Severity.High
            : Severity.Medium;
        var kind = mishap.Status >= 500 ? FaultKind.ServerError : FaultKind.FailedRequest;
        return new(kind, severity, $"{kind} {endpoint}", $"{endpoint} fails with {mishap.Reason}", [evidence]);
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
            $"The image {Cut(url)} does not load",
            [cause, .. places]
        );
    }

    private static IEnumerable<SiteFault> Dead(Move move, MoveOutcome outcome)
    {
        var pressed = move switch
        {
            { Control.MustReact: true } => move.Control.Target,
            { Kind: MoveKind.Submit } => move.Form!.Submit,
            _ => null,
        };
        if (pressed is null || outcome is not { Survey: not null, Reacted: false, Errors: [], Mishaps: [], Crossings: [] })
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
