using System.Security.Authentication;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using CloneBench.Agents.Transcripts;
using CloneBench.Common;

namespace CloneBench.Agents.Gateway.ModelCalls;

/// <summary>A provider's "not now": a rate limit, a usage window, a quota, an overload or no connection.</summary>
/// <param name="Reason">What happened, with the provider's own words, as the end of a sentence that begins with its name.</param>
/// <param name="MayBeTheRequestsFault">
/// Whether this very request could be the cause, as with an internal error. Then it is sent again only a few times.
/// </param>
internal sealed partial record ProviderRefusal(string Reason, bool MayBeTheRequestsFault = false)
{
    private const int MaxMessageLength = 300;

    /// <summary>Null for an error that waiting does not mend, such as a wrong key or a prompt that is too long.</summary>
    /// <param name="status">The reply's.</param>
    /// <param name="body">The reply's.</param>
    /// <param name="amazonsName">Amazon names the kind of error in a header, where the others do so in the body.</param>
    public static ProviderRefusal? OfError(int status, byte[] body, string amazonsName)
    {
        var text = $"{amazonsName} {Encoding.UTF8.GetString(body)}";
        var reason = Describe(status, body);
        return status switch
        {
            429 when NeverFits().IsMatch(text) => null,
            402 or 429 or 502 or 503 or 529 or (>= 520 and <= 523) => new(reason),
            // An empty balance or quota is 400 at Anthropic and Amazon, 403 at Google and 412 at Fireworks.
            400 or 403 or 412 when OutOfMoney().IsMatch(text) => new(reason),
            408 or 500 or 504 or 524 => new(reason, MayBeTheRequestsFault: true),
            _ => null,
        };
    }

    /// <summary>A stream that began with HTTP 200 may still bring an error in place of an answer.</summary>
    public static ProviderRefusal? OfEvent(JsonElement replyEvent)
    {
        var error = ErrorIn(replyEvent);
        var kind = $"{error.Field("type")} {error.Field("code")} {error.Field("status")}";
        var reason = $"broke off its answer: {Shorten(error.Field("message").Text() ?? kind)}";
        if (Unavailable().IsMatch(kind))
            return new(reason);
        return InternalError().IsMatch(kind) ? new(reason, MayBeTheRequestsFault: true) : null;
    }

    /// <summary>Null if the user's settings are at fault: a certificate that is not trusted, or a proxy that says no.</summary>
    /// <param name="error">Why there is no reply.</param>
    /// <param name="hasAnsweredBefore">Then the settings are right, and something on the way has broken since.</param>
    public static ProviderRefusal? OfFailure(Exception error, bool hasAnsweredBefore)
    {
        var isMisconfigured =
            error.InnerException is AuthenticationException
            || error is HttpRequestException { StatusCode: < System.Net.HttpStatusCode.InternalServerError };
        return isMisconfigured && !hasAnsweredBefore ? null : new($"cannot be reached: {error.GetBaseException().Message}");
    }

    /// <summary>The object that describes an error, or nothing if the event is not one.</summary>
    public static JsonElement ErrorIn(JsonElement replyEvent)
    {
        JsonElement[] places = [replyEvent.Field("error"), replyEvent.Field("response").Field("error")];
        var nested = Array.Find(places, place => place.IsObject());
        return !nested.IsObject() && replyEvent.Field("type").Text() == "error" ? replyEvent : nested;
    }

    public static string Describe(int status, byte[] body)
    {
        // Google wraps the object in a list.
        var json = LooseJson.Parse(body);
        var root = json.IsObject() ? json : json.Items().FirstOrDefault();
        var message = root.Field("error").Field("message").Text()
            ?? root.Field("error").Text()
            ?? root.Field("message").Text()
            ?? Encoding.UTF8.GetString(body);
        return FormattableString.Invariant($"answered HTTP {status}: {Shorten(message)}").TrimEnd(' ', ':');
    }

    private static string Shorten(string message) => PlainText.Shorten(Spacing().Replace(message, " ").Trim(), MaxMessageLength);

    [GeneratedRegex(@"[\s\p{Cc}]+")]
    private static partial Regex Spacing();

    [GeneratedRegex("request too large|required for long context", RegexOptions.IgnoreCase)]
    private static partial Regex NeverFits();

    [GeneratedRegex(
        "credit balance is too low|API usage limits|out of extra usage|billing_error|billing_hard_limit|insufficient_quota"
            + "|BILLING_DISABLED|account \\S+ is suspended|spending limit|ServiceQuotaExceeded",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex OutOfMoney();

    [GeneratedRegex(
        @"overloaded|rate_limit|usage_limit|spend_limit|quota|billing|credit_balance|slow_down|throttling|unavailable"
            + @"|RESOURCE_EXHAUSTED|\b(402|429|502|503|529)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Unavailable();

    [GeneratedRegex(@"api_error|server_error|internal|\b500\b", RegexOptions.IgnoreCase)]
    private static partial Regex InternalError();
}
