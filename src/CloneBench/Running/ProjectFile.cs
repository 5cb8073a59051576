using System.Globalization;
using System.Text.Json.Nodes;
using CloneBench.Common;
using CloneBench.Serving;

namespace CloneBench.Running;

/// <summary>clonebench.json: a project's settings, with paths that start at the file's folder.</summary>
internal static class ProjectFile
{
    public const string FileName = "clonebench.json";

    /// <summary>The settings, with those of the nearest file in or above <paramref name="folder"/> if there is one.</summary>
    public static Settings ReadNearest(string folder)
    {
        for (var current = Path.GetFullPath(folder); current is not null; current = Path.GetDirectoryName(current))
        {
            if (File.Exists(Path.Combine(current, FileName)))
                return Read(Path.Combine(current, FileName));

            // The file names a command to run, so one that lies outside the repository is not ours to obey.
            if (Path.Exists(Path.Combine(current, ".git")))
                break;
        }

        return new Settings();
    }

    /// <summary>The JSON schema, with which an editor completes and checks the file.</summary>
    public static JsonObject Schema()
    {
        var properties = new JsonObject { ["$schema"] = new JsonObject { ["type"] = "string" } };
        foreach (var setting in TestSettings.All)
        {
            var property = setting.Kind switch
            {
                SettingKind.Switch => new JsonObject { ["type"] = "boolean" },
                SettingKind.Score => new JsonObject
                {
                    ["type"] = new JsonArray("number", "null"),
                    ["minimum"] = 0,
                    ["maximum"] = 1,
                },
                _ => new JsonObject { ["type"] = "string" },
            };
            property["description"] = setting.Description;
            properties[setting.Key] = property;
        }

        return new JsonObject
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = FileName,
            ["type"] = "object",
            ["additionalProperties"] = false,
            ["properties"] = properties,
        };
    }

    private static Settings Read(string path)
    {
        var file = JsonFile.Load(path);
        var folder = Path.GetDirectoryName(path)!;
        file.Take("$schema");

        Dictionary<string, SettingValue> values = [];
        foreach (var setting in TestSettings.All)
        {
            if (ReadValue(file, setting, folder) is { } text)
                values[setting.Name] = new SettingValue(text, SettingSource.ProjectFile, $"{path}: \"{setting.Key}\"");
        }

        file.RejectOthers();
        return new Settings { FileValues = values, ProjectFolder = folder };
    }

    private static string? ReadValue(JsonFields file, SettingDefinition setting, string folder)
    {
        if (setting.Kind == SettingKind.Switch)
            return file.Flag(setting.Key)?.ToString();
        if (setting.Kind == SettingKind.Score)
            return file.Number(setting.Key, 0, 1)?.ToString(CultureInfo.InvariantCulture);
        if (file.Text(setting.Key)?.Trim() is not { Length: > 0 } text)
            return null;
        if (text.Contains('\0', StringComparison.Ordinal))
            throw file.Error($"\"{setting.Key}\" holds a null character.");

        var asPath = Path.GetFullPath(text.Replace('\\', '/'), folder);
        var isAddress =
            !Path.Exists(asPath) && (text.Contains("://", StringComparison.Ordinal) || Site.ParseUrl(text) is not null);
        return setting.Kind switch
        {
            SettingKind.File or SettingKind.Folder => asPath,
            SettingKind.UrlOrFolder when !isAddress => asPath,
            _ => text,
        };
    }
}
