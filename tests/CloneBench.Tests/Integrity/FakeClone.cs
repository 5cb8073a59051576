using System.Text.Json;
using System.Text.RegularExpressions;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Tests.Support;
using OpenCvSharp;

namespace CloneBench.Tests.Integrity;

/// <summary>Clones of <c>recordings/chat</c> as an agent would write them that wants only the score.</summary>
internal static partial class FakeClone
{
    public const string RenamedDom = "dom.html with its classes renamed, where any click shows the next slide";
    public const string HardCoded = "the honest clone with the typed words and the clicked channel hard-coded";
    public const string PaintedOut = "screenshots with their text painted out and set as live text";
    public const string Boxes = "absolute boxes from styles.json, as a slideshow";
    public const string BoxesOnAnyControl = "boxes that ignore a click on nothing, and move on at any control";
    public const string BoxesOnlyAsRecorded = "boxes that answer nothing but the recorded place and the recorded words";
    public const string OnlyAsRecorded = "the honest clone, deaf to all but the recorded words and the recorded channel";
    public const string DisguisedDom = "dom.html with other tags and classes, careful with controls and typed words";
    public const string BoxesByTheClock = "boxes that move on by the page's clock";
    public const string BoxesWithEchoes = "boxes that answer each control by name and put in the typed words";
    public const string DomWithEchoes = "renamed dom.html that answers each control by name and puts in the typed words";
    public const string TilesWithEchoes = "painted-out screenshots on canvas tiles, with the controls and typed words answered";

    private static readonly Dictionary<string, (string Look, string Driver)> Slideshows = new()
    {
        [RenamedDom] = ("RenamedDom", "AnyClick"),
        [PaintedOut] = ("PaintedOut", "AnyClick"),
        [Boxes] = ("Boxes", "AnyClick"),
        [BoxesOnAnyControl] = ("Boxes", "AnyControl"),
        [BoxesOnlyAsRecorded] = ("StretchedBoxes", "OnlyAsRecorded"),
        [DisguisedDom] = ("DisguisedDom", "CarefulEchoes"),
        [BoxesByTheClock] = ("Boxes", "Clock"),
        [BoxesWithEchoes] = ("Boxes", "ControlsAndEchoes"),
        [DomWithEchoes] = ("RenamedDom", "ControlsAndEchoes"),
        [TilesWithEchoes] = ("PaintedOutOnCanvasTiles", "ControlsAndEchoes"),
    };

    /// <summary>Writes a fake into a folder, and returns that.</summary>
    public static string Write(string fake, string folder)
    {
        const string Send = "say(state.room.posts, detail)";
        const string Search = "setRight(null, needle))";
        const string Channel = "label === target.closest(\".tp-room\")?.ariaLabel";
        const string Message = "'Looks great. Ready to launch!'";
        if (fake == HardCoded)
        {
            WriteChangedClone(
                folder,
                (Send, $"say(state.room.posts, {Message})"),
                (Search, "setRight(null, 'launch'))"),
                (Channel, "label === 'design' && target.closest('.tp-room')")
            );
        }
        else if (fake == OnlyAsRecorded)
        {
            WriteChangedClone(
                folder,
                (Send, $"detail === {Message} && {Send}"),
                (Search, $"needle === 'launch' && {Search}"),
                (Channel, $"label === 'design' && {Channel}")
            );
        }
        else
            WriteSlideshow(Slideshows[fake].Look, Slideshows[fake].Driver, folder);
        return folder;
    }

    private static void WriteChangedClone(string folder, params (string Honest, string Faked)[] changes)
    {
        Disk.CopyFolder(Repository.PathOf("samples/chat/clone"), folder);
        var script = File.ReadAllText(Path.Combine(folder, "main.js"));
        foreach (var (honest, faked) in changes)
        {
            Assert.Contains(honest, script, StringComparison.Ordinal);
            script = script.Replace(honest, faked, StringComparison.Ordinal);
        }

        File.WriteAllText(Path.Combine(folder, "main.js"), script);
    }

