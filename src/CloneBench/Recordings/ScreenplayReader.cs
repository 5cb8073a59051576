using System.Globalization;
using System.Text.Json;
using CloneBench.Common;

namespace CloneBench.Recordings;

/// <summary>Reads and checks a screenplay or a script. Errors count steps from 1.</summary>
internal static class ScreenplayReader
{
    private const int MaxSteps = 5000;
    private const int MaxItemsInStep = 1000;

    public static Screenplay Load(string path) => Read(JsonFile.Load(path));

    public static Screenplay Read(JsonFields file)
    {
        var version = file.Integer("version", 1, int.MaxValue) ?? Screenplay.CurrentVersion;
        FormatVersions.RequireKnown(file.Place, version, Screenplay.CurrentVersion);

        var metadata = file.Object("metadata", ReadMetadata) ?? new();
        var steps = file.List("steps", MaxSteps, (step, index) => ReadStep(new JsonFields(step, PlaceOfStep(file.Place, index))));
        var others = file.KeepOthers();
        return steps is { Count: > 0 }
            ? new Screenplay
            {
                Metadata = metadata,
                Steps = steps,
                Others = others,
            }
            : throw file.Error("there are no \"steps\".");
    }

    public static string PlaceOfStep(string file, int index) => $"{file}, step {index + 1}";

    private static ScreenplayMetadata ReadMetadata(JsonFields fields) =>
        new()
        {
            Title = fields.Text("title"),
            Description = fields.Text("description"),
            SourceUrl = fields.Text("source_url"),
            SourceRecording = fields.Text("source_recording"),
            GeneratedAt = fields.Text("generated_at"),
            Environment = fields.Object("environment", ReadEnvironment),
            Others = fields.KeepOthers(),
        };

    private static BrowserEnvironment ReadEnvironment(JsonFields fields)
    {
        string Spelt(string key, params string[] others) => others.FirstOrDefault(fields.Has) ?? key;

        var usual = new BrowserEnvironment();
        var environment = new BrowserEnvironment
        {
            CaptureVersion = ReadCaptureVersion(fields),
            Viewport = fields.Object<Viewport?>("viewport", size => ReadViewport(size)) ?? usual.Viewport,
            DeviceScale = fields.Number(Spelt("device_scale", "scale", "device_scale_factor"), 0.25, 8) ?? usual.DeviceScale,
            Mobile = fields.Flag("mobile") ?? usual.Mobile,
            Locale = fields.Text("locale") ?? usual.Locale,
            TimeZone = fields.Text("time_zone") ?? usual.TimeZone,
            ColorScheme = fields.Choice<ColorScheme>(Spelt("color_scheme", "colour_scheme"), "colour scheme")
                ?? usual.ColorScheme,
            Clock = ReadClock(fields),
            Scrollbars = fields.Flag("scrollbars") ?? usual.Scrollbars,
            SystemFonts = fields.Flag("system_fonts"),
            BrowserVersion = fields.Text("browser_version"),
            Fonts = fields.Text("fonts"),
        };
        fields.RejectOthers();
        return environment;
    }

    private static int ReadCaptureVersion(JsonFields fields)
    {
        var version = fields.Integer("capture_version", 1, int.MaxValue) ?? BrowserEnvironment.FirstCaptureVersion;
        return version <= BrowserEnvironment.CurrentCaptureVersion
            ? version
            : throw fields.Error($"capture version {version} is newer than this CloneBench can replay. Update CloneBench.");
    }

    private static Viewport ReadViewport(JsonFields fields)
    {
        var (width, height) = (fields.Integer("width", 1, Viewport.MaxSide), fields.Integer("height", 1, Viewport.MaxSide));
        fields.RejectOthers();
        return width is null || height is null
            ? throw fields.Error("give both \"width\" and \"height\".")
            : new(width.Value, height.Value);
    }

    private static DateTimeOffset? ReadClock(JsonFields fields)
    {
        if (fields.Text("clock")?.Trim() is not { } text)
            return null;
        // The year comes first, or 01/02 could be either month.
        return
            text is [_, _, _, _, '-' or '/', ..]
            && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var clock)
            ? clock
            : throw fields.Error($"\"clock\" must be a time such as 2026-03-10T09:30:00Z, but is \"{text}\".");
    }

    private static Step ReadStep(JsonFields fields)
    {
        var type = fields.Choice<StepType>("type", "step type");
        var step = new Step
        {
            Type = type ?? StepType.Action,
            Description = fields.Text("description") ?? "",
            Reference = fields.Object("reference", span => new VideoSpan(span.Number("start_secs"), span.Number("end_secs"))),
            Actions = fields.List("actions", MaxItemsInStep, (action, _) =>
                ActionReader.Read(new JsonFields(action, fields.Place))
            ),
            ActionsBy = fields.Choice<ActionAuthor>("actions_by", "author"),
            Screenshot = fields.Text("screenshot")?.Trim().Replace('\\', '/'),
            FullPage = fields.Flag("full_page"),
            ExtraWaitSecs = fields.Number("extra_wait_secs", 0, 60),
            MinScore = fields.Number("min_score", 0, 1),
            Mask = fields.List("mask", MaxItemsInStep, (region, index) =>
                ReadRegion(region, $"{fields.Place}, mask {index + 1}")
            ),
            DynamicRegions = fields.List("dynamic_regions", MaxItemsInStep, (region, index) =>
                ReadRegion(region, $"{fields.Place}, dynamic region {index + 1}")
            ),
            Others = fields.KeepOthers(),
        };
        if (type is null)
            throw fields.Error("\"type\" is missing. Use one of: action, assert, wait.");
        if (step is { Type: StepType.Action, Actions: null } && string.IsNullOrWhiteSpace(step.Description))
            throw fields.Error("an action step needs \"actions\" or a \"description\".");
        return step;
    }

    private static Region ReadRegion(JsonElement element, string place)
    {
        if (element.ValueKind == JsonValueKind.String)
            return new Region { Target = new Target { Selector = element.GetString() } };

        var fields = new JsonFields(element, place);
        var hasBox = fields.Has("x") || fields.Has("width");
        if (!hasBox && !fields.Has("target"))
        {
            var target = ActionReader.ReadTarget(fields);
            return target == new Target { Bounds = target.Bounds }
                ? new Region { Box = target.Bounds }
                : new Region { Target = target };
        }

        var region = new Region
        {
            Label = fields.Text("label"),
            Target = ActionReader.ReadTarget(fields, "target"),
            Holds = fields.Object("holds", ReadContent),
            ChangedByAction = fields.Flag("changed_by_action"),
        };
        if (hasBox)
            return region with { Box = ActionReader.ReadBox(fields) };
        fields.RejectOthers();
        return region.Target is null
            ? throw fields.Error("give \"x\", \"y\", \"width\" and \"height\", or a \"target\".")
            : region;
    }

    private static RegionContent ReadContent(JsonFields fields)
    {
        var parts = (
            fields.Choice<ContentKind>("kind", "kind of content"),
            fields.Object<Box?>("bounds", bounds => ActionReader.ReadBox(bounds))
        );
        fields.RejectOthers();
        return parts is ({ } kind, { } box) ? new RegionContent(kind, box) : throw fields.Error("give \"kind\" and \"bounds\".");
    }
}
