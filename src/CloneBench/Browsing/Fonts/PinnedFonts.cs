using System.Collections;
using System.Security;
using CloneBench.Common;

namespace CloneBench.Browsing.Fonts;

/// <summary>
/// A font configuration for one browser on Linux. It names our few font files and includes nothing of the machine's, so that
/// neither another installed font nor the user's own settings can change a pixel.
/// </summary>
internal sealed class PinnedFonts : IDisposable
{
    private static readonly Lazy<Dictionary<FontPackage, IReadOnlyList<string>>> Found = new(() =>
        FontPackage.All.ToDictionary(package => package, package => package.Locate())
    );

    private readonly string _file = Path.Combine(Path.GetTempPath(), $"clonebench-fonts-{Path.GetRandomFileName()}.conf");

    private PinnedFonts() => Disk.WriteText(_file, Configuration([.. Found.Value.Values.SelectMany(files => files)]));

    /// <summary>Whether the user asked for the machine's own fonts, with <c>--system-fonts</c> or its variable.</summary>
    public static bool UserOptedOut => new Settings().Flag("SystemFonts") ?? false;

    /// <summary>What is missing and how to install it, or null if nothing is.</summary>
    public static string? MissingPackagesAdvice =>
        OperatingSystem.IsLinux() && FontPackage.All.Where(package => Found.Value[package].Count == 0).ToList() is [_, ..] missing
            ? "Fonts are missing, so some text will be drawn unlike on other machines. Run: sudo apt-get install "
                + string.Join(' ', missing.Select(package => package.Name))
            : null;

    /// <summary>Null where the system draws text its own way: on Windows and macOS, or without the main fonts.</summary>
    public static PinnedFonts? Create() =>
        OperatingSystem.IsLinux() && Found.Value[FontPackage.Liberation].Count > 0 ? new PinnedFonts() : null;

    /// <summary>This process's variables, changed so that a browser started with them uses this configuration.</summary>
    public Dictionary<string, string> BrowserVariables()
    {
        var variables = Environment
            .GetEnvironmentVariables()
            .Cast<DictionaryEntry>()
            .ToDictionary(variable => (string)variable.Key, variable => (string?)variable.Value ?? "");
        variables.Remove("FONTCONFIG_SYSROOT");
        variables.Remove("FREETYPE_PROPERTIES");
        variables["FONTCONFIG_FILE"] = _file;
        // Otherwise the user's language chooses among the Chinese, Japanese and Korean forms of a character.
        variables["FC_LANG"] = "en";
        return variables;
    }

    public void Dispose() => File.Delete(_file);

    // Naming the files' own folders lets fontconfig use the machine's cache, where a folder of links would be scanned anew.
    private static string Configuration(List<string> files)
    {
        var folders = files
            .Select(Path.GetDirectoryName)
            .Distinct()
            .Select(folder => $"<dir>{SecurityElement.Escape(folder)}</dir>");
        var accepted = files.Select(file => $"<glob>{SecurityElement.Escape(file)}</glob>");
        return EmbeddedFiles
            .Library.Read("fonts.conf")
            .Replace("{{folders}}", string.Concat(folders), StringComparison.Ordinal)
            .Replace("{{files}}", string.Concat(accepted), StringComparison.Ordinal);
    }
}
