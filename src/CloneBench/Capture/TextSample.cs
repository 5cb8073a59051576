using CloneBench.Common;

namespace CloneBench.Capture;

/// <summary>The first words of an element's text that stand on one line, and their box.</summary>
internal sealed record TextSample(string Text, Box Box);
