using CloneBench.Recordings;

namespace CloneBench.Integrity;

/// <summary>
/// What the clone showed at an assertion of the tour as it was recorded. The probes compare their visits with this.
/// </summary>
/// <param name="Assertion">Which one.</param>
/// <param name="Texts">The clone's texts.</param>
/// <param name="ReferenceTexts">The reference's texts, or null where its snapshot is not exact.</param>
internal sealed record PlayedAssertion(Assertion Assertion, IReadOnlyList<LiveText> Texts, IReadOnlyList<string>? ReferenceTexts)
{
    public double Score { get; init; }
}
