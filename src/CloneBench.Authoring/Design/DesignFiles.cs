using System.Text;
using CloneBench.Authoring.Design.Measuring;
using CloneBench.Authoring.Design.Output;
using CloneBench.Common;
using CloneBench.Recordings;

namespace CloneBench.Authoring.Design;

/// <summary>Writes DESIGN.md, tokens.json, tokens.css and preview.html.</summary>
internal static class DesignFiles
{
    private const int MaxBytes = 64 << 20;

    /// <summary>Measures recordings of one site and writes the files into a folder. It needs no browser.</summary>
    /// <returns>The files' paths.</returns>
    public static IReadOnlyList<string> Write(
        IReadOnlyList<Recording> recordings,
        string folder,
        CancellationToken cancellation
    ) => Write(RecordedDesign.Measure(recordings, cancellation: cancellation), folder);

    /// <exception cref="CloneBenchException">
    /// Writing would lose something of the user's. No file has then been touched.
    /// </exception>
    public static IReadOnlyList<string> Write(DesignSystem design, string folder)
    {
        (string, byte[]) Whole(string name, string text)
        {
            var path = Path.Combine(folder, name);
            return
                !Path.Exists(path)
                || Disk.ReadBytes(path, MaxBytes) is var old
                    && (old.Length == 0 || old.AsSpan().IndexOf(Encoding.UTF8.GetBytes(GeneratedFile.Stamp)) >= 0)
                ? (path, Encoding.UTF8.GetBytes(text))
                : throw new CloneBenchException(
                    $"{path} was not written by clonebench design, and would be lost. Move it, or choose another folder."
                );
        }

        var document = Path.Combine(folder, "DESIGN.md");
        (string Path, byte[] Bytes)[] files =
        [
            (document, MarkedSections.Update(document, DesignDocument.Sections(design))),
            Whole("tokens.json", TokensJson.Write(design)),
            Whole("tokens.css", TokensCss.Write(design)),
            Whole("preview.html", PreviewPage.Write(design)),
        ];
        foreach (var (path, bytes) in files)
            Disk.WriteBytes(path, bytes);
        return [.. files.Select(file => file.Path)];
    }
}
