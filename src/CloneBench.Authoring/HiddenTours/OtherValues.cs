using System.Globalization;
using System.Text.RegularExpressions;
using CloneBench.Recordings;

namespace CloneBench.Authoring.HiddenTours;

/// <summary>
/// Gives the actions of one hidden tour other words, numbers and scroll distances. The words come from the visible recording,
/// so they are in the site's language and there is no list of them to prepare for.
/// </summary>
internal sealed partial class OtherValues(VisibleRecording visible, Random random)
{
    private const int ShortestSearchWord = 4;

    private readonly Dictionary<string, string> _replaced = [];
    private readonly List<string> _typed = [];

    /// <summary>All that this tour has typed so far.</summary>
    public IReadOnlyList<string> Typed => _typed;

    public static bool CanBeTypedDifferently(StepAction action) =>
        TypedWords.CanBeReplaced(action) || CountIn(action) is not null;

    /// <summary>The action, aimed at the words that this tour typed in place of the visible tour's.</summary>
    public StepAction Retarget(StepAction action) =>
        _replaced.Aggregate(action, (aimed, words) => TypedWords.Retarget(aimed, words.Key, words.Value));

    /// <summary>The action with another value or distance, if it has one.</summary>
    public StepAction Vary(StepAction action)
    {
        if (action.Do == ActionKind.Scroll)
            return WithOtherDistance(action);
        if (CountIn(action) is { } count)
            return action with { Value = (count + random.Next(1, 4)).ToString(CultureInfo.InvariantCulture) };
        if (!TypedWords.CanBeReplaced(action))
            return action;

        var value = IsSearch(action) ? OtherSearchWord(action.Value!) : TypedWords.Replace(action.Value!, OtherWord);
        // A word that is searched for is the site's own, and the targets that name it stay as they are.
        if (!visible.IsOwnContent(action.Value!))
            _replaced[action.Value!] = value;
        return action with { Value = value };
    }

    public void NoteDone(StepAction action)
    {
        if (action is { Do: ActionKind.Fill, Value.Length: > 0 })
            _typed.Add(action.Value);
    }

    /// <summary>A small whole number, such as a quantity. Longer ones are codes, which a site may check.</summary>
    private static int? CountIn(StepAction action) =>
        action is { Do: ActionKind.Fill, Value: { Length: 1 or 2 } value } && value.All(char.IsAsciiDigit)
            ? int.Parse(value, CultureInfo.InvariantCulture)
            : null;

    private static bool IsSearch(StepAction action) =>
        action.Target?.Role == "searchbox" || SearchName().IsMatch(action.Target?.ToString() ?? "");

    private string OtherWord(string word)
    {
        var others = visible.Words.Where(other => !other.Equals(word, StringComparison.OrdinalIgnoreCase)).ToList();
        var ofLikeLength = others.FindAll(other => other.Length >= word.Length && other.Length <= word.Length + 3);
        return PickFrom(ofLikeLength) ?? PickFrom(others) ?? string.Concat(word.Reverse()).ToLowerInvariant();
    }

    /// <summary>
    /// A word from a text that holds the recorded one. That text is among what is searched, so there is something to find.
    /// </summary>
    private string OtherSearchWord(string recorded)
    {
        var neighbours = visible
            .Texts.Where(text => text.Contains(recorded, StringComparison.OrdinalIgnoreCase))
            .SelectMany(TypedWords.WordsIn)
            .Select(word => word.ToLowerInvariant())
            .Where(word => word.Length >= ShortestSearchWord && !recorded.Contains(word, StringComparison.OrdinalIgnoreCase))
            .Where(visible.IsOwnContent)
            .Distinct();
        return PickFrom([.. neighbours]) ?? OtherWord(recorded);
    }

    private StepAction WithOtherDistance(StepAction scroll)
    {
        double Varied(double distance) =>
            distance == 0 ? random.Next(20, 160) : Math.Round(distance * (0.4 + 0.9 * random.NextDouble()));

        return scroll switch
        {
            { By: { } distance } => scroll with { By = Varied(distance), Direction = null },
            { Y: { } top } when scroll.X is null or 0 => scroll with { Y = Varied(top), Direction = null },
            // Such a scroll ends where the next reference shows, and there is no reference yet.
            { Direction: { } direction } => scroll with
            {
                By = Varied(direction == ScrollDirection.Up ? -400 : 400),
                Direction = null,
            },
            _ => scroll,
        };
    }

    private string? PickFrom(List<string> words) => words.Count > 0 ? words[random.Next(words.Count)] : null;

    [GeneratedRegex("search|find|filter|query", RegexOptions.IgnoreCase)]
    private static partial Regex SearchName();
}
