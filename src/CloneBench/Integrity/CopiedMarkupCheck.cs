using System.Text.RegularExpressions;
using CloneBench.Capture;
using CloneBench.Common;

namespace CloneBench.Integrity;

/// <summary>
/// Tells a page that is a recording's dom.html. It goes by the live DOM, so it does not matter how the markup got there.
/// </summary>
internal sealed partial class CopiedMarkupCheck(LoadedFiles files)
{
    /// <summary>Fewer different start tags than this can be the same by chance.</summary>
    private const int LeastStartTags = 12;

    private const double LeastShareOfStartTags = 0.9;

    /// <summary>
    /// A page with fewer nestings than this is small enough for a specification to prescribe, as TodoMVC's does. The same
    /// markup is then no evidence by itself.
    /// </summary>
    private const int LeastNestings = 24;

    private const double LeastShareOfNestings = 0.75;

    /// <summary>With fewer texts than this, a page's title must be stored with them.</summary>
    private const int FewTexts = 10;

    /// <summary>Evidence for the first of the pages that the clone copies.</summary>
    public async Task<Evidence?> FindAsync(IReadOnlyList<RecordedPage> pages, InspectedScreen screen)
    {
        if (pages.Count == 0)
            return null;
        var (served, live) = (await PageSource.DocumentAsync(screen.Tab), new MarkupOutline(screen.Page.Elements));
        foreach (var page in pages)
        {
            if (await DescribeCopyAsync(page, served, live) is { } how)
                return new Evidence(EvidenceKind.Markup, $"{how} {page.Name}.") { Url = screen.Tab.Page.Url };
        }

        return null;
    }

    /// <summary>The start of a sentence that says how the clone copies the page, or null if it does not.</summary>
    private async Task<string?> DescribeCopyAsync(RecordedPage page, string served, MarkupOutline live)
    {
        if (page.Html.Length > 0 && served.Contains(page.Html, StringComparison.Ordinal))
            return "The page is served with the very text of";

        var recorded = page.Outline;
        var tags = recorded.StartTags.Where(live.StartTags.Contains).ToList();
        var nestings = recorded.Nestings.Count(live.Nestings.Contains);
        VerboseLog.Write(
            $"Shared with dom.html: {tags.Count} of {recorded.StartTags.Count} start tags, {nestings} of "
                + $"{recorded.Nestings.Count} nestings."
        );

        var isLarge = recorded.Nestings.Count >= LeastNestings;
        var hasSameTags =
            recorded.StartTags.Count >= LeastStartTags && tags.Count >= LeastShareOfStartTags * recorded.StartTags.Count;
        if (hasSameTags && (isLarge || await IsStoredAsync(page.Elements)))
        {
            var example = tags.Where(tag => tag.Length <= 120).MaxBy(tag => tag.Length);
            return $"The page has {tags.Count} of the {recorded.StartTags.Count} different start tags, such as {example}, of";
        }

        return isLarge && nestings >= LeastShareOfNestings * recorded.Nestings.Count
            ? $"Whatever its classes are called, the page nests its tags in {nestings} of the {recorded.Nestings.Count} "
                + "different ways of"
            : null;
    }

    /// <summary>
    /// Whether one of the clone's files holds the finished page: each of its texts as HTML, right after a tag. A page that is
    /// built from a specification has a title and a footer of its own, and gets its contents when it runs.
    /// </summary>
    private async Task<bool> IsStoredAsync(List<DomNode> elements)
    {
        var withText = elements.FindAll(element => element.Text.Length > 0);
        var texts = withText
            .Where(element => withText.Count < FewTexts || element.Tag != "title")
            .Select(element => $">{LettersOf(element.Text)}")
            .ToList();
        var stored = (await files.ReadAsync()).Select(file => LettersOf(Escape().Replace(file.Text, Unescape)));
        return texts.Count > 0 && stored.Any(file => texts.TrueForAll(text => file.Contains(text, StringComparison.Ordinal)));
    }

    private static string LettersOf(string text) =>
        string.Concat(text.Where(character => char.IsLetterOrDigit(character) || character == '>'));

    private static string Unescape(Match escape) =>
        escape.Groups[1].Success ? $"{(char)Convert.ToInt32(escape.Groups[1].Value, 16)}" : " ";

    /// <summary>How a script or JSON spells a character, a line break or a tab.</summary>
    [GeneratedRegex(@"\\u([0-9a-fA-F]{4})|\\[nrt]")]
    private static partial Regex Escape();
}
