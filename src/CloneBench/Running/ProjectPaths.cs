using CloneBench.Common;

namespace CloneBench.Running;

/// <summary>
/// Makes sense of relative paths inside <c>dotnet test</c>, which runs tests in the build output folder and not where
/// the user typed the command.
/// </summary>
/// <param name="outputFolder">The folder of the test assembly.</param>
internal sealed class ProjectPaths(string outputFolder)
{
    private IEnumerable<string> Ancestors
    {
        get
        {
            for (var folder = Path.GetFullPath(outputFolder); folder is not null; folder = Path.GetDirectoryName(folder))
                yield return folder;
        }
    }

    /// <summary>The folder of the solution, or else of the project.</summary>
    private string Root => Holding("*.sln", "*.slnx") ?? Holding("*.*proj") ?? outputFolder;

    private static string? ShellFolder =>
        Environment.GetEnvironmentVariable("PWD") is { } shell && Directory.Exists(shell) ? shell : null;

    /// <summary>The path as seen from the nearest folder above the test assembly that has it. Null if none has.</summary>
    /// <param name="path">What the user gave.</param>
    /// <param name="typedInShell">Whether it came from a variable, and so should be tried from the shell's folder first.</param>
    public string? Find(string path, bool typedInShell = false) =>
        (typedInShell && ShellFolder is { } shell ? Ancestors.Prepend(shell) : Ancestors)
            .Select(folder => Path.GetFullPath(path.Replace('\\', '/'), folder))
            .FirstOrDefault(Path.Exists);

    /// <summary>The recordings' folder. If it does not exist, the place where it was most likely meant to be.</summary>
    public string Recordings(Settings settings) =>
        Existing(settings, "Recordings") ?? Find("recordings") ?? Path.Combine(Root, "recordings");

    /// <summary>The clone's address, or its folder.</summary>
    public string Url(Settings settings) =>
        Existing(settings, "Url")
        ?? throw new CloneBenchException(
            $"There is no clone to test. Set {Settings.VariableFor("Url")} to its address or folder, "
                + "such as http://localhost:5173."
        );

    public TestOptions Options(Settings settings) =>
        Rooted(
            settings.ReadTestOptions() with
            {
                StorageState = Existing(settings, "StorageState"),
            },
            Settings.IsSetByVariable("ReportDir") ? ShellFolder : null
        );

    /// <summary>Puts a relative report folder under <paramref name="start"/>, or else beside the solution.</summary>
    public TestOptions Rooted(TestOptions options, string? start = null) =>
        options with
        {
            ReportDirectory = Path.GetFullPath(options.ReportDirectory, start ?? Root),
        };

    private string? Existing(Settings settings, string name) =>
        settings.Text(name) is { } text ? Find(text, Settings.IsSetByVariable(name)) ?? text : null;

    private string? Holding(params string[] patterns) =>
        Ancestors.FirstOrDefault(folder =>
            patterns.Any(pattern => Directory.EnumerateFiles(folder, pattern, new EnumerationOptions()).Any())
        );
}
