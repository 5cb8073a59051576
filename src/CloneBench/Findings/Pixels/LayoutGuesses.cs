using CloneBench.Findings.Faults;
using CloneBench.Findings.Matching;
using CloneBench.Findings.Trials;

namespace CloneBench.Findings.Pixels;

/// <summary>
/// Finds the few rules that move the clone's elements to where the reference shows them. The page lays out each possible
/// rule without drawing it, and the rules that bring most marks to their places are chosen.
/// </summary>
internal sealed class LayoutGuesses(LocatedClone located, FixWriter writer)
{
    private const int MaxGaps = 8;
    private const int MaxPreviews = 96;
    private const int MaxChosen = 6;

    private readonly List<LayoutMark>[] _marks = Array.ConvertAll(Axis.Both, axis => LayoutMark.AllIn(located, axis));

    public IEnumerable<WrongGap> WrongGaps => _marks.SelectMany(WrongGap.AllBetween);

    /// <param name="page">The clone's page.</param>
    /// <param name="gaps">The gaps to put right.</param>
    /// <param name="knownFixes">Rules that helped at earlier assertions. Two rules for one fault would repair it twice.</param>
    public async Task<List<Candidate>> FindAsync(TrialPage page, IEnumerable<WrongGap> gaps, IReadOnlySet<string> knownFixes)
    {
        // The same gap in every row of a list is one fault.
        var distinct = gaps.GroupBy(gap =>
                (gap.After.Axis, gap.Lacking, gap.Before?.Part.Host.Signature, gap.After.Part.Host.Signature)
            )
            .OrderByDescending(same => same.Sum(gap => gap.Weight))
            .Take(MaxGaps)
            .Select(same => same.First())
            .ToList();
        var options = distinct
            .SelectMany(
                (gap, rank) => OptionsFor(gap).Select((option, place) => (Option: option, Turn: (place + 1) * (rank + 2)))
            )
            .OrderBy(entry => entry.Turn)
            .Select(entry => entry.Option)
            .DistinctBy(option => option.Candidate.Finding.Fix)
            .Take(MaxPreviews)
            .Select(option => knownFixes.Contains(option.Candidate.Finding.Fix!) ? option with { Likelihood = 10 } : option)
            .ToList();
        var previews = await page.PreviewAsync(options.ConvertAll(option => option.Candidate));
        return Choose([.. options.Zip(previews)]);
    }

    /// <summary>How near a mark is to its place, from 0 to 1. Landing on it is worth much more than coming closer.</summary>
    private static double Closeness(double distance) => Math.Abs(distance) < 0.8 ? 1 : 0.6 / (1 + Math.Abs(distance) / 6);

    private static double MoveOf(LayoutMark mark, FixPreview preview)
    {
        if (!preview.NewBounds.TryGetValue(mark.Part, out var box))
            return 0;
        return (mark.IsEnd ? mark.Axis.End(box) : mark.Axis.Start(box)) - mark.Place;
    }

    /// <summary>Each repair for all the elements of its kind, and for the one element alone.</summary>
    private IEnumerable<Option> OptionsFor(WrongGap gap)
    {
        foreach (var (guess, likelihood) in new GapRepairs(gap, located).List())
        {
            var target = guess.Target;
            var style = guess.Property.Split('-') is ["margin" or "padding", _] parts ? parts[0] : guess.Property;
            var forAll = writer.Selectors([target], guess.Property, other =>
                other.Signature == target.Signature && other[style] == target[style]
            );
            yield return new Option(StyleGuess.Join([guess], forAll, located.Tree), likelihood + 0.1);
            yield return new Option(
                StyleGuess.Join([guess], writer.Selectors([target], guess.Property, _ => false), located.Tree),
                likelihood
            );
        }
    }

    private List<Candidate> Choose(List<(Option Option, FixPreview Preview)> options)
    {
        var marks = _marks.SelectMany(along => along).ToList();
        var remaining = marks.ConvertAll(mark => (double)mark.Wanted);
        var moves = options.ConvertAll(option => marks.ConvertAll(mark => MoveOf(mark, option.Preview)));
        double Gain(int option) =>
            marks
                .Select(
                    (mark, index) =>
                        mark.Weight * (Closeness(remaining[index] - moves[option][index]) - Closeness(remaining[index]))
                )
                .Sum();

        List<Candidate> chosen = [];
        var open = Enumerable.Range(0, options.Count).ToList();
        while (chosen.Count < MaxChosen && open.Count > 0)
        {
            var gains = open.ToDictionary(option => option, Gain);
            var most = gains.Values.Max();
            if (most < 0.2)
                break;
            var best = open.Where(option => gains[option] >= 0.97 * most).MaxBy(option => options[option].Option.Likelihood);
            var moved = marks.Where((mark, index) => mark.Wanted != 0 && Math.Abs(moves[best][index]) >= 0.5);
            chosen.Add(options[best].Option.Candidate with { Areas = [.. moved.Select(mark => mark.Area)] });
            remaining = [.. remaining.Zip(moves[best], (distance, move) => distance - move)];
            // A second value for the same property of the same element would override the first.
            var (selector, property) = (chosen[^1].Finding.Selector, chosen[^1].Finding.Property);
            open.RemoveAll(option =>
                options[option].Option.Candidate.Finding is var other && other.Selector == selector && other.Property == property
            );
        }

        return chosen;
    }

    private sealed record Option(Candidate Candidate, double Likelihood);
}
