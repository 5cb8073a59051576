using CloneBench.Tests.Support;
using OpenCvSharp;

namespace CloneBench.Tests.Integrity;

/// <summary>A small original, still running, and its recording. It has a headline on a photo and a chart on a canvas.</summary>
public sealed class RecordedShop : IAsyncLifetime
{
    public const string Chart = """
        <canvas width=300 height=130></canvas><script>
          const pen = document.querySelector('canvas').getContext('2d');
          pen.font = '13px Arial';
          ['January', 'February', 'March', 'April', 'August'].forEach((month, n) => { pen.fillText(month, 4, 20 + n * 24); pen.fillRect(70, 8 + n * 24, 40 + n * 37, 14) });
        </script>
        """;

    private const string Script =
        """{ "metadata": { "environment": { "viewport": { "width": 640, "height": 400 } } }, "steps": [{ "type": "assert" }] }""";

    private static readonly string[] Goods =
    [
        "Garden gloves",
        "Watering can",
        "Tomato seeds",
        "Pruning shears",
        "Compost bin",
        "Bird feeder",
    ];

    internal TempFolder Temp { get; } = new();

    internal TestSite Original { get; private set; } = null!;

    internal byte[] Photo { get; } = DrawPhoto();

    internal string Recording => Temp["shop"];

    /// <summary>The page, with class names that begin as given.</summary>
    public static string Page(string prefix, string photo) =>
        $"""
            <!doctype html><body class={prefix}page style='margin: 0; font: 16px Arial'>
            <div class={prefix}hero style='height: 240px; padding-left: 20px; display: flow-root; background: url({photo}); color: #fff'>
              <h1 class={prefix}title>Everything for spring</h1><p class={prefix}lead>Delivered in two days</p><p class={prefix}terms>Returns are always free</p><p class={prefix}since>Growing since 1987</p>
            </div>
            <ul class={prefix}goods style='float: left; width: 240px'>{string.Concat(
                Goods.Select((name, n) => $"<li class={prefix}item-{n}>{name}</li>")
            )}</ul>{Chart}
            """;

    public async Task InitializeAsync()
    {
        Original = (await TestSite.StartAsync(""))
            .Text("/", "text/html", Page("shop-", "/hero.png"))
            .Bytes("/hero.png", "image/png", Photo);
        await Engine.RecordAsync(Original.Url, Recording, Script);
    }

    public async Task DisposeAsync()
    {
        await Original.DisposeAsync();
        Temp.Dispose();
    }

    private static byte[] DrawPhoto()
    {
        var noise = new byte[80 * 30 * 3];
        new Random(1).NextBytes(noise);
        using var small = Mat.FromPixelData(30, 80, MatType.CV_8UC3, noise);
        using var photo = small.Resize(new Size(640, 240), interpolation: InterpolationFlags.Cubic);
        foreach (var n in Enumerable.Range(0, 8))
            Cv2.PutText(photo, "FRESH HERBS", new Point(420, 25 + n * 28), HersheyFonts.HersheySimplex, 0.6, Scalar.White, 2);
        return photo.ImEncode();
    }
}
