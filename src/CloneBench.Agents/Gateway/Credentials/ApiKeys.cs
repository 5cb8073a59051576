using System.Text.RegularExpressions;

namespace CloneBench.Agents.Gateway.Credentials;

/// <summary>Puts each real key where the agent's program put its stand-in.</summary>
internal sealed partial class ApiKeys(IReadOnlyDictionary<string, string> keysByStandIn) : IModelCredential
{
    public Task AddToAsync(OutgoingCall call, CancellationToken cancellation)
    {
        // Only where a key belongs: a provider quotes other headers in its errors.
        var headers = call.Message.Headers;
        foreach (var (name, values) in headers.NonValidated.Where(header => KeyName().IsMatch(header.Key)).ToList())
        {
            var value = Swap(values.ToString(), key => key);
            headers.Remove(name);
            headers.TryAddWithoutValidation(name, value);
        }

        var address = call.Message.RequestUri!;
        var parameters = address
            .Query.Split('&')
            .Select(parameter => KeyName().IsMatch(parameter.Split('=')[0]) ? Swap(parameter, Uri.EscapeDataString) : parameter);
        call.Message.RequestUri = new Uri(address.GetLeftPart(UriPartial.Path) + string.Join('&', parameters));
        return Task.CompletedTask;
    }

    [GeneratedRegex("auth|key|token|secret", RegexOptions.IgnoreCase)]
    private static partial Regex KeyName();

    private string Swap(string text, Func<string, string> escape) =>
        keysByStandIn.Aggregate(text, (swapped, key) => swapped.Replace(key.Key, escape(key.Value), StringComparison.Ordinal));
}
