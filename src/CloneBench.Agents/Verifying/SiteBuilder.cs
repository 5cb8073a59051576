using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.Snapshots;
using CloneBench.Agents.TrialData;
using CloneBench.Common;

namespace CloneBench.Agents.Verifying;

/// <summary>What a build gave. With both a server and pages, the pages are for when the server does not start.</summary>
internal sealed record BuildOutcome
{
    /// <summary>A folder of pages, relative to the snapshot.</summary>
    public string? Pages { get; init; }

    public ServerCommand? Server { get; init; }

    /// <summary>Why it gave neither.</summary>
    public string? Problem { get; init; }
}

/// <summary>Builds one project of a snapshot from its source alone, with no key and no network.</summary>
/// <param name="trial">Whose snapshot it is.</param>
/// <param name="sandbox">Where the build runs.</param>
/// <param name="npm">Installs the npm packages.</param>
/// <param name="folder">A new folder for the snapshot's files.</param>
/// <param name="log">Gets what the tools print.</param>
internal sealed class SiteBuilder(Trial trial, Sandbox sandbox, PackageInstaller npm, UntrustedFolder folder, OutputTail log)
{
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(5);

    /// <summary>Where Vite, Create React App, Next.js, Nuxt and Eleventy put their pages.</summary>
    private static readonly string[] OutputFolders = ["dist", "build", "out", ".output/public", "_site"];

    /// <summary>Keep the tools quiet, and from trying to call home.</summary>
    public static IReadOnlyDictionary<string, string> Variables =>
        new Dictionary<string, string>(PackageInstaller.NpmVariables.Concat(DotnetPublish.Variables))
        {
            ["NO_COLOR"] = "1",
            ["NEXT_TELEMETRY_DISABLED"] = "1",
        };

    public async Task<BuildOutcome> BuildAsync(SourceTree tree, CloneProject project, CancellationToken cancellation)
    {
        tree.WriteTo(folder.Root);
        folder.MakeFolder("recordings");
        await sandbox.HandOverAsync(folder.Root, cancellation);
        return project.Kind switch
        {
            ProjectKind.Npm => await BuildNpmAsync(tree, project, cancellation),
            ProjectKind.Dotnet => await BuildDotnetAsync(tree, project, cancellation),
            _ when HasPage(project.Folder) => new() { Pages = project.Folder },
            _ => new() { Problem = "index.html is a link that leads out of the workspace or nowhere." },
        };
    }

    private async Task<BuildOutcome> BuildNpmAsync(SourceTree tree, CloneProject project, CancellationToken cancellation)
    {
        var source = tree.Below(project.Folder);
        var hasBuild = PackageManifest.Of(source)!.HasBuild;
        var server = NodeServer.Of(source);
        if (!hasBuild && server is not { IsOwnProgram: true } && HasPage(project.Folder))
            return new() { Pages = project.Folder };
        if (
            await RunAsync(tree, project, "npm run build", hasBuild ? ["npm", "run", "build"] : ["true"], [], cancellation) is
            { } problem
        )
            return new() { Problem = problem };

        var pages = FindPages(project, hasBuild);
        if (server is not null && (server.IsOwnProgram || pages is null))
            return new()
            {
                Server = new ServerCommand(string.Join(' ', server.Command), server.Command, project.Folder),
                Pages = pages,
            };
        return pages is null
            ? new() { Problem = "npm run build made no dist/index.html, and there is no start script." }
            : new() { Pages = pages };
    }

    private async Task<BuildOutcome> BuildDotnetAsync(SourceTree tree, CloneProject project, CancellationToken cancellation)
    {
        if (await new NuGetInstaller(trial, sandbox).InstallAsync(tree, project.File, log, cancellation) is not { } packages)
            return new() { Problem = "dotnet restore failed." };
        var publish = new DotnetPublish(sandbox, project, DotnetProjectFile.Parse(tree.Find(project.File) ?? []));
        var problem = await RunAsync(tree, project, "dotnet publish", publish.Command(packages), [packages], cancellation);
        return problem is null ? publish.Outcome : new() { Problem = problem };
    }

    /// <summary>
    /// Puts the npm packages in place and runs a command in the project's folder. Returns the problem, if there is one.
    /// </summary>
    private async Task<string?> RunAsync(
        SourceTree tree,
        CloneProject project,
        string name,
        string[] command,
        Mount[] mounts,
        CancellationToken cancellation
    )
    {
        if (await npm.InstallProjectAsync(tree, project.Folder, log, cancellation) is not { } modules)
            return "npm install failed.";
        var copies = modules
            .Select((module, index) => (Mount: new Mount(module.Installed, $"/opt/packages/{index}"), module.Destination))
            .ToList();
        var job = new SandboxJob(
            trial.JobName("build"),
            [
                "sh",
                "-c",
                BuiltInFiles.Text("agents/shared/scripts/build.sh"),
                "sh",
                .. copies.SelectMany(copy => (string[])[sandbox.PathOf(copy.Mount), $"./{copy.Destination}"]),
                "--",
                $"./{project.Folder}",
                .. command,
            ],
            [
                new(folder.Root, "/workspace", Writable: true),
                trial.Folder.RecordingsMount,
                .. copies.Select(copy => copy.Mount),
                .. mounts,
            ],
            Limit
        )
        {
            Variables = Variables,
        };
        var exitCode = await sandbox.RunAsync(job, log.Add, log.Add, cancellation);

        // The build may have put a link where the recordings are mounted next.
        folder.MakeFolder("recordings");
        return exitCode switch
        {
            0 => null,
            null => $"{name} took more than {Durations.Show(Limit)}.",
            _ => $"{name} failed.",
        };
    }

    private string? FindPages(CloneProject project, bool hasBuild)
    {
        if (!hasBuild)
            return HasPage(project.Folder) ? project.Folder : null;
        // Angular writes dist/NAME/browser.
        var angular = folder
            .Entries(project.PathOf("dist"))
            .Select(entry => entry.Path)
            .Where(path => path.EndsWith("/browser/index.html", StringComparison.Ordinal));
        return OutputFolders.Select(project.PathOf).Concat(angular.Select(SourceTree.FolderOf)).FirstOrDefault(HasPage);
    }

    private bool HasPage(string relative)
    {
        using var page = folder.Open(Path.Join(relative, "index.html"));
        return page is not null;
    }
}
