using CloneBench.Imaging;
using CloneBench.Scoring;
using CloneBench.Scoring.Ssim;
using CloneBench.Tests.Imaging;
using CloneBench.Tests.Support;
using OpenCvSharp;

namespace CloneBench.Tests.Scoring;

public sealed class DiffProcessTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly Picture reference = DrawnPictures.Page();
    private readonly Picture subject = DrawnPictures.Page(page =>
        DrawnPictures.Write(page, "Draft of the quarterly report", 14, 62)
    );

    public DiffProcessTests()
    {
        reference.Pixels.SaveImage(folder["reference.png"], FastPngTests.AnyFilter);
        subject.Save(folder["subject.png"]);
    }

    public void Dispose()
    {
        reference.Dispose();
        subject.Dispose();
        folder.Dispose();
    }

    /// <summary>
    /// Without AVX, vectors are 128 bits wide as on Arm. Without any intrinsics, .NET runs its portable code for each
    /// operation.
    /// </summary>
    [Theory]
    [InlineData("DOTNET_EnableAVX")]
    [InlineData("DOTNET_EnableHWIntrinsic")]
    public async Task With_narrower_vectors_the_scores_and_overlay_are_the_same_to_the_last_bit(string instructions)
    {
        var json = (await Diff().With(instructions, "0").RunAsync()).Exited(0).Json();

        using var expected = ImageComparison.Of(reference, subject);
        using var overlay = Picture.Load(folder["diff.png"]);
        Assert.Equal(
            (expected.Ssim, expected.Fidelity),
            (json.GetProperty("ssim_score").GetDouble(), json.GetProperty("fidelity").GetDouble())
        );
        Assert.Equal(0, Cv2.Norm(expected.Overlay.Pixels, overlay.Pixels));
        Assert.False(json.TryGetProperty("custom_ssim", out _));
    }

    [Fact]
    public async Task SSIM_settings_add_a_score_and_a_map_and_leave_the_usual_score_alone()
    {
        var json = (await Diff("--ssim", "window=gaussian,downsample=120", "--ssim-map", folder["map.png"]).RunAsync())
            .Exited(0)
            .Json();

        using var usual = ImageComparison.Of(reference, subject);
        using var custom = new GeneralSsim(
            reference,
            subject,
            new SsimOptions { Window = SsimWindow.Gaussian, Downsample = 120 }
        );
        using var map = Picture.Load(folder["map.png"]);
        Assert.Equal(
            (usual.Ssim, custom.Mean),
            (json.GetProperty("ssim_score").GetDouble(), json.GetProperty("custom_ssim").GetDouble())
        );
        Assert.Equal((160, 120), (map.Width, map.Height));
        Assert.Equal(255, map.Pixels.At<Vec3b>(110, 80).Item0);
        Assert.InRange(map.Pixels.At<Vec3b>(29, 100).Item0, 0, 128);
    }

    [Theory]
    [InlineData("subject.png")]
    [InlineData("diff.png")]
    public async Task The_map_never_replaces_an_input_or_the_overlay(string name)
    {
        var run = (await Diff("--ssim-map", folder[name]).RunAsync()).Exited(2);

        Assert.Contains($"The map would overwrite {folder[name]}", run.StandardError);
    }

    private CliWrap.Command Diff(params string[] flags) =>
        Child.CloneBench([
            "diff",
            folder["reference.png"],
            folder["subject.png"],
            folder["diff.png"],
            "--no-dynamic-detection",
            .. flags,
        ]);
}
