using CloneBench.Capture;
using CloneBench.Common;

namespace CloneBench.Authoring.HiddenTours;

/// <summary>What a screenshot shows, read from its snapshot.</summary>
internal sealed class ScreenContents
{
    private static readonly string[] BoxStyles = ["backgroundColor", "backgroundImage", "boxShadow"];
    private static readonly string[] TextStyles = ["color", "fontFamily", "fontSize", "fontWeight"];

    /// <param name="elements">The elements that are compared.</param>
    /// <param name="screen">The part of the page that is in the screenshot.</param>
    public ScreenContents(IEnumerable<PageElement> elements, Box screen)
    {
        foreach (var element in elements)
        {
            bool IsInView(Box box) => box.Intersect(element.Clip ?? screen).Intersect(screen).Area > 0;

            if (!IsInView(element.Bounds))
                continue;
            AddStyles(element, BoxStyles);
            if (element.Image is { } picture)
                Looks.Add($"the picture {picture}");
            if (element.Text is not { } text || !IsInView(element.TextBounds ?? element.Bounds))
                continue;
            AddStyles(element, TextStyles);
            (element.Covered == true ? CoveredTexts : Texts).Add(text);
        }
    }

    public HashSet<string> Texts { get; } = [];

    /// <summary>Texts behind a menu or a dialog. They may still show through its backdrop.</summary>
    public HashSet<string> CoveredTexts { get; } = [];

    /// <summary>Each picture, colour, shadow and font, in words that a message can use.</summary>
    public HashSet<string> Looks { get; } = [];

    /// <summary>From 0 to 1: the share of the two screens' letters that only one of them shows.</summary>
    public double DifferenceFrom(ScreenContents other)
    {
        var letters = Texts.Union(other.Texts).Sum(text => text.Length);
        var shared = Texts.Intersect(other.Texts).Sum(text => text.Length);
        return letters == 0 ? 0 : 1 - (double)shared / letters;
    }

    private void AddStyles(PageElement element, string[] names)
    {
        foreach (var name in names.Where(element.Styles.ContainsKey))
            Looks.Add($"the {name} {WithoutOrigin(element.Styles[name])}");
    }

    /// <summary>A folder is served on another port each time, so a background picture is known by its file's name.</summary>
    private static string WithoutOrigin(string value) =>
        value.Contains("url(\"http", StringComparison.Ordinal) ? value[(value.LastIndexOf('/') + 1)..] : value;
}
