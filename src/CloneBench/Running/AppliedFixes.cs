using System.Text.Json;
using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Recordings;

namespace CloneBench.Running;

/// <summary>Fixes that stay on every page of a replay, as if they stood at the end of the clone's style sheet.</summary>
internal sealed class AppliedFixes(IReadOnlyList<Finding> findings)
{
    private readonly Dictionary<int, List<List<Box>>> _selected = [];

    public Task AddToAsync(BrowserSession session)
    {
        var argument = JsonSerializer.Serialize(string.Join('\n', findings.Select(finding => finding.Fix)));
        return session.Context.AddInitScriptAsync(
            $"window.__clonebench?.call('keepFixes', {JsonSerializer.Serialize(argument)})"
        );
    }

    /// <summary>Notes where each fix applies while the page stands at an assertion.</summary>
    public async Task MeasureAsync(Tab tab, Assertion assertion) =>
        _selected[assertion.Number] = await tab.Page.MainFrame.CallAsync<List<List<Box>>>(
            "measureSelected",
            findings.Select(finding => finding.Selector)
        ) ?? [];

    /// <summary>The boxes of the elements that a fix applied to at an assertion.</summary>
    public IReadOnlyList<Box> BoxesOf(string fix, int assertion) =>
        _selected.GetValueOrDefault(assertion)?.ElementAtOrDefault(findings.Select(finding => finding.Fix).ToList().IndexOf(fix))
        ?? [];
}
