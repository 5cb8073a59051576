using CloneBench.Findings.Assets;
using CloneBench.Findings.Faults;
using CloneBench.Findings.Matching;
using CloneBench.Findings.Trials;

namespace CloneBench.Findings.Pixels;

/// <summary>All the candidates that can be read from the reference's pixels, without a snapshot.</summary>
internal static class PixelCandidates
{
    /// <param name="located">The clone's elements, and where the reference shows them.</param>
    /// <param name="page">The clone's page.</param>
    /// <param name="assets">The recording's pictures.</param>
    /// <param name="knownFixes">Rules that helped at earlier assertions.</param>
    public static async Task<List<Candidate>> FindAsync(
        LocatedClone located,
        TrialPage page,
        RecordedAssets assets,
        IReadOnlySet<string> knownFixes
    )
    {
        var writer = new FixWriter(located.Tree);
        var styles = new TextGuesses(located)
            .Find()
            .Concat(new PaintGuesses(located).Find())
            .GroupBy(guess => (guess.Property, guess.Actual, string.Concat(guess.Repair)))
            .OrderByDescending(same => same.Sum(guess => Math.Sqrt(guess.Target.Shown.Area)))
            .Take(40)
            .Select(same => Join([.. same], located, writer));

        var layout = new LayoutGuesses(located, writer);
        var gaps = layout.WrongGaps.ToList();
        List<Candidate> content = [];
        foreach (var candidate in new ContentGuesses(located, assets).Find())
        {
            var caused = gaps.FindAll(gap => ContentGuesses.Explains(candidate.Finding, gap));
            gaps.RemoveAll(caused.Contains);
            var pushed = caused.SelectMany(gap => gap.Shifted).Where(mark => mark.Wanted != 0).Select(mark => mark.Area);
            content.Add(candidate with { Areas = [.. candidate.Areas, .. pushed] });
        }

        return [.. styles, .. content, .. await layout.FindAsync(page, gaps, knownFixes)];
    }

    private static Candidate Join(List<StyleGuess> guesses, LocatedClone located, FixWriter writer)
    {
        var (property, targets) = (guesses[0].Property, guesses.Select(guess => guess.Target).Distinct().ToList());
        // A rule may also reach elements with the same value of which the pixels say nothing.
        bool MayChange(PagePart other) =>
            other[property] == targets[0][property]
            && (
                !other.IsShown
                || (located.SightingsIn(other).Any() && !located.SightingsIn(other).Any(sighting => sighting.IsFound))
            );

        return StyleGuess.Join(guesses, writer.Selectors(targets, property, MayChange), located.Tree);
    }
}
