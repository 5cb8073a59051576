using System.Text.Json.Nodes;
using CloneBench.Common;
using CloneBench.Running;

namespace CloneBench.Cli.Initialising;

/// <summary>Writes the files of <c>init</c> into a project's folder, and says what it wrote.</summary>
internal sealed class ProjectScaffold(string folder)
{
    private const string SchemaFileName = "clonebench.schema.json";
    private const string WorkflowPath = ".github/workflows/visual-test.yml";

    private static readonly EmbeddedFiles Templates = new(typeof(ProjectScaffold).Assembly);

    public bool HasSettings => File.Exists(PathOf(ProjectFile.FileName));

    public bool HasTestProject => File.Exists(PathOf(TestProjectPath));

    public bool HasWorkflow => File.Exists(PathOf(WorkflowPath));

    /// <summary>
    /// A project in this folder compiles the C# files of every folder below it, except those that start with a dot.
    /// </summary>
    private string TestProjectPath =>
        Directory.EnumerateFiles(folder, "*.csproj").Any() ? ".visual-tests/Visual.csproj" : "tests/Visual/Visual.csproj";

    public void WriteSettings(string url, string? serve, string recordings, double? minScore)
    {
        var settings = new JsonObject { ["$schema"] = $"./{SchemaFileName}", ["url"] = url };
        if (serve is not null)
            settings["serve"] = serve;
        settings["recordings"] = recordings;
        // Null is the default. Writing 0.85 would count as the user's own minimum, which lets wrong words pass.
        settings["min_score"] = minScore;
        settings["min_ssim"] = null;
        settings["strict"] = false;
        Write(ProjectFile.FileName, Json.Format(settings) + "\n");
        IgnoreReportsInGit();
    }

    /// <summary>It is ours and not the user's, so every <c>init</c> brings it up to date.</summary>
    public void WriteSchema() => Json.Save(PathOf(SchemaFileName), ProjectFile.Schema());

    public void WriteTestProject()
    {
        var version = typeof(ProjectScaffold).Assembly.GetName().Version!.ToString(3);
        Write(TestProjectPath, Templates.Read("Visual.csproj.txt").Replace("{version}", version, StringComparison.Ordinal));
        Terminal.Result(
            $"  Run `dotnet test` in {Path.GetDirectoryName(TestProjectPath)}. It needs CloneBench's packages as a NuGet source."
        );
    }

    public void WriteWorkflow()
    {
        Write(WorkflowPath, Templates.Read("visual-test.yml"));
        Terminal.Result("  It needs the repository variables CLONEBENCH_REPOSITORY (owner/name) and CLONEBENCH_REF (a commit).");
    }

    private string PathOf(string relative) => Path.Combine(folder, relative);

    private void Write(string relative, string text)
    {
        Disk.WriteText(PathOf(relative), text);
        Terminal.Result($"Wrote {relative}");
    }

    private void IgnoreReportsInGit()
    {
        var path = PathOf(".gitignore");
        if (!File.Exists(path) && !Path.Exists(PathOf(".git")))
            return;
        var text = File.Exists(path) ? File.ReadAllText(path) : "";
        // A folder of that name that is there already may be the user's own work.
        if (text.Split('\n').Any(line => line.Trim().Trim('/') == "reports") || Directory.Exists(PathOf("reports")))
            return;
        Disk.Change(path, () => File.AppendAllText(path, (text is "" or [.., '\n'] ? "" : "\n") + "/reports/\n"));
        Terminal.Result("Added /reports/ to .gitignore");
    }
}
