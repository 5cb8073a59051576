using System.Globalization;
using CloneBench.Common;
using CloneBench.Findings.Faults;

namespace CloneBench.Results;

/// <summary>The top findings as lines of plain text.</summary>
internal static class FindingList
{
    private const int ForAnAssertion = 5;
    private const int ForARun = 8;

    /// <summary>A longer rule is left to the JSON.</summary>
    private const int MaxFixLength = 300;

    public static IEnumerable<string> Lines(IReadOnlyList<Finding> findings) => Lines(findings, ForAnAssertion, _ => "");

    /// <summary>A fault that shows in several assertions is listed once, with what it costs the run's mean.</summary>
    public static IEnumerable<string> Lines(IReadOnlyList<AssertionEntry> assertions)
    {
        var merged = assertions
            .SelectMany(assertion => assertion.Findings, (assertion, finding) => (assertion.ScreenshotIndex, Finding: finding))
            .GroupBy(seen =>
                seen.Finding.Fix is null
                    ? seen.Finding.Message
                    : $"{seen.Finding.Property} {seen.Finding.Expected} {seen.Finding.Actual}"
            )
            .Select(same =>
                (
                    Finding: same.MaxBy(seen => seen.Finding.Impact).Finding with
                    {
                        Impact = same.Sum(seen => seen.Finding.Impact) / assertions.Count,
                    },
                    Numbers: same.Select(seen => seen.ScreenshotIndex).Distinct().ToList()
                )
            )
            .OrderByDescending(entry => entry.Finding.Impact)
            .ToList();
        string Where(int place) =>
            assertions.Count == 1 ? ""
            : merged[place].Numbers.Count == assertions.Count ? " [all]"
            : $" [#{string.Join(", ", merged[place].Numbers)}]";

        return merged.Count == 0
            ? []
            : Lines(merged.ConvertAll(entry => entry.Finding), ForARun, Where).Prepend("To fix, by the score it would win:");
    }

    private static IEnumerable<string> Lines(IReadOnlyList<Finding> findings, int most, Func<int, string> suffix)
    {
        foreach (var (place, finding) in findings.Take(most).Index())
        {
            yield return string.Create(
                CultureInfo.InvariantCulture,
                $"  +{finding.Impact:0.000}  {finding.Message}{suffix(place)}"
            );
            if (finding.Fix is { Length: <= MaxFixLength } fix)
                yield return $"          {PlainText.OneLine(fix)}";
        }

        if (findings.Count > most)
            yield return $"  and {findings.Count - most} more in {Summary.FileName}";
    }
}
