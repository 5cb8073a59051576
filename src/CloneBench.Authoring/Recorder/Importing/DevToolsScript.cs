using System.Text.Json;
using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Replay;
using CloneBench.Serving;

namespace CloneBench.Authoring.Recorder.Importing;

/// <summary>
/// Turns the JSON that Chrome DevTools' Recorder exports into a script that asserts after each navigation and click.
/// </summary>
internal sealed class DevToolsScript
{
    private const int MaxSteps = 2500;

    private static readonly string[] Types =
    [
        "change",
        "click",
        "close",
        "customStep",
        "doubleClick",
        "emulateNetworkConditions",
        "hover",
        "keyDown",
        "keyUp",
        "navigate",
        "scroll",
        "setViewport",
        "waitForElement",
        "waitForExpression",
    ];

    private readonly List<Step> _steps = [];
    private readonly HashSet<string> _held = [];
    private BrowserEnvironment _environment = new();
    private string? _sourceUrl;

    /// <summary>
    /// Null if the file is not one of the Recorder's. <paramref name="note"/> hears of each step that is left out.
    /// </summary>
    public static Screenplay? TryLoad(string path, Action<string> note)
    {
        static bool HasOwnType(JsonElement step) =>
            step.ValueKind == JsonValueKind.Object
            && step.TryGetProperty("type", out var type)
            && Types.Contains(type.ToString());

        // Ours has a title only inside its metadata, so a misspelt step type in one of ours gets our advice.
        var file = JsonFile.Load(path);
        if (
            file.Text("title") is not { } title
            || file.List("steps", int.MaxValue, (step, _) => step) is not { } steps
            || !steps.Any(HasOwnType)
        )
            return null;
        if (steps.Count > MaxSteps)
            throw file.Error($"there are {steps.Count} steps, and the limit is {MaxSteps}.");

        var script = new DevToolsScript();
        foreach (var (index, step) in steps.Index())
        {
            var fields = new JsonFields(step, ScreenplayReader.PlaceOfStep(path, index));
            var type = fields.Text("type") ?? throw fields.Error("\"type\" is missing.");
            if (script.Add(type, fields) is { } reason)
                note($"{fields.Place}: \"{type}\" is left out, because {reason}.");
        }

        return new Screenplay
        {
            Metadata = new()
            {
                Title = title,
                SourceUrl = script._sourceUrl,
                Environment = script._environment,
            },
            Steps = script._steps,
        };
    }

    /// <summary>The Recorder writes "change" for every kind of control, and only the page can tell which this is.</summary>
    public static async Task<Step> AdaptAsync(BrowserSession session, Step step)
    {
        if (step.Actions is not [{ Do: ActionKind.Fill or ActionKind.Click, Target: { } target } action])
            return step;
        var found = await new TargetFinder(session, new Settler(session), onOriginal: true).LookAsync(target, TargetPurpose.See);
        var adapted = (
            action.Do,
            found is null ? null : await found.Frame.CallAsync<string>("controlType", found.Index).UnlessPageIsGone()
        ) switch
        {
            (ActionKind.Fill, "select-one" or "select-multiple") => action with { Do = ActionKind.Select },
            // The list that a click opens is the browser's own: no screenshot shows it, and it would take the next click.
            (ActionKind.Click, "select-one") or (ActionKind.Fill, "checkbox" or "radio") => action with
            {
                Do = ActionKind.Hover,
                Value = null,
            },
            _ => action,
        };
        return adapted == action ? step : StepOf(adapted);
    }

    // A value may be a password, and that is not known until it is typed.
    private static Step StepOf(StepAction action) =>
        new()
        {
            Type = StepType.Action,
            Description = ActionDescriptions.Order(action, showValue: false),
            Actions = [action],
        };

