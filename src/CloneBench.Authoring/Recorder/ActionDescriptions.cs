using CloneBench.Common;
using CloneBench.Recordings;

namespace CloneBench.Authoring.Recorder;

/// <summary>Describes actions that came without words, as a person would write them.</summary>
internal static class ActionDescriptions
{
    private const int MaxQuoted = 60;

    /// <summary>Such as <c>Click the "Send" button.</c></summary>
    public static string Order(StepAction action, bool showValue)
    {
        var (verb, _, rest) = Parts(action, showValue);
        return $"{verb} {rest}.";
    }

    /// <summary>Such as <c>The page after clicking the "Send" button.</c></summary>
    public static string Outcome(StepAction action, bool showValue)
    {
        var (_, doing, rest) = Parts(action, showValue);
        return action is { Do: ActionKind.Goto, Url: "/" } ? "The first page is shown." : $"The page after {doing} {rest}.";
    }

    private static (string Verb, string Doing, string What) Parts(StepAction action, bool showValue)
    {
        var place = FormattableString.Invariant($"the page at ({action.X:0}, {action.Y:0})");
        var what = action.Target is { } target ? Name(target) : place;
        return action.Do switch
        {
            ActionKind.Goto => ("Open", "opening", action.Url == "/" ? "the site" : action.Url!),
            ActionKind.Back => ("Go", "going", "back"),
            ActionKind.Click => ("Click", "clicking", what),
            ActionKind.DoubleClick => ("Double-click", "double-clicking", what),
            ActionKind.RightClick => ("Right-click", "right-clicking", what),
            ActionKind.Hover => ("Hover", "hovering", $"over {what}"),
            ActionKind.Fill when action.Value == "" => ("Clear", "clearing", what),
            ActionKind.Fill when showValue => ("Type", "typing", $"{Quoted(action.Value!)} into {what}"),
            ActionKind.Fill => ("Fill", "filling", $"in {what}"),
            ActionKind.Select => ("Choose", "choosing", $"{Quoted(action.Value!)} in {what}"),
            ActionKind.Upload => ("Upload", "uploading", $"{Quoted(string.Join(", ", action.Files ?? []))} with {what}"),
            ActionKind.Check => ("Tick", "ticking", what),
            ActionKind.Uncheck => ("Untick", "unticking", what),
            ActionKind.Press => ("Press", "pressing", action.Key!),
            ActionKind.KeyDown => ("Hold", "holding", action.Key!),
            ActionKind.KeyUp => ("Release", "releasing", action.Key!),
            ActionKind.Scroll => (
                "Scroll",
                "scrolling",
                $"{(action.Target is null ? "the page" : "the pane")} to {Position(action)}"
            ),
            ActionKind.Drag => ("Drag", "dragging", $"{what} to {(action.To is { } to ? Name(to) : place)}"),
            ActionKind.Viewport => ("Resize", "resizing", $"the window to {action.Width}×{action.Height}"),
            _ => ("Wait", "waiting", $"for {what}"),
        };
    }

    private static string Position(StepAction scroll) =>
        (scroll.X ?? 0, scroll.Y ?? 0) switch
        {
            (0, 0) => "the top",
            (0, var y) => FormattableString.Invariant($"{y:0} px down"),
            var (x, y) => FormattableString.Invariant($"{x:0} px across and {y:0} px down"),
        };

    private static string Name(Target target) =>
        target.Near is { } near ? $"{OwnName(target with { Selector = null })} near {Quoted(near)}" : OwnName(target);

    private static string OwnName(Target target)
    {
        var kind = target.Role switch
        {
            "textbox" or "searchbox" or "spinbutton" => "field",
            "combobox" or "listbox" => "list",
            "img" => "image",
            "radio" => "option",
            "menuitem" => "menu item",
            "paragraph" or "listitem" or "cell" => null,
            var role => role,
        };
        return (target.Name ?? target.Label ?? target.Placeholder ?? target.Text, kind) switch
        {
            ({ } words, null) => Quoted(words),
            ({ } words, _) => $"the {Quoted(words)} {kind}",
            _ => $"the {kind ?? "element"} {target.Selector}".TrimEnd(),
        };
    }

    private static string Quoted(string text) => $"\"{PlainText.Shorten(text.ReplaceLineEndings(" "), MaxQuoted)}\"";
}
