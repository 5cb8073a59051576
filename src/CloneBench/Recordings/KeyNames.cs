using System.Text.RegularExpressions;
using CloneBench.Common;

namespace CloneBench.Recordings;

/// <summary>Turns keys as people write them (<c>ctrl+k</c>, <c>Esc</c>) into the names the browser knows.</summary>
internal static partial class KeyNames
{
    private static readonly string[] Named =
    [
        "Enter",
        "Escape",
        "Tab",
        "Space",
        "Backspace",
        "Delete",
        "Insert",
        "Home",
        "End",
        "PageUp",
        "PageDown",
        "ArrowUp",
        "ArrowDown",
        "ArrowLeft",
        "ArrowRight",
        "ControlOrMeta",
        "CapsLock",
        "ContextMenu",
        "Backquote",
        "Minus",
        "Equal",
        "Backslash",
        "Slash",
        "Comma",
        "Period",
        "Semicolon",
        "Quote",
        "BracketLeft",
        "BracketRight",
        "NumpadEnter",
        .. new[] { "Shift", "Control", "Alt", "Meta" }.SelectMany(key => new[] { key, key + "Left", key + "Right" }),
        .. Enumerable.Range(1, 12).Select(n => $"F{n}"),
        .. Enumerable.Range(0, 10).SelectMany(n => new[] { $"Digit{n}", $"Numpad{n}" }),
        .. Enumerable.Range('A', 26).Select(letter => $"Key{(char)letter}"),
    ];

    private static readonly Dictionary<string, string> ByFolded = new(Named.ToDictionary(Spelling.Fold))
    {
        ["ctrl"] = "Control",
        ["cmd"] = "Meta",
        ["command"] = "Meta",
        ["option"] = "Alt",
        ["esc"] = "Escape",
        ["return"] = "Enter",
        ["del"] = "Delete",
        ["spacebar"] = "Space",
        ["up"] = "ArrowUp",
        ["down"] = "ArrowDown",
        ["left"] = "ArrowLeft",
        ["right"] = "ArrowRight",
    };

    /// <summary>The browser's spelling of a key or a combination, or null if any part of it is unknown.</summary>
    public static string? Normalise(string combination)
    {
        var keys = Split(combination).Select(Single).ToList();
        return keys.Contains(null) ? null : string.Join('+', keys);
    }

    /// <summary>Why <see cref="Normalise"/> refused a combination, with the way out.</summary>
    public static string Complaint(string combination)
    {
        var key = Split(combination).First(key => Single(key) is null);
        var advice = Spelling.Closest(key, Named) is { } closest
            ? $"Did you mean \"{closest}\"?"
            : "Name one key, such as \"Enter\", \"a\" or \"Control+k\". To type text, use \"fill\".";
        return $"unknown key \"{key}\". {advice}";
    }

    /// <summary>The keys of a combination.</summary>
    public static string[] Split(string combination) => Joint().Split(combination);

    private static string? Single(string key) =>
        key switch
        {
            " " => "Space",
            [> ' ' and <= '~'] => key,
            _ => ByFolded.GetValueOrDefault(Spelling.Fold(key)),
        };

    // A plus between two keys, not the plus key itself.
    [GeneratedRegex(@"(?<=[^+\s])\s*\+\s*(?=\S)")]
    private static partial Regex Joint();
}
