using System.Text.Json;
using System.Text.RegularExpressions;
using CloneBench.Common;

namespace CloneBench.Cli.Initialising;

/// <summary>Reads from package.json how a project's development server starts, and on which port.</summary>
internal static partial class NodeProject
{
    private static readonly string[] ScriptNames = ["dev", "start", "serve", "develop", "docs:dev"];

    private static readonly (string LockFile, string Manager)[] Managers =
    [
        ("pnpm-lock.yaml", "pnpm"),
        ("yarn.lock", "yarn"),
        ("bun.lock", "bun"),
        ("bun.lockb", "bun"),
    ];

    /// <summary>The program that a script runs, its usual port, and how its configuration file's name begins.</summary>
    private static readonly (string Program, int Port, string? Configuration)[] Servers =
    [
        ("next", 3000, null),
        ("nuxt", 3000, "nuxt.config"),
        ("nuxi", 3000, "nuxt.config"),
        ("astro", 4321, "astro.config"),
        ("ng", 4200, "angular"),
        ("react-router", 5173, "vite.config"),
        ("react-scripts", 3000, null),
        ("vitepress", 5173, null),
        ("vite", 5173, "vite.config"),
        ("vue-cli-service", 8080, "vue.config"),
        ("gatsby", 8000, null),
        ("docusaurus", 3000, null),
        ("eleventy", 8080, null),
        ("parcel", 1234, null),
        ("webpack-dev-server", 8080, "webpack.config"),
        ("webpack", 8080, "webpack.config"),
        ("http-server", 8080, null),
        ("live-server", 8080, null),
        ("serve", 3000, null),
    ];

    public static SiteGuess? Guess(string folder)
    {
        var path = Path.Combine(folder, "package.json");
        if (!File.Exists(path) || JsonFile.Load(path).Take("scripts") is not { ValueKind: JsonValueKind.Object } scripts)
            return null;
        if (ScriptNames.FirstOrDefault(name => scripts.TryGetProperty(name, out _)) is not { } script)
            return null;

        var line = scripts.GetProperty(script).ToString();
        var words = line.Split(' ', '"', '\'', '/');
        var server = Servers.FirstOrDefault(known => words.Contains(known.Program));
        var port = PortIn(line, PortInCommand())
            ?? ConfiguredPort(folder, server.Configuration)
            ?? (server.Program is null ? null : $"{server.Port}");
        var manager = Managers.FirstOrDefault(known => File.Exists(Path.Combine(folder, known.LockFile))).Manager ?? "npm";
        return new SiteGuess(
            $"a package.json whose script \"{script}\" runs: {line}",
            port is null ? null : $"http://localhost:{port}",
            $"{manager} run {script}"
        );
    }

    private static string? ConfiguredPort(string folder, string? configuration) =>
        configuration is null
            ? null
            : Directory
                .EnumerateFiles(folder, $"{configuration}.*")
                .Select(file => PortIn(File.ReadAllText(file), PortInConfiguration()))
                .FirstOrDefault(port => port is not null);

    private static string? PortIn(string text, Regex pattern) =>
        pattern.Match(text) is { Success: true } match ? match.Groups["port"].Value : null;

    [GeneratedRegex(@"(?:^|\s)(?:--port[= ]|-[pl] |PORT=)(?<port>[0-9]{2,5})\b")]
    private static partial Regex PortInCommand();

    // The port of the development server, and not that of "preview" or of a nested "hmr" or "proxy".
    [GeneratedRegex(
        """\b(?:server|devServer|options)"?\s*:\s*\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*?\bport"?\s*:\s*(?<port>[0-9]{2,5})\b"""
    )]
    private static partial Regex PortInConfiguration();
}
