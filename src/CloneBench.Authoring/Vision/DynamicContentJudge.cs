using CloneBench.Authoring.Embedding;
using CloneBench.Authoring.Llm;
using CloneBench.Common;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Authoring.Vision;

/// <summary>
/// The two model stages of <c>clonebench diff</c>: find the reference's dynamic regions, then classify each that differs.
/// </summary>
internal sealed class DynamicContentJudge(ModelClient model, AnswerCache cache)
{
    private const int MaxRegions = 100;
    private const int ClassifiedAtOnce = 4;

    /// <exception cref="CloneBenchException">The model gave no usable list of regions.</exception>
    public async Task<DynamicContent> JudgeAsync(Picture reference, Picture subject, bool verify, CancellationToken cancellation)
    {
        var regions = await FindAsync(reference, cancellation);
        var differing = regions.FindAll(region => Differs(region, reference, subject));
        if (!verify)
            return new(regions, differing, [], []);

        var verdicts = new RegionVerdict[differing.Count];
        await Parallel.ForAsync(
            0,
            differing.Count,
            new ParallelOptions { MaxDegreeOfParallelism = ClassifiedAtOnce, CancellationToken = cancellation },
            async (index, token) => verdicts[index] = await ClassifyAsync(differing[index], reference, subject, token)
        );
        var onlyContent = verdicts.ToLookup(
            verdict => verdict.DifferenceType == RegionVerdict.ContentChange,
            verdict => verdict.Region
        );
        return new(regions, [.. onlyContent[true]], [.. onlyContent[false]], verdicts);
    }

    private static Rect RectOf(DynamicRegion region) => new(region.X, region.Y, region.Width, region.Height);

    // A region that the subject is too small to hold is red already.
    private static bool Differs(DynamicRegion region, Picture reference, Picture subject)
    {
        if (region.Box.Right > subject.Width || region.Box.Bottom > subject.Height)
            return false;
        using Mat expected = new(reference.Pixels, RectOf(region)),
            actual = new(subject.Pixels, RectOf(region));
        return Cv2.Norm(expected, actual, NormTypes.INF) > 0;
    }

    private static DynamicRegion ReadRegion(JsonFields fields, Picture image)
    {
        double Side(string key) => fields.Number(key) ?? throw fields.Error($"a region has no \"{key}\".");

        var box = new Box(Side("x"), Side("y"), Side("width"), Side("height")).Intersect(
            new Box(0, 0, image.Width, image.Height)
        );
        return new(
            (int)box.X,
            (int)box.Y,
            (int)box.Width,
            (int)box.Height,
            fields.Text("label") ?? "",
            fields.Text("type") ?? ""
        );
    }

    private Task<List<DynamicRegion>> FindAsync(Picture reference, CancellationToken cancellation)
    {
        var prompt = AuthoringFiles.Read("regions.prompt.md");
        return cache.GetAsync($"{model.Endpoint}\n{prompt}", [reference.Pixels], async () =>
        {
            var reply = await model.AskForJsonAsync(
                prompt,
                [$"The screenshot is {reference.Width} by {reference.Height} pixels.", ModelClient.Image(reference.Pixels)],
                "regions.schema.json",
                cancellation
            );
            var regions = reply.List("regions", MaxRegions, (region, _) =>
                ReadRegion(new JsonFields(region, reply.Place), reference)
            );
            return regions?.Where(region => region.Box.Area > 0).ToList() ?? throw reply.Error("there are no \"regions\".");
        });
    }

    /// <summary>A region that could not be classified is flagged, so that a failing model hides nothing.</summary>
    private async Task<RegionVerdict> ClassifyAsync(
        DynamicRegion region,
        Picture reference,
        Picture subject,
        CancellationToken cancellation
    )
    {
        var (prompt, about) = (AuthoringFiles.Read("difference.prompt.md"), Json.Format(region));
        using Mat expected = new(reference.Pixels, RectOf(region)),
            actual = new(subject.Pixels, RectOf(region));
        try
        {
            return await cache.GetAsync($"{model.Endpoint}\n{prompt}\n{about}", [expected, actual], async () =>
            {
                var reply = await model.AskForJsonAsync(
                    prompt,
                    [about, ModelClient.Image(expected), ModelClient.Image(actual)],
                    "difference.schema.json",
                    cancellation
                );
                return
                    reply.Text("difference_type")
                        is { } type
                            and (RegionVerdict.ContentChange or RegionVerdict.StructuralChange or RegionVerdict.Missing)
                    ? new RegionVerdict(region, type, reply.Text("reason") ?? "")
                    : throw reply.Error("\"difference_type\" is none of the three.");
            });
        }
        catch (CloneBenchException error)
        {
            return new RegionVerdict(region, RegionVerdict.StructuralChange, $"Not classified: {error.Message}");
        }
    }
}
