using System.Text.Json;
using CloneBench.Common;
using CloneBench.Results;

namespace CloneBench.Reports;

/// <summary>Reads a report folder back.</summary>
internal static class StoredReport
{
    private const int MaxBytes = 256 << 20;

    /// <summary>Null if the folder is no report of ours. Cloning Bench's have no <c>format_version</c>.</summary>
    /// <exception cref="CloneBenchException">The summary is damaged, or of a newer format.</exception>
    public static Summary? ReadSummary(string folder)
    {
        var path = Path.Combine(folder, Summary.FileName);
        if (!File.Exists(path))
            return null;
        try
        {
            var root = JsonElement.Parse(JsonFile.Decode(Disk.ReadBytes(path, MaxBytes), path));
            if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("format_version", out var version))
                return null;
            FormatVersions.RequireKnown(path, version.Deserialize<int>(), Summary.CurrentFormatVersion);
            return root.Deserialize<Summary>(Json.Compact);
        }
        catch (JsonException error)
        {
            throw new CloneBenchException($"{path} is not a report's summary: {error.Message}", error);
        }
    }

    /// <exception cref="CloneBenchException">The log is missing or damaged.</exception>
    public static ExecutionLog ReadLog(string folder)
    {
        var path = Path.Combine(folder, ExecutionLog.FileName);
        try
        {
            var log = JsonSerializer.Deserialize<ExecutionLog>(
                JsonFile.Decode(Disk.ReadBytes(path, MaxBytes), path),
                Json.Compact
            );
            return log is { Steps: not null } ? log : throw new JsonException("It has no steps.");
        }
        catch (JsonException error)
        {
            throw new CloneBenchException($"{path} is not a report's log: {error.Message}", error);
        }
    }
}
