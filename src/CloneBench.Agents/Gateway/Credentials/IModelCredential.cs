using System.Net.Http.Headers;

namespace CloneBench.Agents.Gateway.Credentials;

/// <summary>What proves to a provider who is calling. It stays outside the sandbox.</summary>
internal interface IModelCredential
{
    /// <exception cref="LoginException">It can no longer be had.</exception>
    Task AddToAsync(OutgoingCall call, CancellationToken cancellation);
}

/// <summary>A request on its way to the provider.</summary>
/// <param name="Message">It still has the agent's stand-in.</param>
/// <param name="Body">The bytes of its content.</param>
/// <param name="Network">For a credential that must first fetch a token.</param>
internal sealed record OutgoingCall(HttpRequestMessage Message, byte[] Body, HttpMessageHandler Network)
{
    /// <summary>Replaces the stand-in, in whichever header the agent's program put it.</summary>
    public void Authorize(string scheme, string value)
    {
        foreach (var name in (string[])["x-api-key", "api-key", "x-goog-api-key"])
            Message.Headers.Remove(name);
        Message.Headers.Authorization = new AuthenticationHeaderValue(scheme, value);
    }
}

/// <summary>A log-in has expired or was revoked. The message says how to renew it.</summary>
internal sealed class LoginException(string message, Exception? cause = null) : Exception(message, cause);
