using System.Text.Json;
using CloneBench.Common;
using CloneBench.Recordings;

namespace CloneBench.Integrity;

/// <summary>Tells a clone that installs or bundles a package that the original is made from.</summary>
internal sealed class OriginalPackageCheck(IReadOnlyList<OriginalPackage> packages)
{
    private const int LeastMarks = 3;
    private const int MaxManifestBytes = 64 << 20;

    private static readonly string[] BuildFolders = ["dist", "build", "out"];
    private static readonly string[] PackageLists =
    [
        "dependencies",
        "devDependencies",
        "optionalDependencies",
        "peerDependencies",
        "packages",
    ];

    /// <summary>The files that say what npm installs.</summary>
    public static IReadOnlyList<string> Manifests { get; } = ["package.json", "package-lock.json"];

    public bool HasPackages => packages.Count > 0;

    /// <summary>For a clone that has the very scripts of the original.</summary>
    public Evidence ForOriginalFiles() =>
        new(EvidenceKind.Package, $"The clone is made of the original's own files, which come from {packages[0].Name}.");

    /// <summary>Looks at the project that a served folder is, or was built from.</summary>
    public Evidence? FindInProject(string servedFolder)
    {
        var served = new DirectoryInfo(servedFolder);
        DirectoryInfo[] projects =
            BuildFolders.Contains(served.Name) && served.Parent is { } parent ? [served, parent] : [served];
        var found =
            from project in projects
            from name in Manifests
            let file = new FileInfo(Path.Combine(project.FullName, name))
            where HasPackages && file is { Exists: true, LinkTarget: null, Length: > 0 and <= MaxManifestBytes }
            select FindInManifest(name, Disk.ReadBytes(file.FullName, MaxManifestBytes));
        return found.FirstOrDefault(evidence => evidence is not null);
    }

    /// <param name="path">What to call the file.</param>
    /// <param name="json">The contents of one of the <see cref="Manifests"/>.</param>
    public Evidence? FindInManifest(string path, byte[] json)
    {
        var installed = NamesIn(json, path).ToHashSet();
        return packages.FirstOrDefault(package => installed.Contains(package.Name)) is { } used
            ? new Evidence(EvidenceKind.Package, $"The clone's {path} installs {used.Name}, which the original is made from.")
            : null;
    }

    public Evidence? FindInLoadedFiles(IReadOnlyCollection<LoadedFile> files) =>
        packages
            .Select(package => FindByAddress(package, files) ?? FindByMarks(package, files))
            .FirstOrDefault(evidence => evidence is not null);

    private static Evidence? FindByAddress(OriginalPackage package, IReadOnlyCollection<LoadedFile> files) =>
        files.FirstOrDefault(file => file.Url.Contains($"/node_modules/{package.Name}/", StringComparison.Ordinal)) is { } own
            ? new Evidence(EvidenceKind.Package, $"The clone loads {package.Name}, which the original is made from.")
            {
                Url = own.Url,
            }
            : null;

    private static Evidence? FindByMarks(OriginalPackage package, IReadOnlyCollection<LoadedFile> files)
    {
        static bool Has(LoadedFile file, string mark) => file.Text.Contains(mark, StringComparison.Ordinal);

        var found = package.Marks.Where(mark => files.Any(file => Has(file, mark))).ToList();
        if (found.Count == 0 || found.Count < Math.Min(LeastMarks, package.Marks.Count))
            return null;
        var examples = string.Join(", ", found.Take(LeastMarks).Select(mark => $"\"{mark}\""));
        return new Evidence(
            EvidenceKind.Package,
            $"The clone bundles {package.Name}, which the original is made from: its scripts hold {examples}."
        )
        {
            Url = files.First(file => Has(file, found[0])).Url,
        };
    }

    /// <summary>Each package that a manifest names, also under an alias or as the dependency of another.</summary>
    private static IEnumerable<string> NamesIn(byte[] json, string path)
    {
        foreach (var entry in ListsIn(json, path).SelectMany(list => list.EnumerateObject()))
        {
            // A lock file has keys such as node_modules/a/node_modules/b. The key of the project itself is empty.
            yield return entry.Name.Split("node_modules/")[^1];
            if (entry.Value.ValueKind == JsonValueKind.String && entry.Value.GetString() is ['n', 'p', 'm', ':', _, ..] alias)
                yield return alias.IndexOf('@', 5) is > 0 and var version ? alias[4..version] : alias[4..];
            if (
                entry.Name.Length > 0
                && entry.Value.ValueKind == JsonValueKind.Object
                && entry.Value.TryGetProperty("name", out var name)
            )
                yield return name.ToString();
        }
    }

    private static List<JsonElement> ListsIn(byte[] json, string path)
    {
        try
        {
            var root = JsonElement.Parse(JsonFile.Decode(json, path));
            var lists =
                root.ValueKind == JsonValueKind.Object
                    ? root.EnumerateObject().Where(list => PackageLists.Contains(list.Name))
                    : [];
            return [.. lists.Select(list => list.Value).Where(list => list.ValueKind == JsonValueKind.Object)];
        }
        catch (Exception error) when (error is JsonException or CloneBenchException)
        {
            VerboseLog.Write($"The clone's {path} is not JSON, so npm installs nothing from it.");
            return [];
        }
    }
}
