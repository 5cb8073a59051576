using System.Globalization;
using CloneBench.Browsing;
using CloneBench.Findings.Matching;
using OpenCvSharp;

namespace CloneBench.Findings.Pixels;

/// <summary>A text as the clone's browser draws it.</summary>
/// <param name="Width">In CSS pixels.</param>
/// <param name="Height">The height of the font's line.</param>
/// <param name="Coverage">One byte for each pixel: how much of it is ink.</param>
internal sealed record DrawnText(int Width, int Height, byte[] Coverage)
{
    /// <summary>Looks for it in a screenshot, near the place where its top left corner is expected.</summary>
    public (Point Corner, double Likeness) FindIn(PagePixels screenshot, Point expected, Size reach)
    {
        if (Coverage.Length != Width * Height || !Array.Exists(Coverage, ink => ink > 0))
            return (expected, 0);
        using var sharp = new Mat(Height, Width, MatType.CV_8UC1);
        sharp.SetArray(Coverage);
        using var shape = PagePixels.Smoothed(sharp);
        return screenshot.Find(shape, expected, reach);
    }
}

/// <summary>Draws texts in the clone's page, where its web fonts are loaded.</summary>
internal static class TextDrawer
{
    /// <summary>Gives one drawing for each request, or none at all if the page cannot draw.</summary>
    public static async Task<IReadOnlyList<DrawnText>> DrawAsync(Tab tab, IEnumerable<(string Text, TextFont Font)> requests)
    {
        var described = requests
            .Select(request => new
            {
                Text = Transformed(request.Text, request.Font.Transform),
                Font = $"{request.Font.Style} {request.Font.Weight} {ComputedCss.Length(request.Font.Size)} {request.Font.Family}",
                LetterSpacing = request.Font.LetterSpacing == "normal" ? "0px" : request.Font.LetterSpacing,
            })
            .ToList();
        return described.Count == 0
            ? []
            : await tab.Page.MainFrame.CallAsync<List<DrawnText>>("drawTextSamples", described) ?? [];
    }

    private static string Transformed(string text, string transform) =>
        transform switch
        {
            "uppercase" => text.ToUpperInvariant(),
            "lowercase" => text.ToLowerInvariant(),
            "capitalize" => CultureInfo.InvariantCulture.TextInfo.ToTitleCase(text),
            _ => text,
        };
}
