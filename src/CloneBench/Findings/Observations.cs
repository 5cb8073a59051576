using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Findings.Matching;
using CloneBench.Findings.Trials;

namespace CloneBench.Findings;

/// <summary>What was learnt from the live page at one assertion. <see cref="Diagnosis"/> makes findings of it.</summary>
internal sealed record Observations
{
    /// <summary>For an assertion whose screenshots are alike.</summary>
    public static Observations None { get; } = new();

    /// <summary>The clone's elements. Null if no findings were looked for.</summary>
    public PageTree? Tree { get; init; }

    /// <summary>Each place where the words differ, as a phrase with both texts.</summary>
    public IReadOnlyList<string> WrongWords { get; init; } = [];

    /// <summary>The candidates that no CSS rule can repair.</summary>
    public IReadOnlyList<Candidate> WithoutFix { get; init; } = [];

    public IReadOnlyList<FixTrial> Trials { get; init; } = [];

    /// <summary>Where pixels differ only because something masked has another size.</summary>
    public IReadOnlyList<Box> PushedByMasked { get; init; } = [];

    /// <summary>Where the snapshot shows things to be out of place, for whatever reason.</summary>
    public IReadOnlyList<Box> Displaced { get; init; } = [];
}
