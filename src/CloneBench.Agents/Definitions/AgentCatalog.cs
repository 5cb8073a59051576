using CloneBench.Agents.Host;
using CloneBench.Common;

namespace CloneBench.Agents.Definitions;

/// <summary>Finds what <c>--agent</c> names.</summary>
internal static class AgentCatalog
{
    private const string FileName = "agent.json";

    public static IReadOnlyList<string> BuiltInNames { get; } =
    [.. BuiltInFiles.Below("agents").Where(path => Path.GetFileName(path) == FileName).Select(path => path.Split('/')[0])];

    /// <summary>A file, a folder with an agent.json, a name under <c>./agents</c>, or else a built-in agent.</summary>
    public static AgentDefinition Find(string nameOrPath)
    {
        var given = nameOrPath.Replace('\\', '/');
        string[] places = [given, $"{given}/{FileName}", $"agents/{given}/{FileName}", $"agents/{given}.json"];
        // A program in this folder that has the agent's name is not its file.
        if (places.Skip(BuiltInNames.Contains(given) ? 1 : 0).FirstOrDefault(File.Exists) is { } path)
        {
            var folder = Path.GetFileName(path) == FileName ? Path.GetDirectoryName(Path.GetFullPath(path)) : null;
            return AgentReader.Read(
                JsonFile.Load(path),
                folder is null ? Path.GetFileNameWithoutExtension(path) : Path.GetFileName(folder),
                folder
            );
        }

        if (BuiltInNames.FirstOrDefault(name => name.Equals(given, StringComparison.OrdinalIgnoreCase)) is { } name)
            return AgentReader.Read(
                JsonFile.Parse(BuiltInFiles.Text($"agents/{name}/{FileName}"), $"agents/{name}/{FileName}"),
                name
            );
        throw new CloneBenchException(
            given.Contains('/') || given.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
                ? $"{nameOrPath} is neither an agent file nor a folder with an {FileName}."
                : $"Unknown agent \"{nameOrPath}\". {Spelling.Advice(given, BuiltInNames)} Or give the path of an agent file."
        );
    }
}
