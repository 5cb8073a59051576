namespace CloneBench.Tests.Support;

/// <summary>Tells which files of a folder were written, added or removed after this was made.</summary>
internal sealed class FileStamps(string folder)
{
    private readonly HashSet<(string Name, DateTime Written)> _before = Read(folder);

    public List<string> Touched()
    {
        var differing = Read(folder);
        differing.SymmetricExceptWith(_before);
        return [.. differing.Select(file => file.Name).Distinct().Order(StringComparer.Ordinal)];
    }

    private static HashSet<(string Name, DateTime Written)> Read(string folder) =>
        [
            .. Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Select(path => (Path.GetRelativePath(folder, path), File.GetLastWriteTimeUtc(path))),
        ];
}
