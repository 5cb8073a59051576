using CloneBench.Browsing;
using CloneBench.Common;

namespace CloneBench.Capture;

/// <summary>Text that can be read in a screenshot.</summary>
internal sealed record VisibleText(string Text, Box Bounds);

/// <summary>Gathers a session's secrets from its requests, its cookie jar and its pages' storage.</summary>
internal sealed class SecretCollector
{
    private readonly BrowserSession _session;
    private readonly SessionSecrets _secrets;

    public SecretCollector(BrowserSession session, SessionSecrets secrets)
    {
        (_session, _secrets) = (session, secrets);
        session.Context.Request += (_, request) =>
        {
            if (request.Url.StartsWith("http", StringComparison.Ordinal))
                secrets.AddFrom(request.Url);
            // "Bearer x" names its scheme first.
            foreach (var (name, value) in request.Headers.Where(header => header.Key is "authorization" or ['x', '-', ..]))
                secrets.AddNamed(name, value.Split(' ')[^1]);
        };
    }

    /// <summary>Gathers what the browser holds now, and gives what the page's fields show.</summary>
    public async Task<IReadOnlyList<VisibleText>> LookAsync()
    {
        foreach (var cookie in await _session.Context.CookiesAsync())
            _secrets.AddCookie(cookie.Name, cookie.Value, cookie.HttpOnly);

        List<VisibleText> fields = [];
        foreach (var (frame, x, y) in await _session.Tab.FramesAsync())
        {
            if (await frame.CallAsync<PrivateValues>("privateValues").UnlessPageIsGone() is not { } values)
                continue;
            values.Named.ForEach(named => _secrets.AddNamed(named.Name, named.Value));
            values.Passwords.ForEach(_secrets.Add);
            fields.AddRange(values.Fields.Select(field => field with { Bounds = field.Bounds.Offset(x, y) }));
        }

        return fields;
    }

    private sealed record NamedValue(string Name, string Value);

    private sealed record PrivateValues(List<NamedValue> Named, List<string> Passwords, List<VisibleText> Fields);
}
