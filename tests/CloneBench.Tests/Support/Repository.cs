using System.Runtime.CompilerServices;
using System.Text.Json;

namespace CloneBench.Tests.Support;

/// <summary>Files of the checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>Debug or Release: the tests' own, which is also that of the programs they start.</summary>
    public static string Configuration { get; } = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name;

    /// <summary>Where restore put the packages that the tests were built with.</summary>
    public static string NuGetCache =>
        JsonElement
            .Parse(File.ReadAllBytes(PathOf("tests/CloneBench.Tests/obj/project.assets.json")))
            .GetProperty("project")
            .GetProperty("restore")
            .GetProperty("packagesPath")
            .GetString()!;

    public static string PathOf(string relative) => Path.GetFullPath(Path.Combine(Root, relative));

    /// <summary>The product's C# files.</summary>
    public static IEnumerable<string> SourceFiles() =>
        Directory
            .EnumerateFiles(PathOf("src"), "*.cs", SearchOption.AllDirectories)
            .Where(file => !file.Split(Path.DirectorySeparatorChar).Contains("obj"));

    /// <summary>The folder of a package listed in tests/npm/package.json.</summary>
    public static string NpmPackage(string name)
    {
        var folder = PathOf($"tests/npm/node_modules/{name}");
        return Directory.Exists(folder)
            ? folder
            : throw new InvalidOperationException($"{folder} is missing. ./build.sh test installs it.");
    }

    /// <summary>Child processes inherit this, so no browser under test reaches past loopback or finds a model key.</summary>
    [ModuleInitializer]
    internal static void IsolateFromTheCallersSettings()
    {
        string[] prefixes = ["CLONEBENCH_", "OPENAI_", "GEMINI_", "SITE_TEST_", "GITHUB_STEP_SUMMARY"];
        foreach (string name in Environment.GetEnvironmentVariables().Keys)
        {
            if (prefixes.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal)))
                Environment.SetEnvironmentVariable(name, null);
        }

        Environment.SetEnvironmentVariable("CLONEBENCH_LOOPBACK_ONLY", "1");
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "CloneBench.sln")))
            folder = folder.Parent;
        return folder?.FullName ?? throw new InvalidOperationException("The tests must run inside the checkout.");
    }
}
