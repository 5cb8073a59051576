namespace CloneBench.Agents.Snapshots;

/// <summary>In the order of preference for a folder that could be more than one.</summary>
internal enum ProjectKind
{
    Dotnet,
    Npm,
    Static,
}

/// <summary>A place in a snapshot that may hold the clone.</summary>
/// <param name="Kind">How it is built.</param>
/// <param name="File">The path of its .csproj, package.json or index.html.</param>
internal sealed record CloneProject(ProjectKind Kind, string File)
{
    public const int MaxDepth = 3;

    /// <summary>Empty for the top of the workspace.</summary>
    public string Folder => SourceTree.FolderOf(File);

    /// <summary>
    /// One for each folder that has any, the shallowest first. What lies inside a sub-folder's project is part of it.
    /// </summary>
    public static IReadOnlyList<CloneProject> FindAll(SourceTree tree)
    {
        var found = tree
            .Files.Where(file => DepthOf(file.Path) <= MaxDepth && !file.Path.Split('/').Any(name => name.StartsWith('.')))
            .Select(file => KindOf(file, tree) is { } kind ? new CloneProject(kind, file.Path) : null)
            .OfType<CloneProject>()
            .OrderBy(project => (DepthOf(project.File), project.Kind))
            .DistinctBy(project => project.Folder)
            .ToList();
        return found.FindAll(project =>
            !found.Exists(outer => outer.Folder.Length > 0 && outer != project && outer.Contains(project.File))
        );
    }

    public bool Contains(string path) => Folder.Length == 0 || path.StartsWith(Folder + "/", StringComparison.Ordinal);

    /// <summary>The path in the snapshot of something in this project.</summary>
    public string PathOf(string relative) => Path.Join(Folder, relative);

    private static int DepthOf(string path) => path.Count(c => c == '/');

    private static ProjectKind? KindOf(SourceFile file, SourceTree tree) =>
        Path.GetFileName(file.Path) switch
        {
            "index.html" => ProjectKind.Static,
            PackageManifest.FileName when IsRunnable(tree.Below(SourceTree.FolderOf(file.Path))) => ProjectKind.Npm,
            var name when name.EndsWith(".csproj", StringComparison.Ordinal) && DotnetProjectFile.Parse(file.Bytes).IsSite =>
                ProjectKind.Dotnet,
            _ => null,
        };

    private static bool IsRunnable(SourceTree project) =>
        PackageManifest.Of(project) is { } manifest && (manifest.HasBuild || NodeServer.Of(project) is not null);
}