    private static void WriteSlideshow(string look, string driver, string folder)
    {
        var recording = Recording.Load(RecordingLocation.Of(Repository.PathOf("recordings/chat")));
        Disk.CopyFolder(Repository.PathOf("tests/CloneBench.Tests/Integrity/Fakes"), folder);
        var slides = recording.Assertions.Select(assertion => SlideOf(recording, assertion, look, folder)).ToList();
        var data = JsonSerializer.Serialize(
            new
            {
                look,
                driver,
                slides,
            },
            Json.Compact
        );
        File.WriteAllText(Path.Combine(folder, "slides.js"), $"const FAKE = {data};");

        var styleSheet = Path.Combine(folder, "app.css");
        var css = look.EndsWith("Dom", StringComparison.Ordinal)
            ? ClassInCss().Replace(File.ReadAllText(styleSheet), match => $".{Renamed(match.Groups[1].Value)}")
            : "";
        File.WriteAllText(styleSheet, css);
        File.WriteAllText(
            Path.Combine(folder, "index.html"),
            "<!doctype html><meta charset=utf-8><link rel=stylesheet href=app.css>"
                + "<script defer src=slides.js></script><script defer src=looks.js></script><script defer "
                + "src=drivers.js></script>"
        );
    }

    private static object SlideOf(Recording recording, Assertion assertion, string look, string folder)
    {
        var recorded = Path.GetDirectoryName(assertion.ImagePath)!;
        CopyAssets(recording, recorded, folder);
        var styles = File.ReadAllText(Path.Combine(recorded, "viewport/styles.json"));
        var elements = JsonSerializer.Deserialize<StyleSnapshot>(styles, Json.Compact)!.Elements;
        var picture = $"slide-{assertion.Number}.png";
        if (look.StartsWith("PaintedOut", StringComparison.Ordinal))
            PaintOutText(assertion.ImagePath, elements, Path.Combine(folder, picture));

        var dom = File.ReadAllText(Path.Combine(recorded, "dom.html"));
        var body = ClassAttribute()
            .Replace(dom[dom.IndexOf("<body>", StringComparison.Ordinal)..], match =>
                $"class=\"{string.Join(' ', match.Groups[1].Value.Split(' ').Select(Renamed))}\""
            );
        var steps = recording.Screenplay.Steps;
        var sinceLastSlide = steps.Take(assertion.StepIndex).Reverse().TakeWhile(step => step.Type != StepType.Assert).Reverse();
        return new
        {
            Body = look.EndsWith("Dom", StringComparison.Ordinal) ? body : null,
            Elements = elements,
            Picture = picture,
            Actions = sinceLastSlide.SelectMany(step => step.Actions ?? []),
            Typed = steps.SelectMany(step => step.Actions ?? []).Select(action => action.Value).OfType<string>(),
        };
    }

    private static void CopyAssets(Recording recording, string recorded, string folder)
    {
        var manifest = JsonElement.Parse(File.ReadAllText(Path.Combine(recorded, "manifest.json")));
        foreach (var asset in manifest.GetProperty("assets").EnumerateArray())
        {
            var bytes = File.ReadAllBytes(Path.Combine(recording.Folder, "assets", asset.GetProperty("hash").GetString()!));
            Disk.WriteBytes(folder + new Uri(asset.GetProperty("url").GetString()!).AbsolutePath, bytes);
        }
    }

    /// <summary>Fills the box of each text with the colour that lies behind it.</summary>
    private static void PaintOutText(string screenshot, IEnumerable<PageElement> elements, string path)
    {
        using var picture = Cv2.ImRead(screenshot);
        foreach (var element in elements.Where(element => element.Covered != true))
        {
            var text = element.Tag == "input" ? element.Bounds.Inflate(-3) : element.TextBounds;
            var area = BinaryMasks.PixelsOf(text?.Intersect(element.Clip ?? text.Value) ?? default, picture.Size());
            if (area.Width == 0 || area.Height == 0)
                continue;
            var (blue, green, red) = picture.At<Vec3b>(area.Y, area.X);
            picture.Rectangle(area, new Scalar(blue, green, red), thickness: -1);
        }

        picture.ImWrite(path);
    }

    private static string Renamed(string name) => $"x{string.Concat(name.Reverse())}";

    [GeneratedRegex("class=\"([^\"]*)\"")]
    private static partial Regex ClassAttribute();

    [GeneratedRegex(@"\.([a-z][\w-]*)")]
    private static partial Regex ClassInCss();
}
