using System.Text;

namespace CloneBench.Agents.Host;

/// <summary>The keys that an agent holds, to be struck from all that we keep.</summary>
internal sealed class KeyRedactor(IEnumerable<string> values)
{
    /// <summary>Anything shorter is a stand-in such as <c>x</c>, and would match ordinary text.</summary>
    private const int MinLength = 8;

    private const int ChunkSize = 1 << 20;

    private static readonly string[] SecretWords = ["KEY", "TOKEN", "SECRET", "PASSWORD"];

    private readonly string[] _values = [.. values.Select(value => value.Trim()).Where(value => value.Length >= MinLength)];

    public static bool LooksSecret(string variable) => variable.ToUpperInvariant().Split('_').Intersect(SecretWords).Any();

    public string Hide(string text) =>
        _values.Aggregate(text, (hidden, value) => hidden.Replace(value, "[key]", StringComparison.Ordinal));

    /// <summary>Overwrites each key with as many stars, so that no file's structure breaks. Says whether there was one.</summary>
    public bool Hide(Span<byte> bytes)
    {
        var found = false;
        foreach (var value in _values.Select(Encoding.UTF8.GetBytes))
        {
            for (var rest = bytes; rest.IndexOf(value) is >= 0 and var at; rest = rest[(at + value.Length)..])
            {
                rest.Slice(at, value.Length).Fill((byte)'*');
                found = true;
            }
        }

        return found;
    }

    /// <summary>
    /// Strikes the keys from files that were changed since a time. A CLI's transcript has whatever its commands printed.
    /// </summary>
    public void Scrub(UntrustedFolder folder, DateTime sinceUtc)
    {
        if (_values.Length == 0)
            return;
        var chunk = new byte[ChunkSize + _values.Max(Encoding.UTF8.GetByteCount)];
        foreach (var entry in folder.Entries(skip: path => Path.GetFileName(path) is "node_modules" or "_cacache"))
        {
            using var file =
                entry.LinkTarget is null && entry.ChangedUtc >= sinceUtc ? folder.Open(entry.Path, writable: true) : null;
            for (long start = 0; start < file?.Length; start += ChunkSize)
            {
                var read = chunk.AsSpan(0, RandomAccess.Read(file.SafeFileHandle, chunk, start));
                if (Hide(read))
                    RandomAccess.Write(file.SafeFileHandle, read, start);
            }
        }
    }
}
