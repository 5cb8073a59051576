namespace CloneBench.Findings.Faults;

/// <summary>What the trial of a fix showed besides its gain. It decides which of a run's fixes can be given together.</summary>
/// <param name="IsGuess">Whether only the trial vouches for the finding.</param>
/// <param name="Moves">The elements that it moves or resizes, by their selectors, and along which axis.</param>
/// <param name="IsContained">
/// Whether it moves too little to change what a step does, and was seen together with the assertion's other fixes.
/// </param>
internal sealed record TrialFacts(bool IsGuess, IReadOnlySet<(string Selector, bool IsAcross)> Moves, bool IsContained);
