using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Serving;

namespace CloneBench.Running;

/// <summary>
/// Makes sense of settings and relative paths inside <c>dotnet test</c>, which runs tests in the build output folder and
/// not where the user typed the command.
/// </summary>
internal sealed class ProjectPaths
{
    private readonly string _outputFolder;

    /// <param name="outputFolder">The folder of the test assembly.</param>
    /// <param name="parameters">The test run's parameters, where the test framework shows them.</param>
    public ProjectPaths(string outputFolder, IReadOnlyDictionary<string, SettingValue>? parameters = null)
    {
        _outputFolder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(outputFolder));
        // Not from the output folder: the build of a web project copies its JSON files there.
        var settings = ProjectFile.ReadNearest(ProjectFolder);
        Settings = parameters is null ? settings : settings with { Parameters = parameters };
    }

    public Settings Settings { get; }

    /// <summary>The folder of the test project.</summary>
    public string ProjectFolder => Holding("*.*proj") ?? _outputFolder;

    private static string? ShellFolder =>
        Environment.GetEnvironmentVariable("PWD") is { } shell && Directory.Exists(shell) ? shell : null;

    private IEnumerable<string> Ancestors
    {
        get
        {
            for (var folder = _outputFolder; folder is not null; folder = Path.GetDirectoryName(folder))
                yield return folder;
        }
    }

    /// <summary>The folder of clonebench.json, or else of the solution, or else of the project.</summary>
    private string Root => Settings.ProjectFolder ?? Holding("*.sln", "*.slnx") ?? ProjectFolder;

    public static ProjectPaths OfThisProgram() => new(AppContext.BaseDirectory);

    /// <summary>The path as seen from the nearest folder above the test assembly that has it. Null if none has.</summary>
    /// <param name="path">What the user gave.</param>
    /// <param name="tryFirst">A folder to look in before those.</param>
    public string? Find(string path, string? tryFirst = null) =>
        (tryFirst is null ? Ancestors : Ancestors.Prepend(tryFirst))
            .Select(folder => Path.GetFullPath(path.Replace('\\', '/'), folder))
            .FirstOrDefault(Path.Exists);

    /// <summary>
    /// Where a file that does not exist yet belongs: in its folder if there is one, or else under the test project.
    /// </summary>
    public string PlaceForNewFile(string path)
    {
        var relative = path.Replace('\\', '/');
        var candidates = Ancestors
            .SkipWhile(folder => folder != ProjectFolder)
            .Select(folder => Path.GetFullPath(relative, folder))
            .ToList();
        return candidates.Find(candidate => Directory.Exists(Path.GetDirectoryName(candidate))) ?? candidates[0];
    }

    /// <summary>The sentence that says where <see cref="Find"/> looked. Empty for a full path.</summary>
    public string WhereWeLooked(string path) =>
        Path.IsPathRooted(path) ? "" : $" It was looked for in {_outputFolder} and in each folder above it.";

    /// <summary>The recordings at <paramref name="path"/>, or else those that the settings name.</summary>
    /// <exception cref="CloneBenchException">There are none.</exception>
    public IReadOnlyList<RecordingLocation> FindRecordings(string? path = null, string? tryFirst = null)
    {
        if (path is null)
            (path, tryFirst) = (Settings.Text("Recordings") ?? "recordings", TypedIn("Recordings"));
        var found = Find(path, tryFirst)
            ?? throw new CloneBenchException($"No recordings: {path} does not exist.{WhereWeLooked(path)}");
        return ZippedRecordings.FindAll(found);
    }

    /// <summary>A suite for the clone at <paramref name="url"/>, or else the one that the settings name.</summary>
    public TestSuite Suite(string? url = null, TestOptions? own = null, string? tryFirst = null)
    {
        if (url is null)
            (url, tryFirst) = (Settings.Text("Url") ?? throw NoUrl(), TypedIn("Url"));
        var site = Find(url, tryFirst) ?? RequireAddress(url);
        return new TestSuite(site, Options(own)) { Serve = Settings.ReadServeCommand(site, TypedIn("Serve") ?? Root) };
    }

    /// <summary>The settings' options under <paramref name="own"/>, with full paths.</summary>
    public TestOptions Options(TestOptions? own = null)
    {
        var options = Settings.ReadTestOptions(own);
        var reportStart = own?.OwnReportDirectory is null ? TypedIn("ReportDir") : null;
        var stateStart = own?.StorageState is null ? TypedIn("StorageState") : Environment.CurrentDirectory;
        return options with
        {
            ReportDirectory = Path.GetFullPath(options.ReportDirectory, reportStart ?? Root),
            StorageState = options.StorageState is { } state ? Find(state, stateStart) ?? state : null,
        };
    }

    private static CloneBenchException NoUrl() =>
        new(
            $"There is no clone to test. Set {Settings.VariableFor("Url")} to its address or folder, "
                + "such as http://localhost:5173, or run: clonebench init"
        );

    private string RequireAddress(string url) =>
        url.Contains("://", StringComparison.Ordinal) || Site.ParseUrl(url.Trim()) is not null
            ? url
            : throw new CloneBenchException(
                $"\"{url}\" is neither an http or https address nor a folder that exists.{WhereWeLooked(url)}"
            );

    /// <summary>The shell's folder if a variable gives the setting, because that is where the user typed it.</summary>
    private string? TypedIn(string setting) => Settings.Find(setting)?.Source == SettingSource.Variable ? ShellFolder : null;

    private string? Holding(params string[] patterns) =>
        Ancestors.FirstOrDefault(folder =>
            patterns.Any(pattern => Directory.EnumerateFiles(folder, pattern, new EnumerationOptions()).Any())
        );
}
