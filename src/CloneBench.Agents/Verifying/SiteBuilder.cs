using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.Snapshots;
using CloneBench.Agents.TrialData;
using CloneBench.Common;

namespace CloneBench.Agents.Verifying;

/// <summary>The folder to serve, relative to the snapshot, or else why there is none.</summary>
internal sealed record BuildOutcome(string? Site, string? Problem = null);

/// <summary>Builds a snapshot from its source alone, with no key and no network.</summary>
internal sealed class SiteBuilder(Trial trial, Sandbox sandbox, PackageInstaller packages)
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(5);
    private static readonly string[] OutputFolders = ["dist", "build", "out"];

    public async Task<BuildOutcome> BuildAsync(SourceTree tree, string folder, OutputTail log, CancellationToken cancellation)
    {
        tree.WriteTo(folder);
        var files = new UntrustedFolder(folder);
        files.MakeFolder("recordings");
        await sandbox.HandOverAsync(folder, cancellation);
        if (!CloneProject.HasBuild(tree.Find("package.json")))
            return HasPage(files, ".")
                ? new(".")
                : new(null, "There is neither an index.html nor a package.json with a build script.");

        var installed = await packages.InstallAsync(tree, log, cancellation);
        if (!installed.Succeeded)
            return new(null, "npm install failed.");
        var job = new SandboxJob(
            trial.JobName("build"),
            ["sh", "-c", BuiltInFiles.Text("agents/shared/scripts/build.sh"), "sh", installed.PathIn(sandbox)],
            [new(folder, "/workspace", Writable: true), trial.Folder.RecordingsMount, .. installed.Mounts],
            Limit
        )
        {
            Variables = new Dictionary<string, string>(PackageInstaller.NpmVariables) { ["NO_COLOR"] = "1" },
        };
        var exitCode = await sandbox.RunAsync(job, log.Add, log.Add, cancellation);

        // The build may have put a link where the recordings are mounted next.
        files.MakeFolder("recordings");
        return exitCode switch
        {
            null => new(null, $"npm run build took more than {Durations.Show(Limit)}."),
            not 0 => new(null, "npm run build failed."),
            _ when OutputFolders.FirstOrDefault(output => HasPage(files, output)) is { } site => new(site),
            _ => new(null, "npm run build made no dist/index.html."),
        };
    }

    private static bool HasPage(UntrustedFolder files, string folder)
    {
        using var page = files.Open($"{folder}/index.html");
        return page is not null;
    }
}
