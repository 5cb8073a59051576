using CloneBench.Results;

namespace CloneBench.Agents.BuiltIn.Tuning;

/// <summary>
/// Chooses which CSS fixes to try. All at once comes first, because most are right and a test takes seconds. A batch
/// that does not help is halved, and a single fix that does not help is never tried again.
/// </summary>
internal sealed class FixSearch
{
    private readonly HashSet<string> _settled = [];
    private readonly Queue<string[]> _batches = new();

    /// <summary>Starts over from the findings on the best clone so far.</summary>
    public void Learn(IEnumerable<AssertionEntry> assertions)
    {
        // Screenshots may disagree on one property of one element. The value that would win the most is tried first.
        var fixes = assertions
            .SelectMany(assertion => assertion.Findings)
            .Where(finding => finding.Fix is { } fix && !_settled.Contains(fix))
            .GroupBy(
                finding => finding.Fix!,
                (fix, same) =>
                    (
                        Fix: fix,
                        Target: (same.First().Selector, same.First().Property),
                        Impact: same.Sum(finding => finding.Impact)
                    )
            )
            .OrderByDescending(fix => fix.Impact)
            .ToList();
        var first = fixes.DistinctBy(fix => fix.Target).Select(fix => fix.Fix).ToArray();
        _batches.Clear();
        Enqueue(first);
        Enqueue([.. fixes.Select(fix => fix.Fix).Except(first)]);
    }

    /// <summary>Null when nothing is left to try.</summary>
    public string[]? Next() => _batches.TryDequeue(out var batch) ? batch : null;

    public void Keep(string[] batch) => _settled.UnionWith(batch);

    public void Reject(string[] batch)
    {
        if (batch is [var only])
        {
            _settled.Add(only);
            return;
        }

        Enqueue(batch[..(batch.Length / 2)]);
        Enqueue(batch[(batch.Length / 2)..]);
    }

    private void Enqueue(string[] batch)
    {
        if (batch.Length > 0)
            _batches.Enqueue(batch);
    }
}
