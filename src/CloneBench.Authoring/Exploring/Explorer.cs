using System.Collections.Concurrent;
using CloneBench.Browsing;

namespace CloneBench.Authoring.Exploring;

/// <summary>
/// Walks a site breadth first, in rounds. Each move is tried in a browser context of its own. Several run at once, but their
/// outcomes are read in the planned order, and moves that write run one at a time afterwards. So the result does not depend
/// on timing, unless the budget runs out.
/// </summary>
internal sealed class Explorer(BrowserPool browsers, Uri site, ExploreOptions options)
{
    private readonly ExplorationResult _walk = new(new RequestPolicy(site, options.AllowWrites, options.IsLoopback));
    private readonly MoveQueue _queue = new();
    private readonly ConcurrentDictionary<string, bool> _neverEnding = new();
    private readonly ModelProposals? _model = options.Model is null ? null : new(options.Model);

    private bool IsFull => _walk.Map.States.Count >= options.MaxStates;

    // Opening the site was tried without being in the queue.
    private int MovesLeft => _queue.Added + 1 - _walk.MovesTried;

    /// <summary>After an interruption it returns what it has, if that is at least the first state.</summary>
    /// <exception cref="CloneBenchException">The first page could not be opened.</exception>
    public async Task<ExplorationResult> WalkAsync(CancellationToken cancellation)
    {
        using var budget = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        budget.CancelAfter(options.Budget);
        await OpenAsync(cancellation);
        try
        {
            for (var asked = 0; !IsFull; )
            {
                for (; _model is not null && asked < _walk.Map.States.Count; asked++)
                    _queue.Offer(_walk.Map.States[asked], await _model.ForAsync(_walk.Map.States[asked], _walk, budget.Token));
                if (_queue.TakeRound() is not { } attempts)
                    break;
                await PlayRoundAsync(attempts, budget.Token);
            }

            _walk.Ending = MovesLeft > 0 ? StopReason.MaxStates : StopReason.Exhausted;
        }
        catch (OperationCanceledException) when (budget.IsCancellationRequested)
        {
            _walk.Ending = cancellation.IsCancellationRequested ? StopReason.Interrupted : StopReason.Budget;
        }

        _walk.MovesLeft = MovesLeft;
        return _walk;
    }

    private async Task OpenAsync(CancellationToken cancellation)
    {
        var start = new PendingMove(null, Move.Start);
        var outcome = await TryAsync(start, alone: true, cancellation);
        if (
            outcome.GuardedRequests.FirstOrDefault(request =>
                request is { OpensPage: true, Decision: RequestDecision.OffSite or RequestDecision.Destructive }
            )
                is { } away
            && outcome.Survey is null
        )
            throw new CloneBenchException(
                $"{site} leads on to {away.Url}, which is off the site or may log out. Explore that address, "
                    + "or log in with --storage-state."
            );
        if (!_walk.Map.IsNew(null, start.Move, outcome))
            throw new CloneBenchException(
                outcome.Problem
                    ?? $"{site} {(outcome.PageStatus >= 400 ? $"answers HTTP {outcome.PageStatus}" : "is not a web page")}, "
                        + "so there is nothing to explore."
            );
        Accept(start, outcome);
    }

    private async Task PlayRoundAsync(List<PendingMove> attempts, CancellationToken cancellation)
    {
        var writers = attempts.Where(attempt => attempt.Writes).ToHashSet();
        var waiting = new Queue<PendingMove>(attempts.Where(attempt => !attempt.Writes));
        var running = new Queue<(PendingMove Attempt, Task<MoveOutcome> Outcome)>();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            while (!IsFull && waiting.Count + running.Count > 0)
            {
                while (running.Count < options.ParallelMoves && waiting.TryDequeue(out var next))
                    running.Enqueue((next, TryAsync(next, alone: false, stop.Token)));
                var (attempt, trying) = running.Dequeue();
                if (await trying is { Writes: false } outcome)
                    Accept(attempt, outcome);
                else
                    writers.Add(attempt);
            }
        }
        finally
        {
            await stop.CancelAsync();
            await Task.WhenAll(running.Select(Task (entry) => entry.Outcome))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        foreach (var attempt in attempts.Where(writers.Contains).TakeWhile(_ => !IsFull))
            Accept(attempt, await TryAsync(attempt, alone: true, cancellation));
    }

    // A wait that runs out once may be a busy machine. One that runs out twice never ends on this site, such as a long poll.
    private async Task<MoveOutcome> TryAsync(PendingMove attempt, bool alone, CancellationToken cancellation)
    {
        var first = await TryOnceAsync(attempt, alone, cancellation);
        if (!first.PageLost && first.TimedOut.All(_neverEnding.ContainsKey))
            return first;
        var second = await TryOnceAsync(attempt, alone, cancellation);
        foreach (var wait in second.TimedOut.Intersect(first.TimedOut))
            _neverEnding[wait] = true;
        return second;
    }

    private async Task<MoveOutcome> TryOnceAsync(PendingMove attempt, bool alone, CancellationToken cancellation)
    {
        await using var runner = await MoveRunner.OpenAsync(browsers, _walk.Policy, options, alone, cancellation);
        return await runner.TryAsync(
            attempt.From?.MovesFromStart ?? [],
            attempt.Move,
            outcome => _walk.Map.IsNew(attempt.From, attempt.Move, outcome) || FaultsOf(attempt, outcome).Count > 0,
            cancellation
        );
    }

    private List<SiteFault> FaultsOf(PendingMove attempt, MoveOutcome outcome)
    {
        List<SiteFault> faults = [.. PageFaults.In(attempt.Move, outcome, _walk.Policy)];
        return attempt.Usual is { } usual
            ? [.. new FormFaults(attempt.Move, outcome, usual).Judge(faults, PageFaults.In(attempt.Move, usual, _walk.Policy))]
            : faults;
    }

    private void Accept(PendingMove attempt, MoveOutcome outcome)
    {
        var (from, move) = (attempt.From, attempt.Move);
        _walk.NoteTried(from, move, outcome);

        var state = _walk.Map.Add(from, move, outcome);
        if (state is not null)
            QueueMovesOf(state);
        foreach (var fault in FaultsOf(attempt, outcome))
        {
            if (_walk.Note(new FoundFault(fault, state ?? from!, [.. from?.MovesFromStart ?? [], move], outcome.Screenshot)))
                options.Progress?.Invoke(_walk.Policy.Shorten($"     found: {fault.Title}"));
        }

        if (
            move is { Kind: MoveKind.Submit, Form: { } form }
            && outcome.Survey is not null
            && !outcome.GuardedRequests.Any(request => request.Decision is RequestDecision.Destructive or RequestDecision.OffSite)
        )
        {
            foreach (var probe in FormMoves.Probes(form))
                _queue.Add(new PendingMove(from, probe) { Usual = outcome });
        }
    }

    private void QueueMovesOf(SiteState state)
    {
        options.Progress?.Invoke($"{state.Id, -4} {state.Title}: {state.Move.Description}");
        _walk.Avoided.AddRange(state.Offers.Avoided);
        _queue.Offer(state, state.Offers.Moves);
    }
}
