namespace CloneBench.Authoring.Approving;

/// <summary>
/// A test project may copy its references into <c>bin</c>. Approving must change the files that they are copied from.
/// </summary>
internal static class BuildOutput
{
    /// <summary>The project's own file or folder for a copy under its <c>bin</c>. Any other path is returned as it is.</summary>
    public static string SourceOf(string path)
    {
        var parts = Path.GetFullPath(path).Split(Path.DirectorySeparatorChar);
        var bin = Array.LastIndexOf(parts, "bin");
        var project = string.Join(Path.DirectorySeparatorChar, parts.Take(Math.Max(bin, 0)));
        if (!Directory.Exists(project) || !Directory.EnumerateFiles(project, "*.*proj").Any())
            return path;

        // Between bin and the copy lie the configuration, the framework and perhaps a runtime.
        var candidates = Enumerable.Range(bin + 2, 3).Where(start => start < parts.Length);
        return candidates.Select(start => Path.Combine([project, .. parts[start..]])).FirstOrDefault(Path.Exists) ?? path;
    }
}
