namespace CloneBench.Common;

/// <summary>Makes text from a page, a screenplay or an agent fit into a message.</summary>
internal static class PlainText
{
    /// <summary>The text with no line break or escape code left to act on a terminal.</summary>
    public static string OneLine(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    /// <summary>
    /// The first <paramref name="length"/> characters and an ellipsis, or all of a shorter text. No emoji is cut in half.
    /// </summary>
    public static string Shorten(string text, int length)
    {
        if (text.Length <= length)
            return text;
        var end = char.IsHighSurrogate(text[length - 1]) ? length - 1 : length;
        return text[..end] + "…";
    }

    /// <summary>A path as it must be typed in this system's shell, for a command that a message offers.</summary>
    public static string ShellWord(string path)
    {
        var isWindows = OperatingSystem.IsWindows();
        if (path.All(c => char.IsLetterOrDigit(c) || c is '/' or '.' or '_' or '-' or ':' || (c == '\\' && isWindows)))
            return path;
        return isWindows ? $"\"{path}\"" : $"'{path.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }
}
