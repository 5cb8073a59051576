using CloneBench.Recordings;

namespace CloneBench.Authoring.Design.Elements;

/// <summary>
/// Finds a site's own switch between a light and a dark theme, which the browser's colour scheme does not tell of.
/// </summary>
internal static class ThemeSwitches
{
    /// <summary>Where a tour used such a switch, puts each screen into the light or the dark view by its background.</summary>
    public static void SortIntoViews(IEnumerable<StyledScreen> screens)
    {
        foreach (var sameBrowser in screens.GroupBy(screen => screen.Tour.Environment.ColorScheme))
        {
            var byDarkness = sameBrowser.ToLookup(screen => screen.PageColour.IsDark);
            if (!byDarkness[true].Any(dark => byDarkness[false].Any(light => IsSamePageInAnotherTheme(light, dark))))
                continue;
            foreach (var screen in sameBrowser)
                screen.View = screen.View with { Scheme = screen.PageColour.IsDark ? ColorScheme.Dark : ColorScheme.Light };
        }
    }

    // The same words must have moved from a light background to a dark one. That rules out a dark login page on a light
    // site, which has other words, and a dark menu that merely covers the page.
    private static bool IsSamePageInAnotherTheme(StyledScreen light, StyledScreen dark)
    {
        var onLight = TextsOf(light).Where(element => !element.Surface.IsDark).Select(element => element.Text).ToHashSet();
        var texts = TextsOf(dark).ToList();
        var turnedDark = texts.Count(element => element.Surface.IsDark && onLight.Contains(element.Text));
        return turnedDark > 0 && turnedDark * 3 >= texts.Count;
    }

    private static IEnumerable<StyledElement> TextsOf(StyledScreen screen) =>
        screen.Elements.Where(element => element is { Text: not null, VisibleArea: > 0 });
}
