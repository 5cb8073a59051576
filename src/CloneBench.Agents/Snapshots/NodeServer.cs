using System.Text.RegularExpressions;

namespace CloneBench.Agents.Snapshots;

/// <summary>How an npm project's server is started.</summary>
/// <param name="Command">Run in the project's folder.</param>
/// <param name="IsOwnProgram">
/// Whether it runs the project's own code. A tool such as <c>vite</c> or <c>react-scripts start</c> is started only
/// where there are no pages to serve.
/// </param>
internal sealed partial record NodeServer(IReadOnlyList<string> Command, bool IsOwnProgram)
{
    private static readonly string[] ScriptNames = ["start", "serve", "preview", "dev"];

    /// <summary>Null if nothing says how.</summary>
    public static NodeServer? Of(SourceTree project)
    {
        if (PackageManifest.Of(project) is not { } manifest)
            return null;
        if (manifest.Script("start") is { } start)
            return new(["npm", "start"], RunsNode().IsMatch(start));

        // Beside a build, only "start" says that the site needs more than its built pages.
        if (ScriptNames.FirstOrDefault(name => manifest.Script(name) is not null) is { } script)
            return new(["npm", "run", script], !manifest.HasBuild && RunsNode().IsMatch(manifest.Script(script)!));
        if (project.Find("server.js") is not null)
            return new(["node", "server.js"], !manifest.HasBuild);
        return manifest.Main is { } main && project.Find(main) is not null
            ? new(["node", $"./{main}"], IsOwnProgram: false)
            : null;
    }

    [GeneratedRegex(@"(^|[\s""'])(node|nodemon|tsx|ts-node)\s")]
    private static partial Regex RunsNode();
}
