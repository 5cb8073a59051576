using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using CloneBench.Common;

namespace CloneBench.Capture;

/// <summary>The passwords, cookies and tokens seen so far, and their removal from text. Any thread may add to it.</summary>
internal sealed partial class SessionSecrets
{
    public const string StandIn = "REDACTED";

    /// <summary>Anything shorter turns up all over a page by chance.</summary>
    private const int MinLength = 4;

    private const int MinTokenLength = 8;

    /// <summary>Snapshots cut long text, so this much of a secret's start counts as the secret.</summary>
    private const int TellingStart = 16;

    private const string Names = "token|secret|passw|api[_-]?key|csrf|xsrf|session|signature|credential|jwt|auth(?!or(?!iz))";

    private readonly Lock _lock = new();
    private readonly HashSet<string> _typed = [];
    private string[] _spellings = [];

    /// <summary>Grows whenever <see cref="Remove"/> would remove more.</summary>
    public int Count => _spellings.Length;

    /// <summary>Set once a password could be read on the screen.</summary>
    public bool PasswordWasShown { get; private set; }

    public void Add(string secret)
    {
        if (secret.Length < MinLength || StandIn.Contains(secret, StringComparison.Ordinal))
            return;
        var inHtml = secret.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");
        string[] spellings =
        [
            secret,
            Uri.UnescapeDataString(secret),
            Uri.EscapeDataString(secret),
            WebUtility.UrlEncode(secret),
            WebUtility.HtmlEncode(secret),
            inHtml,
            inHtml.Replace("\"", "&quot;"),
            JsonSerializer.Serialize(secret, Json.Compact)[1..^1],
            secret.Replace("/", "\\/"),
            Convert.ToBase64String(Encoding.UTF8.GetBytes(secret)).TrimEnd('='),
        ];
        lock (_lock)
            _spellings = [.. _spellings.Union(spellings).OrderByDescending(spelling => spelling.Length)];
    }

    /// <summary>
    /// Notes what a password field held for a moment. It becomes a secret only if an action turns out to type it.
    /// </summary>
    public void NoteTyped(string text, bool wasShown)
    {
        PasswordWasShown |= wasShown;
        lock (_lock)
            _typed.Add(text);
    }

    public bool IsPassword(string value)
    {
        lock (_lock)
            return _typed.Contains(value);
    }

    public void AddCookie(string name, string value, bool httpOnly)
    {
        // A server may quote a cookie, and escape it more than once.
        var plain = Uri.UnescapeDataString(Uri.UnescapeDataString(value)).Trim('"');
        // A word such as "comfortable" is a preference.
        if (
            value.Length >= MinTokenLength
            && !IsPlace(plain)
            && (httpOnly || value.Length >= TellingStart || value.Any(char.IsDigit))
        )
            Add(value);
        AddNamed(name, Uri.UnescapeDataString(value));
    }

    /// <summary>Takes a stored value or a header if its name or its shape is a token's. It looks into JSON.</summary>
    public void AddNamed(string name, string value)
    {
        if (value is ['{' or '[' or '"', ..] && TryParse(value) is { } json)
            AddNamed(name, json);
        else if (Uri.UnescapeDataString(value) is var plain && IsPlace(plain))
            AddFrom(plain);
        else if (
            TokenShape().IsMatch(value)
            || (SecretName().IsMatch(name) && value.Length >= MinTokenLength && !value.Contains(' ', StringComparison.Ordinal))
        )
            Add(value);
    }

    /// <summary>Takes what HTML, a script or an address itself calls a token.</summary>
    public void AddFrom(string text)
    {
        foreach (var value in Labelled().Matches(text).Select(match => match.Groups["value"].Value).Distinct())
        {
            if (!IsPlace(Uri.UnescapeDataString(value)))
                Add(value);
        }
    }

    public string Remove(string text) => _spellings.Aggregate(text, Without);

