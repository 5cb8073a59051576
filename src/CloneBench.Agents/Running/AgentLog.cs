using CloneBench.Agents.Host;

namespace CloneBench.Agents.Running;

/// <summary>
/// All that an agent prints, without its keys. A full log becomes <c>agent.log.1</c>, in place of the one before.
/// </summary>
internal sealed class AgentLog(string path, KeyRedactor secrets)
{
    private const long MaxBytes = 64 << 20;

    private readonly Lock _lock = new();

    /// <summary>Appends the line, and returns it as it may be shown.</summary>
    public string Add(string line)
    {
        var safe = secrets.Hide(line);
        lock (_lock)
        {
            try
            {
                if (new FileInfo(path) is { Exists: true, Length: > MaxBytes })
                    File.Move(path, path + ".1", overwrite: true);
                File.AppendAllText(path, safe + "\n");
            }
            catch (IOException)
            {
                // On a full disk the pipe must still be read. The next write of the result reports it.
            }
        }

        return safe;
    }
}
