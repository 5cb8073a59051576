using CloneBench.Authoring.Recorder;
using CloneBench.Recordings;
using CloneBench.Tests.Support;
using OpenCvSharp;

namespace CloneBench.Tests.Recorder;

public sealed class ImageRecorderTests : IDisposable
{
    private readonly TempFolder _temp = new();

    /// <summary>A blue bar on a transparent page of 600×1600.</summary>
    public ImageRecorderTests()
    {
        using var design = new Mat(1600, 600, MatType.CV_8UC4, Scalar.All(0));
        design.Rectangle(new Rect(40, 40, 400, 100), new Scalar(255, 0, 0, 255), thickness: -1);
        File.WriteAllBytes(_temp["mockup.png"], design.ImEncode());
    }

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_page_built_to_a_design_passes_it_strictly_and_a_blank_one_fails()
    {
        _temp.Write(
            "built/index.html",
            "<!doctype html><body style='margin: 0; height: 800px'><p style='position: absolute; inset: 20px; margin: 0; "
                + "width: 200px; height: 50px; background: #00f'>"
        );
        _temp.Write("blank/index.html", "");

        new ImageRecorder(_temp["mockup.png"], _temp["r"], new(Viewport: new(300, 400))).Record();

        Assert.True((await Engine.TestAsync(_temp["r"], _temp["built"], _temp, new() { Strict = true })).Passed);
        Assert.False((await Engine.TestAsync(_temp["r"], _temp["blank"], _temp)).Passed);
    }

    [Theory]
    [InlineData(null, false, 600, 1600)]
    [InlineData(2.0, false, 300, 800)]
    [InlineData(null, true, 600, 720)]
    public void The_image_and_the_scale_give_the_viewport(double? scale, bool fullPage, int width, int height)
    {
        var screenplay = new ImageRecorder(_temp["mockup.png"], _temp["r"], new(Scale: scale)) { FullPage = fullPage }.Record();

        Assert.Equal(new Viewport(width, height), screenplay.Metadata.Environment!.Viewport);
        Assert.Equal(fullPage, screenplay.Steps[^1].FullPage == true);
    }

    [Fact]
    public void A_viewport_that_the_image_does_not_fill_is_refused()
    {
        var error = Assert.Throws<CloneBenchException>(
            new ImageRecorder(_temp["mockup.png"], _temp["r"], new(new(500, 400), Scale: 1)).Record
        );

        Assert.Contains("is 600×1600 pixels", error.Message);
        Assert.False(Path.Exists(_temp["r"]));
    }
}