    /// <summary>Says why the step cannot be carried over, if it cannot.</summary>
    private string? Add(string type, JsonFields step)
    {
        var target = DevToolsSelectors.Read(step);
        var navigates = step.Take("assertedEvents") is { ValueKind: JsonValueKind.Array } events && events.GetArrayLength() > 0;
        return type switch
        {
            "navigate" => Navigate(step.Text("url") ?? ""),
            "setViewport" => SetViewport(step),
            "keyDown" or "keyUp" => Key(step.Text("key") ?? "", type == "keyDown", navigates),
            "scroll" => Add(
                new StepAction
                {
                    Do = ActionKind.Scroll,
                    Target = target,
                    X = step.Number("x") ?? 0,
                    Y = step.Number("y") ?? 0,
                },
                navigates
            ),
            "click" or "doubleClick" or "hover" or "change" or "waitForElement" when target is null =>
                "it has no selector that can be used",
            "click" or "doubleClick" => Click(step, target!, type == "doubleClick"),
            "hover" => Add(new StepAction { Do = ActionKind.Hover, Target = target }, navigates),
            "change" => Add(
                new StepAction
                {
                    Do = ActionKind.Fill,
                    Target = target,
                    Value = step.Text("value") ?? "",
                },
                navigates
            ),
            "waitForElement" when step.Flag("visible") == false || step.Number("count") == 0 || step.Text("operator") == "<=" =>
                "only an element's coming can be waited for",
            "waitForElement" => Add(new StepAction { Do = ActionKind.Wait, Target = target }, navigates),
            "waitForExpression" or "customStep" => "a screenplay runs no code",
            "emulateNetworkConditions" => "a replay does not depend on the network's speed",
            "close" => "a tab is closed only by going back from it",
            _ => "there is no such step in the Recorder's schema",
        };
    }

    private string? Add(StepAction action, bool assert)
    {
        // The Recorder saves a field's value several times while it is typed.
        if (
            action.Do == ActionKind.Fill
            && _steps is [.., { Actions: [{ Do: ActionKind.Fill } earlier] }]
            && earlier.Target == action.Target
        )
            _steps.RemoveAt(_steps.Count - 1);
        _steps.Add(StepOf(action));
        if (assert)
            _steps.Add(new Step { Type = StepType.Assert, Description = ActionDescriptions.Outcome(action, showValue: false) });
        return null;
    }

    private string? Navigate(string address)
    {
        if (Site.ParseUrl(address) is not { } url)
            return $"\"{address}\" is not an http or https address";
        _sourceUrl ??= url.AbsoluteUri;
        return Add(new StepAction { Do = ActionKind.Goto, Url = url.AbsoluteUri }, assert: true);
    }

    private string? SetViewport(JsonFields step)
    {
        if (
            (step.Integer("width", 1, Viewport.MaxSide), step.Integer("height", 1, Viewport.MaxSide))
            is not
            ({ } width, { } height)
        )
            throw step.Error("give both \"width\" and \"height\".");
        if (_steps.Count > 0)
            return Add(
                new StepAction
                {
                    Do = ActionKind.Viewport,
                    Width = width,
                    Height = height,
                },
                assert: false
            );
        var scale = step.Number("deviceScaleFactor", 0, EnvironmentChoices.MaxScale)
            is >= EnvironmentChoices.MinScale
                and var given
            ? given
            : 1;
        _environment = new BrowserEnvironment
        {
            Viewport = new(width, height),
            DeviceScale = scale,
            Mobile = step.Flag("isMobile") ?? false,
        };
        return null;
    }

    private string? Click(JsonFields step, Target target, bool twice)
    {
        var button = step.Text("button") ?? "primary";
        if (button is not ("primary" or "secondary"))
            return $"the {button} mouse button cannot be replayed";
        var click = new StepAction
        {
            Do =
                twice ? ActionKind.DoubleClick
                : button == "primary" ? ActionKind.Click
                : ActionKind.RightClick,
            Target = target,
        };
        // Where in a named control the pointer fell is chance, and could miss a clone's.
        return Add(
            (target.Name ?? target.Text) is null ? click with { X = step.Number("offsetX"), Y = step.Number("offsetY") } : click,
            assert: true
        );
    }

    private string? Key(string name, bool down, bool navigates)
    {
        var key = KeyNames.Normalise(name is "\r" or "\n" ? "Enter" : name);
        var isModifier = key?.Replace("Left", "").Replace("Right", "") is "Shift" or "Control" or "Alt" or "Meta";
        // The release of any other key follows from its press, or is left over from typing that a "change" holds.
        if (!down && !(isModifier && _held.Remove(key!)))
            return null;
        if (key is null)
            return $"the key \"{name}\" is unknown";
        if (down && isModifier)
            _held.Add(key);
        return Add(
            new StepAction
            {
                Do =
                    !isModifier ? ActionKind.Press
                    : down ? ActionKind.KeyDown
                    : ActionKind.KeyUp,
                Key = key,
            },
            navigates
        );
    }
}
