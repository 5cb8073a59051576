using CloneBench.Imaging;
using CloneBench.Scoring;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Commands;

public sealed class DiffCommandTests : IDisposable
{
    private const string First = "recordings/chat/screenshots/0/screenshot.png";
    private const string Other = "recordings/chat/screenshots/5/screenshot.png";

    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task Different_images_give_their_scores_an_overlay_and_exit_code_zero()
    {
        var json = (await Child.CloneBench("diff", First, Other, _temp["new/diff.png"], "--no-dynamic-detection").RunAsync())
            .Exited(0)
            .Json();

        using Picture first = Picture.Load(Repository.PathOf(First)),
            other = Picture.Load(Repository.PathOf(Other)),
            overlay = Picture.Load(_temp["new/diff.png"]);
        using var expected = ImageComparison.Of(first, other);
        Assert.Equal(
            [First, Other, _temp["new/diff.png"]],
            new[] { "recording_path", "subject_path", "diff_path" }.Select(key => json.GetProperty(key).GetString())
        );
        Assert.Equal(
            (expected.Ssim, expected.Fidelity),
            (json.GetProperty("ssim_score").GetDouble(), json.GetProperty("fidelity").GetDouble())
        );
        Assert.Equal(0, OpenCvSharp.Cv2.Norm(expected.Overlay.Pixels, overlay.Pixels));
    }

    [Fact]
    public async Task Different_sizes_give_exit_code_one_and_still_both_outputs()
    {
        using var first = Picture.Load(Repository.PathOf(First));
        using var narrow = new Picture(first.Pixels.ColRange(0, 1265));
        narrow.Save(_temp["narrow.png"]);

        var run = (await Child.CloneBench("diff", First, _temp["narrow.png"], _temp["diff.png"]).RunAsync()).Exited(1);

        Assert.True(run.Json().GetProperty("size_mismatch").GetBoolean());
        Assert.Contains("1265×720", run.StandardError);
        Assert.True(File.Exists(_temp["diff.png"]));
    }

    [Fact]
    public async Task The_overlay_never_replaces_an_input()
    {
        File.Copy(Repository.PathOf(Other), _temp["subject.png"]);

        (await Child.CloneBench("diff", First, _temp["subject.png"], _temp["subject.png"]).RunAsync()).Exited(2);

        Assert.Equal(File.ReadAllBytes(Repository.PathOf(Other)), File.ReadAllBytes(_temp["subject.png"]));
    }
}
