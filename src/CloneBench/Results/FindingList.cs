using System.Globalization;
using System.Text.RegularExpressions;
using CloneBench.Common;
using CloneBench.Findings.Faults;

namespace CloneBench.Results;

/// <summary>The top findings as lines of plain text.</summary>
internal static partial class FindingList
{
    private const int ForAnAssertion = 5;
    private const int ForARun = 8;

    /// <summary>A longer rule is left to the JSON.</summary>
    private const int MaxFixLength = 300;

    /// <summary>A smaller impact is printed as 0.000.</summary>
    private const double LeastImpact = 0.0005;

    public static IEnumerable<string> Lines(AssertionEntry assertion) => Lines(Merge([assertion]), ForAnAssertion, _ => "");

    public static IEnumerable<string> Lines(IReadOnlyList<AssertionEntry> assertions)
    {
        string Where(RunFinding finding) =>
            assertions.Count == 1 ? ""
            : finding.Assertions.Count == assertions.Count ? " [all]"
            : $" [#{string.Join(", ", finding.Assertions)}]";

        var merged = Merge(assertions);
        return merged.Count == 0 ? [] : Lines(merged, ForARun, Where).Prepend("To fix, by the score it would win:");
    }

    /// <summary>The findings that are worth printing, each once however many assertions show it, the costliest first.</summary>
    public static List<RunFinding> Merge(IReadOnlyList<AssertionEntry> assertions) =>
        [
            .. from assertion in assertions
            from finding in assertion.Findings
            group (Assertion: assertion, Finding: finding) by IdentityOf(finding) into same
            let impact = same.Sum(seen => seen.Finding.Impact) / assertions.Count
            where impact >= LeastImpact || same.Any(seen => ExplainsFailure(seen.Finding, seen.Assertion))
            orderby impact descending
            select new RunFinding(
                same.MaxBy(seen => seen.Finding.Impact).Finding with
                {
                    Impact = impact,
                },
                [.. same.Select(seen => seen.Finding.Fix).OfType<string>().Distinct()],
                [.. same.Select(seen => seen.Assertion.ScreenshotIndex).Distinct()]
            ),
        ];

    /// <summary>
    /// What stays the same when a fault shows in another assertion. Its place and its position among its siblings may not.
    /// </summary>
    private static object IdentityOf(Finding finding) =>
        finding switch
        {
            // Which element an inherited style is blamed on depends on what is in view.
            { Property: "color" or "font-size" or "font-weight" or "font-family" or "line-height" } => (
                finding.Property,
                finding.Expected,
                finding.Actual
            ),
            { Property: not null } => (finding.Property, finding.Expected, finding.Actual, finding.Element?.Role),
            { Element.Name.Length: > 0 } => (finding.Kind, finding.Element, finding.Expected, finding.Actual),
            { Kind: FindingKind.Region } => (finding.Kind, finding.Selector),
            _ => (finding.Kind, finding.Element, finding.Expected, SiblingPosition().Replace(finding.Selector ?? "", "")),
        };

    /// <summary>Wrong words fail an assertion whatever they cost, and so does any finding in strict mode.</summary>
    private static bool ExplainsFailure(Finding finding, AssertionEntry assertion) =>
        !assertion.Passed
        && (
            finding is { Kind: FindingKind.Text, Expected: not null }
            || assertion.Findings.All(other => other.Impact < LeastImpact)
        );

    private static IEnumerable<string> Lines(List<RunFinding> findings, int most, Func<RunFinding, string> suffix)
    {
        foreach (var merged in findings.Take(most))
        {
            yield return string.Create(
                CultureInfo.InvariantCulture,
                $"  +{merged.Finding.Impact:0.000}  {merged.Finding.Message}{suffix(merged)}"
            );
            foreach (var fix in merged.Fixes.Where(fix => fix.Length <= MaxFixLength).Take(3))
                yield return $"          {PlainText.OneLine(fix)}";
        }

        if (findings.Count > most)
            yield return $"  and {findings.Count - most} more in {Summary.FileName}";
    }

    [GeneratedRegex(@":nth-child\([0-9]+\)")]
    private static partial Regex SiblingPosition();
}

/// <summary>One fault as it shows through a whole run.</summary>
/// <param name="Finding">Where it costs most, with what it costs the run's mean as its impact.</param>
/// <param name="Fixes">The rules that repair it. Assertions that show other elements may need other selectors.</param>
/// <param name="Assertions">The numbers of the assertions that show it.</param>
internal sealed record RunFinding(Finding Finding, IReadOnlyList<string> Fixes, IReadOnlyList<int> Assertions);
