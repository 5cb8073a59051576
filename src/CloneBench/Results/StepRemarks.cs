using CloneBench.Replay;

namespace CloneBench.Results;

/// <summary>Something that the summary says about one step. The index counts from 0.</summary>
internal sealed record StepRemark(int Index, string Reason);

/// <summary>The steps that could not be done, and those whose target was only guessed.</summary>
internal static class StepRemarks
{
    /// <summary>A clone with other markup may need a guess at every step, and the log has them all.</summary>
    private const int MaxGuessesShown = 5;

    /// <summary>Null if there are none. An assertion that scores too low is not among them.</summary>
    public static IReadOnlyList<StepRemark>? Failures(ExecutionLog log) =>
        NullIfEmpty(log.Steps.Where(CouldNotBeDone).Select(step => new StepRemark(step.Index, step.Problem!)));

    /// <summary>Null if there are none.</summary>
    public static IReadOnlyList<StepRemark>? Guesses(ExecutionLog log) =>
        NullIfEmpty(log.Steps.SelectMany(step => GuessesIn(step).Select(guess => new StepRemark(step.Index, guess))));

    /// <summary>Both kinds as sentences, without the failure that the run's own reason names.</summary>
    public static IEnumerable<string> Lines(RunResult run)
    {
        var failures = run
            .Log.Steps.Where(step => CouldNotBeDone(step) && !step.PageLost)
            .Select(step => $"{step.Title} failed: {step.Problem}")
            .Where(line => run.FailureReason?.EndsWith(line, StringComparison.Ordinal) != true);
        List<string> guesses =
        [
            .. run.Log.Steps.SelectMany(step => GuessesIn(step).Select(guess => $"{step.Title} was a guess: {guess}")),
        ];
        string[] more = guesses.Count > MaxGuessesShown ? [$"{Summary.FileName} lists all {guesses.Count} guesses."] : [];
        return [.. failures, .. guesses.Take(MaxGuessesShown), .. more];
    }

    public static bool CouldNotBeDone(StepEntry step) => step is { Status: StepStatus.Failed, Problem: not null };

    private static IEnumerable<string> GuessesIn(StepEntry step) =>
        (step.Notes ?? "")
            .Split('\n')
            .Where(note => note.EndsWith(ActionPerformer.GuessRemark, StringComparison.Ordinal))
            .Select(note => note[..^ActionPerformer.GuessRemark.Length]);

    private static List<StepRemark>? NullIfEmpty(IEnumerable<StepRemark> remarks) =>
        remarks.ToList() is { Count: > 0 } list ? list : null;
}
