using CloneBench.Authoring.Recorder;
using CloneBench.Imaging;

namespace CloneBench.Authoring.Approving;

/// <summary>Approves what a failed <c>VisualAssert</c> saw.</summary>
internal static class ImageApproval
{
    public static Approval Plan(string report, string referencePath)
    {
        var path = BuildOutput.SourceOf(referencePath);
        var seen = Path.Combine(report, "subject.png");
        if (!path.EndsWith(".png", StringComparison.OrdinalIgnoreCase))
            throw new CloneBenchException($"Only a PNG can be approved, and the reference is {path}. Convert {seen} yourself.");

        var approval = new Approval();
        if (ShowTheSame(path, seen))
        {
            approval.Lines.Add($"{path} is approved already.");
            return approval;
        }

        if (File.Exists(path) && !ShowTheSame(path, Path.Combine(report, "recording.png")))
            throw new CloneBenchException($"{path} has changed since this report was made. Run the test again.");

        using var subject = Picture.Load(seen);
        approval.Write(path, ReferenceImage.Encode(subject.Pixels));
        approval.Lines.Add($"Approved {path}");
        return approval;
    }

    private static bool ShowTheSame(string onePath, string otherPath)
    {
        if (!File.Exists(onePath) || !File.Exists(otherPath))
            return false;
        using Picture one = Picture.Load(onePath),
            other = Picture.Load(otherPath);
        return ReferenceImage.HaveSamePixels(one, other);
    }
}
