using CloneBench.Capture;
using CloneBench.Findings.Matching;
using CloneBench.Findings.Pixels;

namespace CloneBench.Findings;

/// <summary>
/// Saves what is still true of a snapshot that may have been taken at another moment than its screenshot. The window and
/// each pane may have been scrolled in between, so each element is moved by its own pane's distance and then checked.
/// </summary>
internal static class StaleSnapshot
{
    private const int MaxElements = 6000;

    /// <summary>The window, the panes, and what is fixed.</summary>
    private const int MaxDistances = 4;

    /// <summary>The elements that the screenshot bears out, in the places where it shows them.</summary>
    public static StyleSnapshot LineUp(StyleSnapshot snapshot, LocatedClone located)
    {
        var elements = snapshot.Elements.Take(MaxElements).DistinctBy(element => element.Id).ToList();
        var texts = elements.FindAll(element => element.Text is { Length: > 0 });
        var ofTexts = DistancesOfTexts(texts, AgreedDistances(texts, located), located.Pixels.Screens);
        var distances = SpreadToBoxes(elements, ofTexts);
        var surroundings = PageTree.Surroundings(located.Pixels.Screens.Screen);

        List<PageElement> kept = [];
        Dictionary<int, int?> nearestKept = [];
        foreach (var element in elements)
        {
            var parent = nearestKept.GetValueOrDefault(element.Parent ?? -1);
            var moved = distances.TryGetValue(element.Id, out var distance) ? Moved(element, distance) : null;
            var isKept = moved?.Bounds.Intersect(surroundings).Area > 0;
            nearestKept[element.Id] = isKept ? element.Id : parent;
            if (isKept)
                kept.Add(moved! with { Parent = parent, Text = ofTexts.ContainsKey(element.Id) ? element.Text : null });
        }

        return new StyleSnapshot(snapshot.Viewport, kept);
    }

    private static string KeyOf(string text) =>
        string.Concat(text.ToUpperInvariant().Where(character => character != ' ').Take(32));

    private static PageElement Moved(PageElement element, double down) =>
        element with
        {
            Bounds = element.Bounds.Offset(0, down),
            TextBounds = element.TextBounds?.Offset(0, down),
            Clip = down == 0 ? element.Clip : null,
        };

    /// <summary>
    /// Where the clone has one of the snapshot's texts and it was found in the screenshot, the two places give a distance.
    /// A distance is believed if several texts give it.
    /// </summary>
    private static Dictionary<int, double> AgreedDistances(List<PageElement> texts, LocatedClone located)
    {
        var seen = located
            .Sightings.Where(sighting => sighting is { IsFound: true, IsText: true })
            .ToLookup(sighting => KeyOf(sighting.Part.Text));
        var votes = (
            from text in texts
            let box = text.TextBounds ?? text.Bounds
            from sighting in seen[KeyOf(text.Text!)].Take(4)
            where sighting.OnReference.X >= box.X - 4 && sighting.OnReference.X < box.Right
            // Only the box around a text is known, and the text may lie anywhere in it.
            let slack = 2 + Math.Abs(box.Height - sighting.OnReference.Height) / 2
            select (Text: text, Distance: Math.Round(sighting.OnReference.CentreY - box.CentreY), Slack: slack)
        ).ToList();

        Dictionary<int, double> agreed = [];
        for (var round = 0; round < MaxDistances && votes.Count > 0; round++)
        {
            var together = votes
                .Select(vote => vote.Distance)
                .Distinct()
                .Select(distance => votes.FindAll(vote => Math.Abs(vote.Distance - distance) <= 1))
                .MaxBy(near => near.DistinctBy(vote => vote.Text.Text).Count())!;
            var middle = together.Select(vote => vote.Distance).Order().ElementAt(together.Count / 2);
            var isUnmoved = Math.Abs(middle) <= 1;
            if (!isUnmoved && together.DistinctBy(vote => vote.Text.Text).Count() < 2)
                break;
            foreach (var vote in votes.Where(vote => Math.Abs(vote.Distance - middle) <= vote.Slack))
                agreed[vote.Text.Id] = isUnmoved ? 0 : middle;
            votes.RemoveAll(vote => agreed.ContainsKey(vote.Text.Id));
        }

        return agreed;
    }

    /// <summary>
    /// The other texts are tried at the distances of their neighbours, and kept where the screenshot has their ink.
    /// </summary>
    private static Dictionary<int, double> DistancesOfTexts(
        List<PageElement> texts,
        Dictionary<int, double> agreed,
        ScreenshotPair screens
    )
    {
        Dictionary<int, double> distances = new(agreed);
        var anchors = texts.Index().Where(text => agreed.ContainsKey(text.Item.Id)).ToList();
        foreach (var (index, text) in texts.Index().Where(text => !agreed.ContainsKey(text.Item.Id)))
        {
            var nearby = anchors
                .OrderBy(anchor => Math.Abs(anchor.Index - index))
                .Take(2)
                .Select(anchor => agreed[anchor.Item.Id]);
            foreach (var distance in nearby.DefaultIfEmpty(0).Distinct())
            {
                var part = new PagePart(Moved(text, distance), PagePartKind.Text, null, screens.Screen);
                if (part.IsShown && SnapshotCheck.ShowsText(part, screens.Reference, screens.Scale))
                    distances.TryAdd(text.Id, distance);
            }
        }

        return distances;
    }

    /// <summary>A box goes with its texts if they all go the same way. One without text goes with its parent.</summary>
    private static Dictionary<int, double> SpreadToBoxes(List<PageElement> elements, Dictionary<int, double> ofTexts)
    {
        var inside = elements.ToDictionary(element => element.Id, _ => new HashSet<double>());
        HashSet<int?> holdsText = [];
        foreach (var element in Enumerable.Reverse(elements))
        {
            if (ofTexts.TryGetValue(element.Id, out var own))
                inside[element.Id].Add(own);
            inside.GetValueOrDefault(element.Parent ?? -1)?.UnionWith(inside[element.Id]);
            if (element.Text is { Length: > 0 } || holdsText.Contains(element.Id))
                holdsText.UnionWith([element.Id, element.Parent]);
        }

        Dictionary<int, double> distances = [];
        foreach (var element in elements)
        {
            if (inside[element.Id].Count == 1)
                distances[element.Id] = inside[element.Id].Single();
            else if (!holdsText.Contains(element.Id) && distances.TryGetValue(element.Parent ?? -1, out var ofParent))
                distances[element.Id] = ofParent;
        }

        return distances;
    }
}
