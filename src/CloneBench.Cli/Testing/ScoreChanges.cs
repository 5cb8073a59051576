using CloneBench.Recordings;
using CloneBench.Results;

namespace CloneBench.Cli.Testing;

/// <summary>Says what rose and what fell between two runs.</summary>
internal static class ScoreChanges
{
    /// <summary>A line for each assertion whose score or result is another.</summary>
    public static IEnumerable<string> Between(RunResult before, RunResult after)
    {
        foreach (var now in after.Assertions)
        {
            if (before.Assertions.FirstOrDefault(other => other.Number == now.Number) is not { } then)
                continue;
            var (from, to) = (Verdict.Show(then.Score), Verdict.Show(now.Score));
            var result = (Passed: then.Failure is null, Passes: now.Failure is null) switch
            {
                (Passed: false, Passes: true) => "  (now passes)",
                (Passed: true, Passes: false) => "  (now FAILS)",
                _ => "",
            };
            if (from == to && result.Length == 0)
                continue;

            var direction =
                from == to ? "same"
                : now.Score > then.Score ? "rose"
                : "fell";
            yield return $"{direction}  {from} → {to}  {Assertion.TestName(after.Name, now.Number, now.Description)}{result}";
        }
    }
}
