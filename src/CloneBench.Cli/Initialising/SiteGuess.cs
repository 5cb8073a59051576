using System.Text.Json;
using System.Text.RegularExpressions;
using CloneBench.Common;

namespace CloneBench.Cli.Initialising;

/// <summary>How a project's site is started and reached, as far as its files tell.</summary>
/// <param name="Kind">What was found, for the user to check.</param>
/// <param name="Url">The address, or a folder to serve. Null if the files do not give it.</param>
/// <param name="Serve">The command that starts it. Null for a folder.</param>
internal sealed partial record SiteGuess(string Kind, string? Url, string? Serve)
{
    private static readonly string[] StaticFolders = [".", "public", "www", "site", "wwwroot", "docs", "dist", "build", "src"];

    private static readonly (string File, SiteGuess Guess)[] KnownByOneFile =
    [
        ("manage.py", new("a Django project", "http://localhost:8000", "python3 manage.py runserver")),
        ("bin/rails", new("a Rails project", "http://localhost:3000", "bin/rails server")),
        ("artisan", new("a Laravel project", "http://localhost:8000", "php artisan serve")),
        ("hugo.toml", new("a Hugo site", "http://localhost:1313", "hugo server")),
        ("mkdocs.yml", new("an MkDocs site", "http://localhost:8000", "mkdocs serve")),
    ];

    /// <summary>A back end comes before a package.json, which in its project usually only builds scripts and styles.</summary>
    public static SiteGuess? Of(string folder) =>
        AspNetProject(folder)
        ?? KnownByOneFile.FirstOrDefault(known => File.Exists(Path.Combine(folder, known.File))).Guess
        ?? NodeProject.Guess(folder)
        ?? StaticSite(folder);

    private static SiteGuess? StaticSite(string folder) =>
        StaticFolders.FirstOrDefault(name => File.Exists(Path.Combine(folder, name, "index.html"))) is { } found
            ? new SiteGuess("a folder of static pages", found, null)
            : null;

    private static SiteGuess? AspNetProject(string folder)
    {
        var search = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 3 };
        // One with pages comes before one that is only an API.
        var project = Directory
            .EnumerateFiles(folder, "*.csproj", search)
            .Where(path => WebSdk().IsMatch(File.ReadAllText(path)))
            .Select(path => Path.GetDirectoryName(path)!)
            .OrderByDescending(path => Directory.Exists(Path.Combine(path, "wwwroot")))
            .ThenBy(path => path.Length)
            .ThenBy(path => path, StringComparer.Ordinal)
            .FirstOrDefault();
        if (project is null)
            return null;

        var relative = Path.GetRelativePath(folder, project).Replace('\\', '/');
        var run = relative == "." ? "dotnet run" : $"dotnet run --project {PlainText.ShellWord(relative)}";
        var kind = relative == "." ? "an ASP.NET Core project" : $"an ASP.NET Core project in {relative}";
        return LaunchProfile(project) is var (name, url)
            ? new SiteGuess(kind, url, $"{run} --launch-profile {PlainText.ShellWord(name)}")
            : new SiteGuess(kind, "http://localhost:5000", run);
    }

    /// <summary>Plain HTTP comes first, because a fresh machine does not trust the development certificate.</summary>
    private static (string Name, string Url)? LaunchProfile(string project)
    {
        var path = Path.Combine(project, "Properties", "launchSettings.json");
        if (!File.Exists(path) || JsonFile.Load(path).Take("profiles") is not { ValueKind: JsonValueKind.Object } profiles)
            return null;

        List<(string Name, string Url, bool HasHttps)> found = [];
        foreach (var profile in profiles.EnumerateObject())
        {
            var fields = new JsonFields(profile.Value, $"{path}, profile {profile.Name}");
            if (fields.Text("commandName") != "Project" || fields.Text("applicationUrl") is not { } urls)
                continue;
            foreach (var url in urls.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
                found.Add((profile.Name, AnyHost().Replace(url, "localhost"), urls.Contains("https:", StringComparison.Ordinal)));
        }

        var best = found
            .OrderBy(entry => entry.HasHttps)
            .ThenBy(entry => entry.Url.StartsWith("https:", StringComparison.Ordinal));
        return best.ToList() is [var first, ..] ? (first.Name, first.Url) : null;
    }

    [GeneratedRegex(@"Sdk=""Microsoft\.NET\.Sdk\.(Web|BlazorWebAssembly)""")]
    private static partial Regex WebSdk();

    [GeneratedRegex(@"(?<=://)(\*|\+|0\.0\.0\.0)")]
    private static partial Regex AnyHost();
}