    /// <summary>Whether the text holds a secret that is too long to be there by chance.</summary>
    public bool ShowIn(string text) =>
        _spellings.Any(secret => secret.Length >= MinTokenLength && text.Contains(StartOf(secret), StringComparison.Ordinal));

    public bool ShowIn(ReadOnlySpan<byte> bytes)
    {
        foreach (var secret in _spellings)
        {
            if (secret.Length >= MinTokenLength && bytes.IndexOf(Encoding.UTF8.GetBytes(StartOf(secret))) >= 0)
                return true;
        }

        return false;
    }

    /// <summary>Whether a value is a page's path or address, such as where to go after logging in.</summary>
    private static bool IsPlace(string value) => Place().IsMatch(value) && !Base64Token().IsMatch(value);

    private static string StartOf(string secret) => secret[..Math.Min(secret.Length, TellingStart)];

    private static string Without(string text, string secret)
    {
        var (kept, from, start) = (new StringBuilder(), 0, StartOf(secret));
        for (
            int at;
            (at = text.IndexOf(start, from, StringComparison.Ordinal)) >= 0;
            from = at + text.AsSpan(at).CommonPrefixLength(secret)
        )
        {
            // Two tokens may start alike, and each must go whole.
            var length = text.AsSpan(at).CommonPrefixLength(secret);
            var isAnother = length < secret.Length && at + length < text.Length && char.IsAsciiLetterOrDigit(text[at + length]);
            kept.Append(text, from, at - from).Append(isAnother ? text.AsSpan(at, length) : StandIn);
        }

        return from == 0 ? text : kept.Append(text, from, text.Length - from).ToString();
    }

    private static JsonElement? TryParse(string text)
    {
        try
        {
            var json = JsonElement.Parse(text);
            // Half a surrogate pair parses, and would only throw when its string is read.
            _ = JsonSerializer.SerializeToUtf8Bytes(json);
            return json;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private void AddNamed(string name, JsonElement json)
    {
        if (json.ValueKind == JsonValueKind.String)
            AddNamed(name, json.GetString()!);
        foreach (var item in json.ValueKind == JsonValueKind.Array ? json.EnumerateArray().ToList() : [])
            AddNamed(name, item);
        foreach (var property in json.ValueKind == JsonValueKind.Object ? json.EnumerateObject().ToList() : [])
            AddNamed(property.Name, property.Value);
    }

    [GeneratedRegex(Names, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SecretName();

    // An address, a path from the root, or a path of several words.
    [GeneratedRegex(@"^(https?://|\.{0,2}/|[a-z][a-z_-]*(/[a-z0-9_.-]+)+/?($|[?#]))")]
    private static partial Regex Place();

    // One in 64 of these starts with a slash. Unlike a path, it changes between small letters, capitals and digits all the time.
    [GeneratedRegex(@"^(?=(.*?([a-z][A-Z0-9]|[0-9][A-Za-z])){4})(?=.*[A-Z]{2})[A-Za-z0-9+/]{16,}={0,2}$")]
    private static partial Regex Base64Token();

    // A long run of letters and digits that no word, date or file name has.
    [GeneratedRegex(@"^(?=.*[0-9])(?=.*[A-Za-z])[A-Za-z0-9+=_-]{32,}$")]
    private static partial Regex TokenShape();

    // A named value (with a digit, which tells it from code), a JSON Web Token, or the password in an address.
    [GeneratedRegex(
        $$"""(?:{{Names}})[\w-]{0,20}(?:\\?["']|&quot;)?\s?[:=]\s?(?:\\?["']|&quot;)?(?:Bearer )?"""
            + @"(?<value>(?=[\w.~+/%-]{0,40}[0-9])[\w+%-][\w.~+/%=-]{11,})"
            + @"|(?<value>eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*)|://[^\s/:@""']{1,64}:(?<value>[^\s/@""']{1,128})@",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Labelled();
}
