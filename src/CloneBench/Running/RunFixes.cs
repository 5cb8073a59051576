using CloneBench.Findings.Faults;
using CloneBench.Results;

namespace CloneBench.Running;

/// <summary>The fixes of a whole run, as far as their trials at single assertions tell about them.</summary>
internal static class RunFixes
{
    /// <summary>
    /// One finding for each fix, in the order of the report, with all that it won as its impact. Of two rivals only the one
    /// that wins more is taken.
    /// </summary>
    public static List<Finding> In(IReadOnlyList<AssertionEntry> assertions)
    {
        var fixes = assertions
            .SelectMany(assertion => assertion.Findings)
            .Where(finding => finding.Fix is not null)
            .GroupBy(finding => finding.Fix, (_, same) => Total([.. same]))
            .ToList();
        List<Finding> taken = [];
        foreach (var fix in fixes.OrderByDescending(fix => fix.Impact))
        {
            if (!taken.Exists(better => AreRivals(better, fix, assertions)))
                taken.Add(fix);
        }

        return fixes.FindAll(taken.Contains);
    }

    public static double WinOf(Finding fix, AssertionEntry assertion) => OwnFinding(fix, assertion)?.Impact ?? 0;

    /// <summary>Whether the trials have already shown what a replay with all the fixes would.</summary>
    public static bool AreProven(IReadOnlyList<Finding> fixes, IReadOnlyList<AssertionEntry> assertions) =>
        fixes.All(fix => assertions.All(assertion => OwnFinding(fix, assertion)?.Trial?.IsContained == true));

    private static Finding? OwnFinding(Finding fix, AssertionEntry assertion) =>
        assertion.Findings.FirstOrDefault(finding => finding.Fix == fix.Fix);

    private static Finding Total(List<Finding> same) =>
        same[0] with
        {
            Impact = same.Sum(finding => finding.Impact),
            Trial = same[0].Trial is { } first
                ? first with
                {
                    Moves = same.SelectMany(finding => finding.Trial!.Moves).ToHashSet(),
                }
                : null,
        };

    /// <summary>
    /// Rivals give one property two values, or repair one fault in two ways: they move the same things, and no assertion
    /// wanted both. Together they would move those things twice as far.
    /// </summary>
    private static bool AreRivals(Finding one, Finding other, IReadOnlyList<AssertionEntry> assertions)
    {
        if ((one.Selector, one.Property) == (other.Selector, other.Property))
            return true;
        if (one.Trial is not { Moves: { Count: > 0 } moves } || other.Trial is not { Moves: { Count: > 0 } otherMoves })
            return false;
        return (one.Trial.IsGuess || other.Trial.IsGuess)
            && 2 * moves.Count(otherMoves.Contains) > Math.Max(moves.Count, otherMoves.Count)
            && !assertions.Any(assertion => WinOf(one, assertion) > 0 && WinOf(other, assertion) > 0);
    }
}
