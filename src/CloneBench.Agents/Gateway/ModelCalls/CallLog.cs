using System.Text;
using System.Text.Json;
using CloneBench.Agents.Transcripts;
using CloneBench.Common;

namespace CloneBench.Agents.Gateway.ModelCalls;

/// <summary>One answered call of a model. It has no tokens if the reply did not state them.</summary>
internal sealed record CountedCall(DateTimeOffset Time, string? Model, Tokens? Tokens);

/// <summary>The calls that passed a trial's gateway, kept in a file that the agent cannot reach.</summary>
internal sealed class CallLog
{
    private readonly string _path;
    private readonly List<CountedCall> _calls = [];

    /// <param name="path">The file.</param>
    /// <param name="resume">Whether to take up what an earlier run of the trial has counted.</param>
    public CallLog(string path, bool resume)
    {
        _path = path;
        if (!resume || !File.Exists(path))
            return;
        // A killed run may have left half a line.
        var lines = File.ReadLines(path).Select(line => LooseJson.Parse(Encoding.UTF8.GetBytes(line)));
        _calls.AddRange(lines.Where(line => line.IsObject()).Select(line => line.Deserialize<CountedCall>(Json.Compact)!));
        if (!File.ReadAllText(path).EndsWith('\n'))
            Append("");
    }

    public int Count
    {
        get
        {
            lock (_calls)
                return _calls.Count;
        }
    }

    /// <summary>What the provider said when it last turned the key down. The next answered call clears it.</summary>
    public string? KeyRefusal { get; set; }

    public void Add(CountedCall call)
    {
        lock (_calls)
        {
            Append(JsonSerializer.Serialize(call, Json.Compact));
            _calls.Add(call);
            KeyRefusal = null;
        }
    }

    public IReadOnlyList<CountedCall> ToList()
    {
        lock (_calls)
            return [.. _calls];
    }

    private void Append(string line) => Disk.Change(_path, () => File.AppendAllText(_path, line + "\n"));
}
