using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Findings.Matching;

namespace CloneBench.Findings.Pixels;

/// <summary>A value that the reference's pixels suggest for a property of one of the clone's elements.</summary>
/// <param name="Target">The element to change.</param>
/// <param name="Property">The CSS property.</param>
/// <param name="Expected">The value to try.</param>
/// <param name="OnReference">Where the reference shows the element.</param>
internal sealed record StyleGuess(PagePart Target, string Property, string Expected, Box OnReference)
{
    public FindingKind Kind { get; init; } = FindingKind.Style;

    public string Actual { get; init; } = Target[Property];

    public IReadOnlyList<(string Property, string Value)> Repair { get; init; } = [(Property, Expected)];

    /// <summary>What the message says in place of the property and its values.</summary>
    public string? Complaint { get; init; }

    /// <summary>Where it shows, on either screenshot.</summary>
    public IReadOnlyList<Box> Areas { get; init; } = [Target.Shown, OnReference];

    public bool Pushes { get; init; }

    /// <summary>Makes one candidate of guesses that have the same repair.</summary>
    public static Candidate Join(IReadOnlyList<StyleGuess> guesses, IReadOnlyList<string> selectors, PageTree clone)
    {
        var (guess, targets) = (guesses[0], guesses.Select(one => one.Target).Distinct().ToList());
        var (expected, actual) = (ComputedCss.Readable(guess.Expected), ComputedCss.Readable(guess.Actual));
        var element = FaultMessages.ElementOf(guess.Target, clone, alwaysNamed: false);
        var complaint = guess.Complaint ?? $"{guess.Property} is {actual}, expected {expected}";
        var finding = new Finding
        {
            Kind = guess.Kind,
            Message = FaultMessages.Message(element, selectors[0], targets.Count, guess.Target, complaint),
            Element = element,
            Selector = string.Join(", ", selectors),
            Bounds = guess.OnReference,
            CloneBounds = guess.Target.Bounds,
            Count = targets.Count > 1 ? targets.Count : null,
            Property = guess.Property,
            Expected = expected,
            Actual = actual,
            Fix = FixWriter.Rule(selectors, targets, guess.Repair),
        };
        return new Candidate(finding, [.. guesses.SelectMany(one => one.Areas)])
        {
            IsGuess = true,
            Pushes = guess.Pushes,
            IsInShadowRoot = guess.Target.IsInShadowRoot,
        };
    }
}
