using CloneBench.Common;
using CloneBench.Findings.Matching;

namespace CloneBench.Findings.Faults;

/// <summary>One difference at one element. Equal faults are joined into a finding.</summary>
/// <param name="Kind">What sort of finding it makes.</param>
/// <param name="At">Where in the layout it acts.</param>
internal sealed record Fault(FindingKind Kind, MatchedPair At)
{
    /// <summary>The reference's element. For an extra one, null.</summary>
    public PagePart? Expected { get; init; } = At.Expected.Host;

    /// <summary>The clone's element to change. For a missing one, null.</summary>
    public PagePart? Actual { get; init; } = At.Actual.Host;

    public string? Property { get; init; }

    public string? ExpectedValue { get; init; }

    public string? ActualValue { get; init; }

    /// <summary>What the message says in place of the property and its values.</summary>
    public string? Complaint { get; init; }

    /// <summary>The declarations that repair it.</summary>
    public IReadOnlyList<(string Property, string Value)> Repair { get; init; } = [];

    /// <summary>Where it shows by itself, on either screenshot.</summary>
    public IReadOnlyList<Box> Areas { get; init; } = [];

    /// <summary>Along which axes it pushes other things.</summary>
    public IReadOnlyList<Axis> Pushes { get; init; } = [];

    /// <summary>Whether it pushes what is in <see cref="At"/>, and not what is beside it.</summary>
    public bool ActsInside { get; init; }

    /// <summary>
    /// Its claim on the loss where other faults show too. With 0 it explains what it moves, and is not reported.
    /// </summary>
    public double Weight { get; init; } = 1;

    /// <summary>A property that should have the reference's value.</summary>
    public static Fault Style(MatchedPair at, string property, string? expected = null, string? actual = null) =>
        new(FindingKind.Style, at)
        {
            Property = property,
            ExpectedValue = expected ?? at.Expected[property],
            ActualValue = actual ?? at.Actual[property],
            Repair = [(property, expected ?? at.Expected[property])],
        };
}
