using CloneBench.Agents.Snapshots;
using CloneBench.Common;
using CloneBench.Results;

namespace CloneBench.Agents.Verifying;

/// <summary>One project of a snapshot, built and tested.</summary>
internal sealed record ProjectTest(string Folder, OutputTail Log)
{
    /// <summary>One for each recording. Null if it never got that far.</summary>
    public IReadOnlyList<Summary>? Summaries { get; init; }

    /// <summary>Why there are no summaries.</summary>
    public string? Problem { get; init; }

    /// <summary>The command of its own server. Null if its pages were served as files.</summary>
    public string? Server { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public double Score => Summaries?.Average(summary => summary.Score) ?? 0;
}

/// <summary>
/// Finds the clone in a snapshot. It is the project at the top, unless that fails, shows nothing of the site, or is still
/// the starter. Then the projects in sub-folders are tested too, and the best counts.
/// </summary>
internal sealed class CloneSearch(SourceTree tree, SourceTree starter, Func<CloneProject, Task<ProjectTest>> test)
{
    private const int MaxSubFolders = 3;

    /// <summary>Under this score a project shows nothing of the site.</summary>
    private const double BlankScore = 0.05;

    /// <summary>Tools rewrite these without the agent meaning to.</summary>
    private static readonly string[] Incidental = [PackageManifest.LockFileName, ".gitignore"];

    private static readonly string WhatIsLookedFor = FormattableString.Invariant(
        $"an index.html, a package.json with a build or start script or a web .csproj, up to {CloneProject.MaxDepth} folders deep"
    );

    private bool IsStarterUntouched => starter.Files.All(file => Incidental.Contains(file.Path) || tree.Holds(file));

    public async Task<ProjectTest> RunAsync()
    {
        var projects = CloneProject.FindAll(tree);
        if (projects.Count == 0)
            return new ProjectTest("", new OutputTail()) { Problem = $"No clone was found. It needs {WhatIsLookedFor}." };

        var top = projects[0].Folder.Length == 0 ? await test(projects[0]) : null;
        List<ProjectTest> others = [];
        foreach (
            var project in projects
                .Where(project => project.Folder.Length > 0 && IsWorthTesting(project, top))
                .OrderByDescending(HasNewWork)
                .Take(MaxSubFolders)
        )
            others.Add(await test(project));
        return Choose(top, others);
    }

    private bool HasNewWork(CloneProject project) => tree.Files.Any(file => project.Contains(file.Path) && !starter.Holds(file));

    private bool IsWorthTesting(CloneProject project, ProjectTest? top) =>
        top switch
        {
            null => true,
            // Pages below a project that does not build are its templates or its old output, and would hide the failure.
            { Problem: not null } => project.Kind != ProjectKind.Static,
            _ => top.Score < BlankScore || (IsStarterUntouched && HasNewWork(project)),
        };

    private ProjectTest Choose(ProjectTest? top, List<ProjectTest> others)
    {
        if (others.MaxBy(other => other.Score) is { Score: >= BlankScore } best && best.Score > (top?.Score ?? 0))
            return best;
        // A failure is told in preference to a blank page, so that the last snapshot that builds can count.
        if (others.Prepend(top).FirstOrDefault(one => one?.Problem is not null) is { } failed)
            return failed;
        if (top is null)
            return others[0];
        if (top.Score >= BlankScore || !IsStarterUntouched || tree.Files.All(starter.Holds))
            return top;
        return top with
        {
            Warnings =
            [
                .. top.Warnings,
                $"The starter's files are unchanged, and no other clone shows the site. A clone needs {WhatIsLookedFor}.",
            ],
        };
    }
}
