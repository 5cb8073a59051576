namespace CloneBench.Authoring.Exploring;

/// <summary>A request that failed or was answered with an error.</summary>
/// <param name="Method">Its HTTP method.</param>
/// <param name="Url">Its address.</param>
/// <param name="ResourceType">What the browser wanted it for, such as <c>image</c>.</param>
/// <param name="Status">The HTTP status, or null if no answer came.</param>
/// <param name="Reason">The status or the browser's error, in words.</param>
internal sealed record RequestFailure(string Method, string Url, string ResourceType, int? Status, string Reason);

/// <summary>What came of one move. The lists hold only what happened during the move itself, not on the way there.</summary>
internal sealed record MoveOutcome
{
    /// <summary>Why the move could not be made.</summary>
    public string? Problem { get; init; }

    /// <summary>Whether the move left the page hanging or crashed.</summary>
    public bool PageLost { get; init; }

    /// <summary>Whether something was written to a server, or would have been, on the way there or in the move.</summary>
    public bool Writes { get; init; }

    /// <summary>Where the move ended, if that is a page of the site.</summary>
    public Uri? Url { get; init; }

    public PageSurvey? Survey { get; init; }

    /// <summary>The page's text before the move.</summary>
    public PageText Before { get; init; } = PageText.Join([]);

    public bool Reacted { get; init; }

    /// <summary>Whether the move loaded a document, so that nothing was left of the one before.</summary>
    public bool Loaded { get; init; }

    /// <summary>The status of the last document that the move loaded.</summary>
    public int? PageStatus { get; init; }

    public IReadOnlyList<string> Errors { get; init; } = [];

    public IReadOnlyList<RequestFailure> FailedRequests { get; init; } = [];

    /// <summary>The requests that the guard saw write, or stopped.</summary>
    public IReadOnlyList<GuardedRequest> GuardedRequests { get; init; } = [];

    /// <summary>
    /// The waits that ran out, on the way there or in the move. The page might have gone on otherwise.
    /// </summary>
    public IReadOnlyList<string> TimedOut { get; init; } = [];

    public byte[]? Screenshot { get; init; }

    /// <summary>Whether the guard stopped something that the page may have needed, so that the page is not to blame.</summary>
    public bool WasBlocked =>
        GuardedRequests.Any(request => request.Decision != RequestDecision.Write && request.Method != "BEACON");

    /// <summary>The lines of text that the move added.</summary>
    public List<string> Appeared => Survey?.Text.Since(Before) ?? [];
}
