using CloneBench.Recordings;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Recordings;

[Trait("Tier", "Quick")]
public sealed class RecordingTests : IDisposable
{
    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public void Recordings_are_found_at_any_depth_in_natural_order_and_reports_are_not()
    {
        foreach (var folder in new[] { "10", "2", "shop/phone", ".hidden", "reports/a_test" })
            _temp.Write($"{folder}/screenplay.json", "");
        _temp.Write("reports/a_test/execution-log.json", "");
        _temp.Write("lost/markers.json", "");

        Assert.Equal(["2", "10", "lost", "shop/phone"], RecordingLocation.FindAll(_temp.Root).Select(location => location.Name));
    }

    [Fact]
    public void Finding_no_recording_is_an_error() =>
        Assert.StartsWith(
            $"No recordings in {_temp.Root}",
            Assert.Throws<CloneBenchException>(() => RecordingLocation.FindAll(_temp.Root)).Message
        );

    [Fact]
    public void Assertions_take_their_screenshots_numbers_in_either_spelling()
    {
        _temp.Write("r/screenshots/10.png", "");
        _temp.Write("r/screenshots/3/screenshot.png", "");

        var recording = Load("screenshots/10/screenshot.png", "screenshots/3.png");

        Assert.Equal(
            [(10, "10.png"), (3, "screenshot.png")],
            recording.Assertions.Select(a => (a.Number, Path.GetFileName(a.ImagePath)))
        );
    }

    [Fact]
    public void Assertions_that_share_a_screenshot_get_report_folders_of_their_own()
    {
        _temp.Write("r/screenshots/4.png", "");

        Assert.Equal([0, 1], Load("screenshots/4.png", "screenshots/4.png").Assertions.Select(assertion => assertion.Number));
    }

    [Theory]
    [InlineData("../outside.png", "lies outside the recording")]
    [InlineData("link.png", "lies outside the recording")]
    [InlineData("screenshots/0.png", "does not exist")]
    [InlineData("", "has no \"screenshot\"")]
    public void A_screenshot_must_be_in_the_recording(string screenshot, string cause)
    {
        Directory.CreateDirectory(_temp["r"]);
        File.CreateSymbolicLink(_temp["r/link.png"], _temp.Write("outside.png", ""));

        var message = Assert.Throws<CloneBenchException>(() => Load(screenshot)).Message;

        Assert.StartsWith($"{_temp["r/screenplay.json"]}, step 1: ", message);
        Assert.Contains(cause, message);
    }

    private Recording Load(params string[] screenshots)
    {
        var steps = screenshots.Select(screenshot => $$"""{ "type": "assert", "screenshot": "{{screenshot}}" }""");
        _temp.Write("r/screenplay.json", $$"""{ "steps": [{{string.Join(',', steps)}}] }""");
        return Recording.Load(RecordingLocation.Of(_temp["r"]));
    }
}
