using System.Text.RegularExpressions;
using CloneBench.Recordings;

namespace CloneBench.Authoring.Exploring;

/// <summary>Something that was left alone, and why.</summary>
internal sealed record AvoidedControl(string What, string Reason)
{
    public const string Destructive = "It may log out or delete.";
    public const string OffSite = "It leaves the site.";
    public const string Download = "It is a download.";
    public const string NoPage = "It opens a file, not a page.";
    public const string Write = "It writes, which needs --allow-writes off loopback.";
}

/// <summary>The moves that a page offers, in the page's order, and what is better left alone there.</summary>
internal sealed partial record AvailableMoves(IReadOnlyList<Move> Moves, IReadOnlyList<AvoidedControl> Avoided)
{
    private const int FirstLinksOfAFamily = 6;
    private const int FirstButtonsOfAFamily = 3;
    private const int RoundsForTheRest = 3;

    public static AvailableMoves On(PageSurvey survey, Uri url, RequestPolicy policy)
    {
        List<Move> moves = [];
        List<AvoidedControl> avoided = [];
        Dictionary<string, int> families = [];
        // The cart's link leads somewhere new once something is stored.
        var stored = string.Join(
            ',',
            survey.Stored.Keys.Select(StateFingerprint.WithoutNumbers).Distinct().Order(StringComparer.Ordinal)
        );
        foreach (var control in survey.Controls.Where(control => control is { InForm: false, IsField: false, Option: not "" }))
        {
            if (ReasonToAvoid(control, policy) is { } reason)
            {
                avoided.Add(new(control.DisplayName, reason));
                continue;
            }

            var place = families[control.Family] = families.GetValueOrDefault(control.Family) + 1;
            var wait =
                place > (control.Target.Role == "link" ? FirstLinksOfAFamily : FirstButtonsOfAFamily) ? RoundsForTheRest : 0;
            moves.AddRange(MovesOf(control, stored).Select(move => move with { DelayRounds = wait }));
        }

        foreach (var form in survey.Forms)
        {
            if (DestructiveWords.AreIn(form.Intent))
                avoided.Add(new(FormMoves.NameOf(form), AvoidedControl.Destructive));
            else
                moves.Add(FormMoves.Usual(form));
        }

        if (survey.ScrollEnd is { } end)
            moves.Add(
                new(
                    MoveKind.Scroll,
                    $"scroll {StateFingerprint.PageOf(url)}",
                    "Scroll to the end.",
                    [new() { Do = ActionKind.Scroll, Y = end }]
                )
                {
                    DelayRounds = 1,
                }
            );
        return new([.. moves.DistinctBy(move => (move.Key, move.Surroundings))], avoided);
    }

    public static string? ReasonToAvoid(Control control, RequestPolicy policy) =>
        control switch
        {
            { IsDestructive: true } => AvoidedControl.Destructive,
            { Href: { } href } when !policy.IsOnSite(href) => AvoidedControl.OffSite,
            { Href: { } href } when control.IsDownload || FileLink().IsMatch(new Uri(href).AbsolutePath) =>
                AvoidedControl.Download,
            _ => null,
        };

    private static IEnumerable<Move> MovesOf(Control control, string stored)
    {
        var target = control.Target;
        if (control.Option is { } option)
        {
            yield return new(
                MoveKind.Press,
                $"select {control.Identity}",
                $"Choose \"{option}\" in the {control.DisplayName}.",
                [
                    new()
                    {
                        Do = ActionKind.Select,
                        Target = target,
                        Value = option,
                    },
                ]
            );
            yield break;
        }

        var (kind, key) = control.Href is { } href
            ? (MoveKind.Follow, $"follow {StateFingerprint.LinkOf(new Uri(href))} {stored}")
            : (MoveKind.Press, $"press {control.Identity}");
        yield return new(kind, key, $"Click the {control.DisplayName}.", [new() { Do = ActionKind.Click, Target = target }])
        {
            Control = control,
        };
        if (control.HasSubmenu)
            yield return new(
                MoveKind.Press,
                $"hover {control.Identity}",
                $"Point at the {control.DisplayName}.",
                [new() { Do = ActionKind.Hover, Target = target }]
            );
    }

    [GeneratedRegex(
        @"\.(pdf|zip|t?gz|7z|dmg|exe|msi|deb|apk|iso|csv|ics|docx?|xlsx?|pptx?|mp[34])$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex FileLink();
}
