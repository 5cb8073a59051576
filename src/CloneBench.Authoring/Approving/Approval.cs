using CloneBench.Common;

namespace CloneBench.Authoring.Approving;

/// <summary>What approving a report would change. Nothing is written until all of it has been read and checked.</summary>
internal sealed class Approval
{
    private readonly List<(string Path, byte[]? Bytes)> _changes = [];

    /// <summary>A line for each reference that is replaced, and for what the user should know about it.</summary>
    public List<string> Lines { get; } = [];

    /// <summary>A line for each assertion that is left as it is, with the reason.</summary>
    public List<string> HeldBack { get; } = [];

    /// <summary>A file that holds these bytes already is left alone.</summary>
    public void Write(string path, byte[] bytes)
    {
        if (!File.Exists(path) || !Disk.ReadBytes(path, int.MaxValue).AsSpan().SequenceEqual(bytes))
            _changes.Add((path, bytes));
    }

    public void Delete(string path)
    {
        if (File.Exists(path))
            _changes.Add((path, null));
    }

    public void Apply()
    {
        foreach (var (path, bytes) in _changes)
        {
            if (bytes is null)
                Disk.Change(path, () => File.Delete(path));
            else
                Disk.WriteBytes(path, bytes);
        }
    }
}
