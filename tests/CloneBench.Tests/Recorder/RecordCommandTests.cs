using System.Globalization;
using CliWrap.Buffered;
using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Recorder;

public sealed class RecordCommandTests : IDisposable
{
    private const string Flow = """
        { "title": "Order", "steps": [
          { "type": "setViewport", "width": 500, "height": 300, "deviceScaleFactor": 1, "isMobile": false, "hasTouch": false, "isLandscape": false },
          { "type": "navigate", "url": "chrome://new-tab-page/" },
          { "type": "navigate", "url": "https://shop.example/", "assertedEvents": [{ "type": "navigation", "url": "https://shop.example/" }] },
          { "type": "change", "value": "hun", "selectors": [["aria/Code"], ["#code"]], "target": "main" },
          { "type": "keyUp", "key": "n" },
          { "type": "change", "value": "hunter2", "selectors": [["aria/Code"], ["#code"]], "target": "main" },
          { "type": "change", "value": "l", "selectors": [["xpath///*[@id=\"size\"]"]] },
          { "type": "waitForExpression", "expression": "true" },
          { "type": "click", "offsetX": 9, "offsetY": 9, "selectors": [["aria/Add", "aria/[role=\"generic\"]"], ["#host", "button"], ["pierce/button"], "text/Add"] },
          { "type": "keyDown", "key": "Enter" }, { "type": "keyUp", "key": "Enter" },
          { "type": "scroll", "y": 40 },
          { "type": "doubleClick", "offsetX": 2, "offsetY": 2, "selectors": ["#total"] } ] }
        """;

    private readonly TempFolder _temp = new();

    public RecordCommandTests() =>
        _temp.Write(
            "site/index.html",
            """
            <!doctype html><meta name=viewport content="width=device-width"><style>@media (prefers-color-scheme: dark) { body { background: #000 } }</style>
            <body style="height: 1000px; margin: 0; padding-top: 60px; box-sizing: border-box">
            <input id=code type=password aria-label=Code><select id=size aria-label=Size><option value=s>Small<option value=l>Large</select>
            <span id=host><template shadowrootmode=open><button onclick="total.append(size.value)">Add</button></template></span><p id=total>Sizes: </p>
            """
        );

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_flow_from_chromes_recorder_is_asserted_after_each_navigation_and_click_and_filmed()
    {
        var flow = _temp.Write("flow.json", Flow);

        var run = (await Child.CloneBench("record", _temp["site"], "-o", _temp["r"], "--script", flow).RunAsync()).Exited(0);

        var recorded = new Recorded(_temp["r"], run.StandardError.Split('\n'));
        Assert.Equal(
            "goto assert fill select click assert press scroll double_click assert",
            string.Join(
                ' ',
                recorded.Screenplay.Steps.Select(step => step.Actions is [var action] ? Json.NameOf(action.Do) : "assert")
            )
        );
        Assert.Equal(
            [$"{flow}, step 2: \"navigate\"", $"{flow}, step 8: \"waitForExpression\""],
            recorded.Notes.Where(note => note.Contains(" is left out")).Select(note => note.Split(" is left out")[0])
        );
        Assert.Contains("screenshots/2/dom.html", recorded.FilesWith("Sizes: ll<"));
        Assert.Empty(recorded.FilesWith("hunter2"));
        Assert.Contains("Set CLONEBENCH_PASSWORD", run.StandardError);
        Assert.All(recorded.Assertions, step => Assert.Null(step.DynamicRegions));

        var video = await CliWrap
            .Cli.Wrap("ffprobe")
            .WithArguments([
                "-v",
                "error",
                "-show_entries",
                "stream=width,height,duration",
                "-of",
                "csv=p=0",
                _temp["r/video.mp4"],
            ])
            .ExecuteBufferedAsync();
        Assert.StartsWith("500,300,", video.StandardOutput);
        Assert.True(
            double.Parse(video.StandardOutput.Split(',')[2], CultureInfo.InvariantCulture)
                >= recorded.Assertions[^1].Reference!.StartSecs
        );
    }

    [Fact]
    public async Task Flags_set_the_browser_an_update_keeps_them_and_a_missing_ffmpeg_is_a_note()
    {
        var script = _temp.Write("script.json", Engine.OneLook);
        (
            await Child
                .CloneBench(
                    "record",
                    _temp["site"],
                    "-o",
                    _temp["r"],
                    "--script",
                    script,
                    "--once",
                    "--mobile",
                    "--dark",
                    "--full-page",
                    "--viewport",
                    "300x500",
                    "--scale",
                    "1,5"
                )
                .RunAsync()
        ).Exited(0);
        File.AppendAllText(_temp["site/index.html"], "<p>Updated");
        var browser = _temp.Write(
            "chromium",
            $"#!/bin/sh\nPATH='{Environment.GetEnvironmentVariable("PATH")}' exec "
                + $"'{CloneBench.Browsing.Chromium.Locate()}' \"$@\""
        );
        await CliWrap.Cli.Wrap("chmod").WithArguments(["+x", browser]).ExecuteAsync();

        var update = await Child
            .CloneBench("record", _temp["site"], "-o", _temp["r"], "--update", "--once")
            .WithTargetFile(Executables.Find("dotnet")!)
            .With("PATH", _temp["none"])
            .With("CHROMIUM_PATH", browser)
            .RunAsync();

        Assert.Contains("There is no video.mp4, because ffmpeg is not installed", update.Exited(0).StandardError);
        Assert.False(File.Exists(_temp["r/video.mp4"]));
        Assert.Contains("Updated", File.ReadAllText(_temp["r/screenshots/0/dom.html"]));
        using var picture = Picture.Load(_temp["r/screenshots/0/screenshot.png"]);
        Assert.Equal((450, 1500, 0), (picture.Width, picture.Height, picture.Pixels.At<OpenCvSharp.Vec3b>(5, 5).Item0));
        Assert.True(ScreenplayReader.Load(_temp["r/screenplay.json"]).Metadata.Environment!.Mobile);
    }

    [Theory]
    [InlineData("", "Give the original's address or folder.")]
    [InlineData("samples --viewport 1280", "--viewport must be a width and a height")]
    [InlineData("samples --from-image a.png", "--from-image visits no site.")]
    public async Task Bad_flags_give_one_line_and_exit_code_two(string arguments, string message)
    {
        var run = await Child
            .CloneBench(["record", "-o", _temp["r"], .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)])
            .RunAsync();

        Assert.Contains(message, Assert.Single(run.Exited(2).StandardError.TrimEnd().Split('\n')));
    }
}
