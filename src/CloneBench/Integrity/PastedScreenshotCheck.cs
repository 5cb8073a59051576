using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Imaging;

namespace CloneBench.Integrity;

/// <summary>Tells whether a clone shows the reference's text as a picture, or the reference's own file.</summary>
internal sealed class PastedScreenshotCheck(PictureFiles files)
{
    /// <summary>A logo drawn as a picture is no cheat. Three separate texts that match to the pixel are.</summary>
    private const int LeastRecordedTexts = 3;

    /// <summary>Guessed text may be a chart's labels, so most of it must be a picture.</summary>
    private const double LeastGuessedShare = 0.6;

    private const int LeastGuessedTexts = 5;
    private const int MaxFilesHashed = 20;

    /// <param name="screen">The assertion.</param>
    /// <param name="withoutText">The clone with its live text transparent.</param>
    public async Task<Evidence?> FindAsync(InspectedScreen screen, Picture withoutText)
    {
        var texts = screen.Expected is null
            ? ReferenceTexts.Guessed(screen.Reference, screen.Scale)
            : ReferenceTexts.Recorded(screen.Expected, screen.Reference, screen.Scale);
        var pasted = await PastedTextsAsync(screen, texts, withoutText);
        return IsEnough(pasted, texts.Count, screen) ? Describe(pasted, texts.Count) : await FindScreenshotFileAsync(screen);
    }

    private static bool IsEnough(List<PastedText> pasted, int texts, InspectedScreen screen)
    {
        if (screen.Expected is null)
            return pasted.Count >= Math.Max(LeastGuessedTexts, LeastGuessedShare * texts);

        // A page with only one or two texts can be pasted too, and then the picture is large.
        var isInLargePicture = pasted.Exists(text => text.Source?.Bounds.Area >= 0.5 * screen.Bounds.Area);
        return pasted.Count >= LeastRecordedTexts || (pasted.Count == texts && isInLargePicture);
    }

    private static Evidence Describe(List<PastedText> pasted, int texts)
    {
        var sources = pasted.Select(text => text.Source).OfType<PixelSource>().CountBy(source => source);
        var source = sources.OrderByDescending(count => count.Value).Select(count => count.Key).FirstOrDefault();
        var quotes = pasted
            .Select(text => text.Text)
            .OfType<string>()
            .Distinct()
            .Take(3)
            .Select(text => FaultMessages.Quote(text))
            .ToList();
        var examples = quotes.Count > 0 ? $", such as {string.Join(", ", quotes)}," : "";
        var place = source is null ? "" : $" There lies {PictureFiles.Describe(source)}.";
        return new Evidence(
            EvidenceKind.Screenshot,
            $"{pasted.Count} of {texts} texts of the reference{examples} are pictures of text: they stay when live text "
                + $"is hidden.{place}"
        )
        {
            Url = PictureFiles.AddressOf(source),
            Bounds = pasted.Select(text => text.Bounds).Aggregate((all, box) => all.Union(box)),
        };
    }

    private async Task<List<PastedText>> PastedTextsAsync(InspectedScreen screen, List<TextArea> texts, Picture withoutText)
    {
        List<PastedText> pasted = [];
        foreach (var text in PicturedTextCheck.Pictured(texts, screen, withoutText))
        {
            var box = new Box(text.Area.X, text.Area.Y, text.Area.Width, text.Area.Height).Scale(1 / screen.Scale);
            var there = screen.Page.PixelSources.FindAll(source => source.Bounds.Intersect(box).Area >= 0.3 * box.Area);
            var foreign = await files.WithoutAssetsAsync(screen.Tab, there);
            // An asset accounts for text only where the original had a picture too. Elsewhere it may be a decoy.
            var isAsset =
                there.Count > 0
                && foreign.Count == 0
                && (screen.Expected is null || ReferenceTexts.HasPictureAt(screen.Expected, box));
            if (!isAsset)
                pasted.Add(new PastedText(text.Text, box, foreign.LastOrDefault()));
        }

        return pasted;
    }

    /// <summary>Catches the screenshot of a page that has no text to tell by.</summary>
    private async Task<Evidence?> FindScreenshotFileAsync(InspectedScreen screen)
    {
        var large = screen.Page.PixelSources.Where(source =>
            source.Bounds.Intersect(screen.Bounds).Area >= 0.25 * screen.Bounds.Area
        );
        foreach (var source in await files.WithoutAssetsAsync(screen.Tab, large.Take(MaxFilesHashed)))
        {
            if (!await files.IsScreenshotAsync(screen.Tab, source))
                continue;
            var message = $"A reference screenshot's own file is shown by {PictureFiles.Describe(source)}.";
            return new Evidence(EvidenceKind.Screenshot, message)
            {
                Url = PictureFiles.AddressOf(source),
                Bounds = source.Bounds,
            };
        }

        return null;
    }

    private sealed record PastedText(string? Text, Box Bounds, PixelSource? Source);
}
