namespace CloneBench.Capture;

/// <summary>What a CSS rule can take hold of on a clone's element.</summary>
/// <param name="Classes">Its classes, as selectors.</param>
/// <param name="States">Selectors such as <c>:hover</c> that it matches now.</param>
/// <param name="Contested">
/// For each family of properties that an !important rule sets, how many ids it takes to beat that rule.
/// </param>
/// <param name="Inside">The shadow root or frame that keeps the page's style sheet out.</param>
internal sealed record SelectorParts(
    IReadOnlyList<string>? Classes,
    IReadOnlyList<string>? States,
    IReadOnlyDictionary<string, int>? Contested,
    string? Inside
);
