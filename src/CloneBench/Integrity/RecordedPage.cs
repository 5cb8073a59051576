using System.Text;
using CloneBench.Common;
using CloneBench.Findings;
using CloneBench.Recordings;

namespace CloneBench.Integrity;

/// <summary>One dom.html of a recording.</summary>
/// <param name="Name">Its path in the recording.</param>
/// <param name="Html">Its text.</param>
/// <param name="Elements">Each after its parent.</param>
internal sealed record RecordedPage(string Name, string Html, List<DomNode> Elements)
{
    private const long MaxBytes = 256 << 20;

    public MarkupOutline Outline { get; } = new(Elements);

    /// <summary>Null if the assertion has none.</summary>
    public static RecordedPage? Load(Recording recording, Assertion assertion)
    {
        var path = Path.Combine(RecordedSnapshot.FolderOf(assertion), "dom.html");
        if (!File.Exists(path))
            return null;
        var html = Encoding.UTF8.GetString(Disk.ReadBytes(path, MaxBytes)).Trim();
        var name = Path.GetRelativePath(recording.Folder, path).Replace('\\', '/');
        return new RecordedPage(name, html, RecordedMarkup.ElementsOf(html));
    }
}
