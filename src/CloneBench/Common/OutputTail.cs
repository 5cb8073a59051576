namespace CloneBench.Common;

/// <summary>The last lines that a process printed, from any thread, in bounded memory.</summary>
internal sealed class OutputTail(int maxLines = 200, int maxLineLength = 1000)
{
    private readonly Queue<string> _lines = new();

    /// <summary>The end of it on one line, for a message.</summary>
    public string Gist =>
        Last(4) is { Length: > 0 } text ? PlainText.Shorten(text.ReplaceLineEndings(" "), 700) : "It printed nothing.";

    /// <summary>How many lines came before those that are kept.</summary>
    public long Dropped { get; private set; }

    public void Add(string line)
    {
        lock (_lines)
        {
            _lines.Enqueue(PlainText.Shorten(line, maxLineLength));
            if (_lines.Count > maxLines && _lines.TryDequeue(out _))
                Dropped++;
        }
    }

    /// <summary>The last lines that are not blank.</summary>
    public string Last(int count)
    {
        lock (_lines)
            return string.Join('\n', _lines.Where(line => !string.IsNullOrWhiteSpace(line)).TakeLast(count));
    }

    public override string ToString()
    {
        lock (_lines)
            return string.Join('\n', _lines);
    }
}
