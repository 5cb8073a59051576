using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Findings.Matching;

namespace CloneBench.Findings.Trials;

/// <summary>
/// The clone's live page while rules are tried on it. Disposing of this puts the page back as it was. The page's side is
/// Scripts/fix-trials.js.
/// </summary>
/// <param name="tab">The page, standing as the screenshot shows it.</param>
/// <param name="clone">Its elements, from the last call of <see cref="PageTree.DescribeCloneAsync"/>.</param>
/// <param name="isWholePage">Whether the screenshot shows the whole page and not only the viewport.</param>
internal sealed class TrialPage(Tab tab, PageTree clone, bool isWholePage) : IAsyncDisposable
{
    private const int MaxWatchedParts = 800;

    private readonly List<PagePart> _watched =
    [
        .. clone
            .Pieces.Skip(1)
            .Where(part => part.HasInk && !part.IsInFrame && part.Element.Role != "backdrop")
            .OrderBy(part => !part.IsShown)
            .Take(MaxWatchedParts),
    ];

    private bool _hasBegun;
    private bool _holdsHover;

    public PageTree Clone => clone;

    /// <summary>Lays the page out with each candidate's rule alone.</summary>
    public async Task<List<FixPreview>> PreviewAsync(IReadOnlyList<Candidate> candidates)
    {
        if (candidates.Count == 0)
            return [];
        await BeginAsync();
        var request = new
        {
            Fixes = candidates.Select(candidate => new { Rules = RulesOf([candidate]), candidate.Finding.Selector }),
            Parts = _watched.Select(part => new { part.Element.Id, IsText = part.Kind == PagePartKind.Text }),
        };
        var answers = await tab.Page.MainFrame.CallAsync<List<PreviewAnswer>>("previewFixes", request) ?? [];
        var elements = clone.Pieces.Skip(1).Where(part => part.Kind != PagePartKind.Text).ToLookup(part => part.Element.Id);
        return answers.ConvertAll(answer => new FixPreview(
            [.. answer.Selected.SelectMany(id => elements[id])],
            NewBounds(answer),
            answer.LosesPointer
        ));
    }

    /// <summary>A PNG of the page with these rules.</summary>
    public async Task<byte[]> ShootAsync(IReadOnlyList<Candidate> candidates, bool losesPointer)
    {
        await BeginAsync();
        if (losesPointer && !_holdsHover)
            await HoldHoverAsync();
        await tab.Page.MainFrame.CallAsync("applyTrialRules", RulesOf(candidates));
        Dictionary<string, object> request = new() { ["format"] = "png", ["optimizeForSpeed"] = true };
        if (isWholePage)
        {
            var extent = await tab.Page.MainFrame.CallAsync<Box>("extent");
            // A rule cannot be judged by more of the page than this, and a wrong one can make the page endless.
            var shown = extent.Intersect(clone.Root.Bounds.Scale(1.25));
            request["captureBeyondViewport"] = true;
            request["clip"] = new
            {
                x = 0,
                y = 0,
                width = shown.Width,
                height = shown.Height,
                scale = 1,
            };
        }

        return (await tab.SendAsync("Page.captureScreenshot", request)).GetProperty("data").GetBytesFromBase64();
    }

    public async ValueTask DisposeAsync()
    {
        if (!_hasBegun)
            return;
        await tab.Page.MainFrame.CallAsync("takeBackFixes");
        if (_holdsHover)
            await tab.SendAsync("CSS.disable");
        await tab.Page.MainFrame.CallAsync("endFixTrial", new { WaitForFrame = _holdsHover });
    }

    private static object RulesOf(IReadOnlyList<Candidate> candidates) =>
        new
        {
            Css = string.Join('\n', candidates.Select(candidate => candidate.Finding.Fix)),
            ShadowCss = string.Join(
                '\n',
                candidates.Where(candidate => candidate.IsInShadowRoot).Select(candidate => candidate.Finding.Fix)
            ),
        };

    private async Task BeginAsync()
    {
        if (_hasBegun)
            return;
        _hasBegun = true;
        await tab.Page.MainFrame.CallAsync("beginFixTrial", new { FromTop = isWholePage });
    }

    /// <summary>
    /// A rule may move an element away from the pointer. In a replay the pointer would follow it, and a menu that closed
    /// here would not open again when the rule is taken back.
    /// </summary>
    private async Task HoldHoverAsync()
    {
        _holdsHover = true;
        await tab.SendAsync("DOM.enable");
        await tab.SendAsync("CSS.enable");
        var document = await tab.SendAsync("DOM.getDocument", new() { ["depth"] = 0 });
        var root = document.GetProperty("root").GetProperty("nodeId").GetInt32();
        var hovered = await tab.SendAsync("DOM.querySelectorAll", new() { ["nodeId"] = root, ["selector"] = ":hover" });
        string[] hover = ["hover"];
        await Task.WhenAll(
            hovered
                .GetProperty("nodeIds")
                .EnumerateArray()
                .Select(node =>
                    tab.SendAsync("CSS.forcePseudoState", new() { ["nodeId"] = node.GetInt32(), ["forcedPseudoClasses"] = hover })
                )
        );
    }

    private Dictionary<PagePart, Box> NewBounds(PreviewAnswer answer)
    {
        Dictionary<PagePart, Box> bounds = [];
        foreach (var move in answer.Moves)
        {
            if (
                move is [var index, var right, var down, var wider, var higher]
                && _watched.ElementAtOrDefault((int)index) is { Bounds: var was } part
            )
                bounds[part] = new Box(was.X + right, was.Y + down, was.Width + wider, was.Height + higher);
        }

        return bounds;
    }

    /// <param name="Selected">The ids of the elements that the rule applies to.</param>
    /// <param name="Moves">For each part that changes: its index, and the change in x, y, width and height.</param>
    /// <param name="LosesPointer">Whether another element comes under the pointer.</param>
    private sealed record PreviewAnswer(int[] Selected, double[][] Moves, bool LosesPointer);
}
