using CloneBench.Authoring.Embedding;
using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Replay;

namespace CloneBench.Authoring.Exploring;

/// <summary>
/// Tries one move in a browser context of its own, which reaches the state by replaying the moves that lead there.
/// </summary>
internal sealed class MoveRunner(BrowserSession session, RequestPolicy policy, TrafficGuard guard) : IAsyncDisposable
{
    private static readonly TimeSpan SlowNetwork = TimeSpan.FromMilliseconds(400);

    private readonly List<string> _notes = [];
    private readonly Settler _settler = new(session);
    private readonly Replayer _replayer = new(session, new ReplayOptions(new UrlMap(policy.Site, null)) { OnOriginal = true });

    /// <summary>
    /// A runner that is not <paramref name="alone"/> has its writes stopped, so that the others do not see them.
    /// </summary>
    public static async Task<MoveRunner> OpenAsync(
        BrowserPool browsers,
        RequestPolicy policy,
        ExploreOptions options,
        bool alone,
        CancellationToken cancellation
    )
    {
        cancellation.ThrowIfCancellationRequested();
        var session = await BrowserSession.OpenAsync(
            browsers,
            new SessionOptions(options.Environment)
            {
                ExtraScripts = AuthoringFiles.PageScripts,
                StorageState = options.StorageState,
                Login = options.Login,
            },
            cancellation
        );
        return new MoveRunner(session, policy, new TrafficGuard(policy, postponeWrites: !alone));
    }

    /// <param name="way">The moves that lead to the state.</param>
    /// <param name="move">What to try there.</param>
    /// <param name="deservesScreenshot">Most moves end in a known state and find nothing, and need none.</param>
    /// <param name="cancellation">Stops the move.</param>
    public async Task<MoveOutcome> TryAsync(
        IReadOnlyList<Move> way,
        Move move,
        Func<MoveOutcome, bool> deservesScreenshot,
        CancellationToken cancellation
    )
    {
        var outcome = new MoveOutcome();
        var (arrived, earlier) = (false, 0);
        try
        {
            await GuardAsync();
            foreach (var step in way)
                await PlayAsync(step, cancellation);

            var before =
                way.Count == 0 ? [] : await session.WatchAsync(InOwnFramesAsync<PageText>("watchForReaction"), cancellation);
            (arrived, earlier) = (true, guard.GuardedRequests.Count);
            var errors = new PageErrorCollector(session.Context);
            guard.WriteDelay = move.Kind == MoveKind.SubmitTwice ? SlowNetwork : TimeSpan.Zero;
            await PlayAsync(move, cancellation);
            outcome = await session.WatchAsync(LookAsync(), cancellation);
            outcome = errors.AddTo(outcome) with
            {
                Before = PageText.Join([.. before.OfType<PageText>()]),
                GuardedRequests = [.. guard.GuardedRequests.Skip(earlier)],
            };
            if (deservesScreenshot(outcome))
                outcome = outcome with
                {
                    Screenshot = await session.WatchAsync(new Camera(session, _settler).GlanceAsync(cancellation), cancellation),
                };
        }
        catch (Exception error) when (IsThePagesDoing(error))
        {
            outcome = new MoveOutcome
            {
                Problem = arrived ? error.Message : $"The state could not be reached again. {error.Message}",
                PageLost = arrived && error is PageLostException,
                GuardedRequests = arrived ? [.. guard.GuardedRequests.Skip(earlier)] : [],
            };
        }

        return outcome with
        {
            Writes = guard.GuardedRequests.Any(request =>
                request is { Decision: RequestDecision.Write or RequestDecision.Postponed, Method: not "BEACON" }
            ),
            TimedOut =
            [
                .. _notes
                    .Concat(session.Log.Drain().Notes)
                    .Where(note => note.StartsWith("Stopped waiting", StringComparison.Ordinal))
                    .Select(note => note.Split('?')[0]),
            ],
        };
    }

    /// <summary>Plays a tour, and says how many of its moves end in the states they should.</summary>
    public async Task<int> FollowAsync(PlannedTour tour, CancellationToken cancellation)
    {
        var followed = 0;
        try
        {
            await GuardAsync();
            foreach (var planned in tour.Moves)
            {
                await PlayAsync(planned.Move, cancellation);
                if (planned.Asserts && !planned.To.Resembles(await session.WatchAsync(LookAsync(), cancellation)))
                    break;
                followed++;
            }
        }
        catch (Exception error) when (IsThePagesDoing(error))
        {
            // The count tells the caller which move failed.
        }

        return followed;
    }

    public ValueTask DisposeAsync() => session.DisposeAsync();

    private static bool IsThePagesDoing(Exception error) =>
        error is StepFailedException or PageLostException || BrowserFault.Is(error);

    private Task GuardAsync() => Task.WhenAll(guard.AttachAsync(session.Context), guard.WatchRedirectsAsync(session.Tab));

    // As much time passes as before an assertion's screenshot, so that a screenplay meets the same page.
    private async Task PlayAsync(Move move, CancellationToken cancellation)
    {
        async Task<bool> SettleAsync()
        {
            await _settler.BeforeCaptureAsync(cancellation);
            return true;
        }

        var played = await _replayer.PlayAsync(0, move.Step, cancellation);
        _notes.AddRange(played.Events.Notes);
        if (played.Problem is { } problem)
            throw played.PageLost ? new PageLostException(problem) : new StepFailedException(problem);
        await session.WatchAsync(SettleAsync(), cancellation);
    }

    private async Task<MoveOutcome> LookAsync()
    {
        if (!policy.IsOnSite(session.Page.Url))
            return new MoveOutcome { Reacted = true };
        // First, because the survey scrolls.
        var reactions = await InOwnFramesAsync<bool?>("hasReacted");
        return new MoveOutcome
        {
            Reacted = reactions.Any(reacted => reacted != false),
            Url = new Uri(session.Page.Url),
            Survey = await PageSurvey.TakeAsync(await OwnFramesAsync()),
        };
    }

    private async Task<List<PlacedFrame>> OwnFramesAsync() =>
        [
            .. (await session.Tab.FramesAsync()).Where(placed =>
                placed.Frame.Url.StartsWith("about:", StringComparison.Ordinal) || policy.IsOnSite(placed.Frame.Url)
            ),
        ];

    private async Task<T?[]> InOwnFramesAsync<T>(string function) =>
        await Task.WhenAll((await OwnFramesAsync()).Select(placed => placed.Frame.CallAsync<T>(function).UnlessPageIsGone()));
}
