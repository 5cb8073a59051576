using System.Text.Json;
using CliWrap.Buffered;
using CloneBench.Imaging;
using CloneBench.Tests.Support;
using Microsoft.AspNetCore.Http;
using OpenCvSharp;
using static CloneBench.Tests.Support.ScriptedModel;

namespace CloneBench.Tests.Vision;

public sealed class DynamicDiffTests : IDisposable
{
    private static readonly RequestDelegate Regions = Says(
        """
        { "regions": [
          { "label": "clock", "type": "timestamp", "x": 0, "y": 0, "width": 150, "height": 50 },
          { "label": "unchanged", "type": "ad", "x": 0, "y": 60, "width": 9999, "height": 9999 },
          { "label": "outside", "type": "ad", "x": 900, "y": 0, "width": 10, "height": 10 } ] }
        """
    );

    private readonly TempFolder _temp = new();

    public DynamicDiffTests()
    {
        foreach (var (name, time) in new[] { ("reference.png", "09:41"), ("subject.png", "17:05") })
        {
            using var picture = new Picture(new Mat(120, 300, MatType.CV_8UC3, Scalar.White));
            picture.Pixels.PutText(time, new Point(10, 35), HersheyFonts.HersheySimplex, 1, Scalar.Black, 2);
            picture.Pixels.PutText("Inbox", new Point(10, 100), HersheyFonts.HersheySimplex, 1, Scalar.Black, 2);
            picture.Save(_temp[name]);
        }
    }

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task Changed_content_is_cyan_and_the_answers_are_cached()
    {
        await using var model = await StartAsync(
            Regions,
            Says("""{ "reason": "Another time.", "difference_type": "CONTENT_CHANGE" }""")
        );

        var (first, second) = (await DiffAsync(model), await DiffAsync(model));

        var json = first.Json();
        Assert.Equal((first.StandardOutput, 2), (second.StandardOutput, model.Requests.Count));
        Assert.Equal(["clock", "unchanged"], Labels(json, "dynamic_regions"));
        Assert.Equal(["clock"], Labels(json, "ignored_regions"));
        Assert.Equal(
            (false, 1),
            (json.GetProperty("has_flagged_differences").GetBoolean(), json.GetProperty("fidelity").GetDouble())
        );
        Assert.InRange(json.GetProperty("ssim_score").GetDouble(), 0.5, 0.99);
        using var overlay = Picture.Load(_temp["diff.png"]);
        Assert.Equal(new Vec3b(255, 228, 128), overlay.Pixels.At<Vec3b>(2, 140));
    }

    [Fact]
    public async Task A_region_is_flagged_when_the_model_fails_on_it_or_finds_it_missing()
    {
        await using var model = await StartAsync(
            Regions,
            Says("{", "length"),
            Says("""{ "reason": "Gone.", "difference_type": "MISSING" }""")
        );

        foreach (var type in new[] { "STRUCTURAL_CHANGE", "MISSING" })
        {
            var json = (await DiffAsync(model)).Json();
            Assert.Equal(["clock"], Labels(json, "flagged_regions"));
            Assert.Equal(type, json.GetProperty("verifications")[0].GetProperty("difference_type").GetString());
        }

        Assert.Equal(["clock"], Labels((await DiffAsync(model, "--skip-verification")).Json(), "ignored_regions"));
        Assert.Equal(3, model.Requests.Count);
    }

    [Fact]
    public async Task Without_a_key_or_with_a_refused_one_it_says_so_once_and_compares_plainly()
    {
        await using var model = await StartAsync(Fails(401, "No."));

        foreach (var run in new[] { await DiffAsync(null), await DiffAsync(model) })
        {
            Assert.Contains("OPENAI_API_KEY", Assert.Single(run.StandardError.Trim().Split('\n')));
            Assert.True(run.Json().GetProperty("has_flagged_differences").GetBoolean());
            Assert.Empty(Labels(run.Json(), "dynamic_regions"));
        }
    }

    private static IEnumerable<string?> Labels(JsonElement json, string list) =>
        json.GetProperty(list).EnumerateArray().Select(region => region.GetProperty("label").GetString());

    private async Task<BufferedCommandResult> DiffAsync(ScriptedModel? model, params string[] flags)
    {
        var diff = Child
            .CloneBench(["diff", _temp["reference.png"], _temp["subject.png"], _temp["diff.png"], .. flags])
            .With("CLONEBENCH_CACHE_DIR", _temp["cache"]);
        return (await (model?.Serve(diff) ?? diff).RunAsync()).Exited(0);
    }
}
