using System.Text.RegularExpressions;
using CloneBench.Authoring.Design.Elements;
using CloneBench.Common.Css;

namespace CloneBench.Authoring.Design.Measuring;

/// <summary>
/// Gives a site's colours their roles. Roles are filled in order, and a use of a colour that one role claims is gone for the
/// rest.
/// </summary>
internal sealed partial class ColourRoles
{
    private static readonly string[] ReadingOrder =
    [
        "primary",
        "on-primary",
        "secondary",
        "background",
        "surface",
        "hover",
        "text",
        "link",
        "border",
        "focus",
    ];

    private readonly List<ValueUse> _unclaimed;
    private readonly List<DesignToken> _tokens = [];
    private readonly Colour _page;

    private ColourRoles(IEnumerable<ValueUse> uses, Colour page) =>
        (_unclaimed, _page) = ([.. uses.Where(use => use.IsColour)], page);

    public static List<DesignToken> Find(IReadOnlyList<StyledScreen> screens, IReadOnlyList<ValueUse> uses)
    {
        var roles = new ColourRoles(uses, screens.Rank(screen => screen.PageColour, screen => screen.Weight)[0].Key);
        roles.Claim("background", "The page", roles._page, use => use.Aspect == StyleAspect.Fill);
        roles.FindPrimary(screens.Count(screen => screen.Weight > 0));
        roles.FindText(screens);
        roles.FindTheRest();
        return
        [
            .. roles._tokens.OrderBy(token =>
                Array.FindIndex(ReadingOrder, start => token.Name.StartsWith(start, StringComparison.Ordinal))
                    is >= 0
                        and var place
                    ? place
                    : ReadingOrder.Length
            ),
        ];
    }

    /// <summary>
    /// A primary colour is what the site asks you to press, so filled buttons count most, then links, then any other use.
    /// </summary>
    private void FindPrimary(int screenCount)
    {
        static bool IsStrongButton(ValueUse use) =>
            use is { Aspect: StyleAspect.Fill, Kind: ComponentKind.Button, Colour.IsOpaque: true }
            && (use.Colour.IsVivid || (use.Colour.Contrast(use.Element.Backdrop) >= 3 && use.Element.FirstText is not null));
        (double Points, Func<ValueUse, bool> Counts)[] criteria =
        [
            (4, IsStrongButton),
            (2, use =>
                use
                    is {
                        Aspect: StyleAspect.TextColour,
                        Colour.IsVivid: true,
                        Kind: ComponentKind.Link or ComponentKind.Button or ComponentKind.NavItem or ComponentKind.Tab
                    }
            ),
            (1, use =>
                use is { Aspect: StyleAspect.Fill, Kind: not ComponentKind.Badge, Colour: { IsVivid: true, IsOpaque: true } }
            ),
            (0.5, use => use is { Aspect: not StyleAspect.Fill, Colour.IsVivid: true }),
        ];
        var points =
            from criterion in criteria
            let entries = _unclaimed.Where(use => use.Element.State is null && criterion.Counts(use)).ToList()
            let total = entries.Sum(use => use.Weight)
            let screensWithAny = entries.Where(use => use.Weight > 0).Select(use => use.Element.Screen).Distinct().Count()
            // What shows on under half of the screens counts less, or one dialog's red button could outvote the whole site.
            let presence = Math.Min(1, 2.0 * screensWithAny / screenCount)
            from use in entries
            select (use.Colour, Points: presence * criterion.Points * use.Weight / total);
        // A site with plain controls shows its colour when they are pointed at.
        var hovered = _unclaimed.FindAll(use =>
            use is { Element.State: StateTrigger.Hover, Aspect: StyleAspect.TextColour, Colour.IsVivid: true }
        );
        if (
            points
                .Concat(hovered.Select(use => (use.Colour, Points: 1.0 / hovered.Count)))
                .Rank(entry => entry.Colour, entry => entry.Points)
            is not [{ Key: var primary }, ..]
        )
            return;

        Claim("primary", "Main actions and emphasis", primary, use => primary.IsVivid || IsStrongButton(use));
        var onPrimary = _unclaimed.FindAll(use => use.Aspect == StyleAspect.TextColour && use.Element.Surface == primary);
        if (
            onPrimary.OrderBy(use => use.Kind != ComponentKind.Button).ThenByDescending(use => use.Weight).FirstOrDefault() is
            { } label
        )
            Claim("on-primary", "Text on the primary colour", label.Colour, use =>
                use.Aspect == StyleAspect.TextColour && use.Element.Surface == primary
            );
        ClaimCommonest(
            "primary-hover",
            "The primary colour under the pointer",
            1,
            use => IsStrongButton(use) && use.Element.State is not null && use.Colour.Distance(primary) < 0.15,
            inState: true
        );
        ClaimCommonest("secondary", "Other filled buttons", 1, use => IsStrongButton(use) && !use.Colour.IsVivid);
    }

