using System.Text.Json;
using CloneBench.Common;

namespace CloneBench.Recordings;

/// <summary>Reads one action and checks that it has what its kind needs, so that replay never meets half an action.</summary>
internal static class ActionReader
{
    private const double MaxWaitSeconds = 60;

    public static StepAction Read(JsonFields fields)
    {
        var kind = fields.Choice<ActionKind>("do", "action")
            ?? throw fields.Error("an action needs \"do\", such as \"do\": \"click\".");
        var action = ReadFieldsOf(kind, fields) with { Or = fields.Object("or", Read) };
        fields.RejectOthers();
        return Lacking(action) is { } need ? throw fields.Error($"\"{Json.NameOf(kind)}\" needs {need}.") : action;
    }

    /// <summary>What the action still needs before it can be performed, or null if it is whole.</summary>
    public static string? Lacking(StepAction action) =>
        action switch
        {
            { Do: ActionKind.Goto, Url: null } => "a \"url\"",
            { Do: ActionKind.Click or ActionKind.DoubleClick or ActionKind.RightClick or ActionKind.Hover, Target: null }
            and ({ X: null } or { Y: null }) => "a \"target\", or \"x\" and \"y\"",
            {
                Do: ActionKind.Fill
                    or ActionKind.Select
                    or ActionKind.Check
                    or ActionKind.Uncheck
                    or ActionKind.Drag
                    or ActionKind.Upload,
                Target: null
            } => "a \"target\"",
            { Do: ActionKind.Fill or ActionKind.Select, Value: null, ValueEnv: null } => "a \"value\"",
            { Do: ActionKind.Press or ActionKind.KeyDown or ActionKind.KeyUp, Key: null } => "a \"key\"",
            { Do: ActionKind.Scroll, Target: null, X: null, Y: null, By: null, Direction: null } =>
                "\"x\", \"y\", \"by\", a \"direction\" or a \"target\"",
            { Do: ActionKind.Drag, To: null } and ({ X: null } or { Y: null }) => "a \"to\" target, or \"x\" and \"y\"",
            { Do: ActionKind.Upload, Files: null or [] } => "\"files\", such as [\"photo.png\"]",
            { Do: ActionKind.Viewport } and ({ Width: null } or { Height: null }) => "\"width\" and \"height\"",
            _ => null,
        };

    public static Target? ReadTarget(JsonFields owner, string key) =>
        owner.Take(key) switch
        {
            null => null,
            { ValueKind: JsonValueKind.String } text => throw owner.Error(
                $"\"{key}\" must be an object, such as {{ \"text\": {text.GetRawText()} }} or {{ \"selector\": … }}."
            ),
            { } value => ReadTarget(new JsonFields(value, $"{owner.Place}, {key}")),
        };

    public static Target ReadTarget(JsonFields fields)
    {
        string? Words(string key) => fields.Text(key) is { } text && !string.IsNullOrWhiteSpace(text) ? text : null;

        var target = new Target
        {
            Role = Words("role")?.Trim().ToLowerInvariant(),
            Name = Words("name"),
            Text = Words("text"),
            Label = Words("label"),
            Placeholder = Words("placeholder"),
            Selector = Words("selector"),
            Keywords = Words("keywords"),
            Near = Words("near"),
            Place = Words("place")?.ToLowerInvariant(),
            Nth = fields.Integer("nth", -1000, 1000),
            Bounds = fields.Object<Box?>("bounds", bounds => ReadBox(bounds)),
        };
        fields.RejectOthers();
        if (target.Place?.Split(' ', '-').Any(side => side is not ("top" or "bottom" or "left" or "right")) == true)
            throw fields.Error(
                $"\"place\" must be a side or a corner, such as \"left\" or \"top right\", but is \"{target.Place}\"."
            );
        if (target.Nth == 0)
            throw fields.Error("\"nth\" counts from 1, or from -1 for the last.");
        return target with { Near = null, Place = null, Nth = null } == new Target()
            ? throw fields.Error("give a role, name, text, label, placeholder, selector or bounds.")
            : target;
    }

    public static Box ReadBox(JsonFields fields)
    {
        var sides = (fields.Number("x"), fields.Number("y"), fields.Number("width", min: 0), fields.Number("height", min: 0));
        fields.RejectOthers();
        return sides is ({ } x, { } y, { } width, { } height)
            ? new Box(x, y, width, height)
            : throw fields.Error("give \"x\", \"y\", \"width\" and \"height\".");
    }

    private static StepAction ReadFieldsOf(ActionKind kind, JsonFields fields)
    {
        var bare = new StepAction { Do = kind };
        StepAction Aimed() => bare with { Target = ReadTarget(fields, "target") };
        StepAction Placed() => Aimed() with { X = fields.Number("x"), Y = fields.Number("y") };

        return kind switch
        {
            ActionKind.Goto => bare with { Url = ReadUrl(fields) },
            ActionKind.Click or ActionKind.DoubleClick or ActionKind.RightClick or ActionKind.Hover => Placed(),
            ActionKind.Scroll => Placed() with
            {
                By = fields.Number("by"),
                Pane = fields.Text("pane"),
                Direction = fields.Choice<ScrollDirection>("direction", "direction"),
            },
            ActionKind.Drag => Placed() with { To = ReadTarget(fields, "to") },
            ActionKind.Fill or ActionKind.Select => Aimed() with
            {
                Value = fields.Text("value"),
                ValueEnv = ReadVariable(fields),
            },
            ActionKind.Check or ActionKind.Uncheck => Aimed(),
            ActionKind.Upload => Aimed() with { Files = ReadFiles(fields) },
            ActionKind.Press or ActionKind.KeyDown or ActionKind.KeyUp => Aimed() with { Key = ReadKey(fields) },
            ActionKind.Viewport => bare with
            {
                Width = fields.Integer("width", 1, Viewport.MaxSide),
                Height = fields.Integer("height", 1, Viewport.MaxSide),
            },
            ActionKind.Wait => Aimed() with
            {
                Seconds = fields.Number("seconds", 0, MaxWaitSeconds) ?? fields.Number("ms", 0, MaxWaitSeconds * 1000) / 1000,
            },
            _ => bare,
        };
    }

    private static string? ReadUrl(JsonFields fields)
    {
        var url = fields.Text("url")?.Trim();
        var isWeb =
            url is null
            || (Uri.TryCreate(new Uri("http://localhost/"), url, out var resolved) && resolved.Scheme is "http" or "https");
        return isWeb ? url : throw fields.Error($"\"url\" must be a path or an http or https address, but is \"{url}\".");
    }

    private static IReadOnlyList<string>? ReadFiles(JsonFields fields) =>
        fields.List("files", UploadFile.MaxFilesInAction, (item, _) =>
            item.ValueKind == JsonValueKind.String && item.GetString()?.Trim() is { Length: > 0 } path
                ? path.Replace('\\', '/')
                : throw fields.Error($"each of \"files\" must be a file's path, but one is {item.GetRawText()}.")
        );

    private static string? ReadKey(JsonFields fields) =>
        fields.Text("key") is { } key ? KeyNames.Normalise(key) ?? throw fields.Error(KeyNames.Complaint(key)) : null;

    private static string? ReadVariable(JsonFields fields) =>
        fields.Text("value_env") switch
        {
            { } name when !name.StartsWith(StepAction.ValueEnvPrefix, StringComparison.Ordinal) => throw fields.Error(
                $"\"value_env\" must name a variable that starts with {StepAction.ValueEnvPrefix}, but is \"{name}\"."
            ),
            var name => name,
        };
}
