using System.Security.Cryptography;
using CloneBench.Common;
using CloneBench.Findings;
using CloneBench.Recordings;
using CloneBench.Tests.Support;
using OpenCvSharp;

namespace CloneBench.Tests.Findings;

/// <summary>A recording of a page of pictures, without its snapshots.</summary>
public sealed class RecordedGallery : IAsyncLifetime
{
    internal const string Page = """
        <body style='margin: 0'><h1 style='margin: 0; height: 50px'>Gallery</h1>
        <img class=cover src=cover.png style='display: block; width: 300px; height: 150px; object-fit: cover'>
        <img src=face.png style='position: absolute; left: 400px; top: 60px; width: 40px; border-radius: 50%'>
        <img src=unseen.png style='position: absolute; top: 2000px'>
        """;

    internal TempFolder Temp { get; } = new();

    internal string Folder => Temp["gallery"];

    public async Task InitializeAsync()
    {
        Temp.Write("site/index.html", Page);
        Paint("cover", seed: 1, new Size(600, 400));
        Paint("face", seed: 2, new Size(80, 80));
        Paint("unseen", seed: 3, new Size(600, 400));
        await Engine.RecordAsync(Temp["site"], Folder);
        foreach (var snapshot in Directory.GetFiles(Folder, "styles.json", SearchOption.AllDirectories))
            File.Delete(snapshot);
    }

    public Task DisposeAsync()
    {
        Temp.Dispose();
        return Task.CompletedTask;
    }

    internal string AssetOf(string name) =>
        $"assets/{Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(Temp[$"site/{name}.png"])))}";

    /// <summary>Blurred patches of random colours stand in for a photograph.</summary>
    private void Paint(string name, int seed, Size size)
    {
        var bytes = new byte[size.Width / 16 * (size.Height / 16) * 3];
        new Random(seed).NextBytes(bytes);
        using var patches = Mat.FromPixelData(size.Height / 16, size.Width / 16, MatType.CV_8UC3, bytes);
        using var photo = patches.Resize(size, interpolation: InterpolationFlags.Cubic);
        File.WriteAllBytes(Temp[$"site/{name}.png"], photo.ImEncode());
    }
}

public sealed class AssetIndexTests(RecordedGallery gallery) : IClassFixture<RecordedGallery>
{
    [Fact]
    public void A_cropped_picture_and_a_round_icon_are_found_by_their_pixels()
    {
        var index = AssetIndex.Of(Recording.Load(RecordingLocation.Of(gallery.Folder)));

        Assert.Equal(
            [(0, gallery.AssetOf("cover"), "cover.png"), (0, gallery.AssetOf("face"), "face.png")],
            index.Select(shown => (shown.Screenshot, shown.Asset, shown.Name))
        );
        Assert.InRange(index[0].Place.Overlap(new Box(0, 25, 300, 200)), 0.95, 1);
        Assert.InRange(index[1].Place.Overlap(new Box(400, 60, 40, 40)), 0.85, 1);
    }

    [Fact]
    public async Task A_wrong_picture_is_told_its_asset()
    {
        var clone = gallery.Temp.CopyFrom(gallery.Temp["site"], "clone");
        File.Copy(gallery.Temp["site/unseen.png"], gallery.Temp["clone/cover.png"], overwrite: true);

        var finding = (await Engine.TestAsync(gallery.Folder, clone, gallery.Temp)).Assertions[0].Findings[0];

        Assert.EndsWith($"(img.cover): shows another picture: this one is {gallery.AssetOf("cover")}", finding.Message);
    }

    [Fact]
    public async Task The_command_lists_the_vector_pictures_that_a_snapshot_names()
    {
        var run = (await Child.CloneBench("assets", Repository.PathOf("recordings/chat")).RunAsync()).Exited(0);

        Assert.Matches(@"\| 0, 1[^|]*\| \d+×\d+ at \d+,\d+ \| assets/b23412c2[0-9a-f]{56} \| logo.svg \|", run.StandardOutput);
    }
}