    private void FindText(IReadOnlyList<StyledScreen> screens)
    {
        bool IsPlainText(ValueUse use) => use.Aspect == StyleAspect.TextColour && !IsInverse(use.Element.Surface);
        var textColours = _unclaimed.Where(IsPlainText).Rank(use => use.Colour, use => use.Weight);
        if (textColours.Count == 0)
            return;

        // Faint text is a hint or a placeholder, however much of it there is.
        if (textColours.FindAll(colour => colour.Key.Contrast(_page) >= 3) is [_, ..] readable)
            textColours = readable;

        // Captions may outweigh the text they accompany. So the body's own colour wins unless it is rare.
        var inherited = TypeScale.BodyOf(screens)?.TextColour;
        var text = (
            textColours.Find(colour => colour.Key == inherited && colour.Weight >= 0.3 * textColours[0].Weight) ?? textColours[0]
        ).Key;
        Claim("text", "Body text", text, IsPlainText);
        ClaimCommonest("text-strong", "Text that stands out", 3, use =>
            IsPlainText(use) && !use.Colour.IsVivid && use.Colour.Contrast(_page) > text.Contrast(_page)
        );
        ClaimCommonest("text-muted", "Secondary text", 3, use =>
            IsPlainText(use)
            && !use.Colour.IsVivid
            && use.Colour.Contrast(_page) is > 1.3 and var contrast
            && contrast < text.Contrast(_page)
        );
        // Where links have the primary colour, another colour on a few of them is an accent.
        var primaryLinks = _tokens
            .Where(token => token.Name == "primary")
            .SelectMany(token => token.Uses)
            .Any(use => use is { Aspect: StyleAspect.TextColour, Kind: ComponentKind.Link });
        ClaimCommonest("link", "Links", primaryLinks ? 0 : 1, use =>
            use is { Aspect: StyleAspect.TextColour, Colour.IsVivid: true, Kind: ComponentKind.Link or ComponentKind.Button }
            && use.Element.Surface == _page
        );
    }

    private void FindTheRest()
    {
        static bool IsQuietFill(ValueUse use) => use is { Aspect: StyleAspect.Fill, Colour: { IsVivid: false, IsOpaque: true } };
        // A colour that is often seen at rest too is a surface.
        var hoverOnly = _unclaimed
            .Where(use => use.Aspect == StyleAspect.Fill)
            .GroupBy(use => use.Colour)
            .Where(fills => fills.Count(use => use.Element.State is not null) > 2 * fills.Count(use => use.Element.State is null))
            .Select(fills => fills.Key)
            .ToHashSet();
        ClaimCommonest(
            "hover",
            "Fill under the pointer",
            3,
            use => use is { Aspect: StyleAspect.Fill, Element.State: StateTrigger.Hover } && hoverOnly.Contains(use.Colour),
            inState: true
        );
        ClaimCommonest(
            "focus",
            "Border of the field that has the focus",
            1,
            use => use is { Aspect: StyleAspect.Border, Element.State: StateTrigger.Focus },
            inState: true
        );
        ClaimCommonest("surface", "Panels on the page", 5, use => IsQuietFill(use) && !IsInverse(use.Colour));
        ClaimCommonest("surface-inverse", "Panels that contrast with the page", 3, IsQuietFill);
        ClaimCommonest("text-inverse", "Text on contrasting fills", 4, use =>
            use is { Aspect: StyleAspect.TextColour, Colour.IsVivid: false }
            && IsInverse(use.Element.Surface)
            && use.Colour.Contrast(_page) < use.Colour.Contrast(use.Element.Surface)
        );
        ClaimCommonest("border", "Borders and dividers", 3, use => use is { Aspect: StyleAspect.Border, Colour.IsVivid: false });
        // A red is not always an error, so these go by the site's own class names.
        foreach (
            var (name, role) in new[]
            {
                ("danger", "Errors"),
                ("warning", "Warnings"),
                ("success", "Success"),
                ("info", "Information"),
            }
        )
            ClaimCommonest(name, role, 1, use =>
                use.Colour is { IsVivid: true, IsOpaque: true }
                && StatusClassName().Match(use.Element.Recorded.Selector).Groups[name].Success
            );
        ClaimCommonest("accent", "Accent", 8, use => use.Colour is { IsVivid: true, IsOpaque: true });
        ClaimCommonest("scrim", "Dims the page behind a dialog", 1, use =>
            use is { Aspect: StyleAspect.Fill, Colour.IsOpaque: false }
            && use.Element.VisibleArea > 0.9 * use.Element.Screen.Frame.Area
        );
        ClaimCommonest("tint", "Translucent fill", 6, use => use is { Aspect: StyleAspect.Fill, Colour.IsOpaque: false });
    }

    private bool IsInverse(Colour surface) => surface.Contrast(_page) >= 2 || surface.IsVivid;

    /// <summary>Gives a role to the colours that cover most, among the unclaimed uses that fit.</summary>
    private void ClaimCommonest(string name, string role, int count, Func<ValueUse, bool> fits, bool inState = false)
    {
        var found = _unclaimed
            .Where(use => (inState || use.Element.State is null) && use.Element.Opacity > 0.9 && fits(use))
            .Rank(use => use.Colour, use => use.Weight);
        foreach (var (index, tally) in found.Take(count).Index())
        {
            // A vivid colour is one token whatever it paints. White text and a white card are two.
            Claim(WeightedGroup.Numbered(name, index), role, tally.Key, use =>
                tally.Key.IsVivid || fits(use) || (inState && use.Aspect == tally.Items[0].Aspect)
            );
        }
    }

    private void Claim(string name, string role, Colour colour, Func<ValueUse, bool> fits)
    {
        bool IsClaimed(ValueUse use) => use.Colour == colour && fits(use);
        _tokens.Add(new DesignToken(TokenGroup.Color, name, colour.ToString(), role, _unclaimed.FindAll(IsClaimed)));
        _unclaimed.RemoveAll(IsClaimed);
    }

    [GeneratedRegex(
        @"(?<![a-z])(?:(?<danger>danger|error|invalid)|(?<warning>warning)|(?<success>success)|(?<info>(?<=(?:bg|text"
            + @"|alert|btn|badge|left|bottom)-)info))(?![a-z])[^ >]*$"
    )]
    private static partial Regex StatusClassName();
}
