using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace CloneBench.Agents.Gateway.Credentials;

/// <summary>
/// Signs calls to Amazon Bedrock with AWS keys, by Signature Version 4. The AWS SDK offers its signer only to its own clients.
/// </summary>
internal sealed class AwsSignature(string accessKeyId, string secretKey, string? sessionToken, string region) : IModelCredential
{
    private const string Algorithm = "AWS4-HMAC-SHA256";

    public Task AddToAsync(OutgoingCall call, CancellationToken cancellation)
    {
        var (message, address) = (call.Message, call.Message.RequestUri!);
        var time = DateTime.UtcNow.ToString("yyyyMMdd'T'HHmmss'Z'", CultureInfo.InvariantCulture);
        var signed = new SortedDictionary<string, string>(StringComparer.Ordinal)
        {
            ["host"] = address.Authority,
            ["x-amz-date"] = time,
        };
        if (sessionToken is not null)
            signed["x-amz-security-token"] = sessionToken;
        foreach (var (name, value) in signed)
        {
            message.Headers.Remove(name);
            message.Headers.TryAddWithoutValidation(name, value);
        }

        var signedNames = string.Join(';', signed.Keys);
        string[] canonicalRequest =
        [
            message.Method.Method,
            // The path is already escaped, and AWS wants it escaped once more.
            string.Join('/', address.AbsolutePath.Split('/').Select(Uri.EscapeDataString)),
            CanonicalQuery(address),
            string.Concat(signed.Select(header => $"{header.Key}:{header.Value}\n")),
            signedNames,
            Hash(call.Body),
        ];
        string[] scopeParts = [time[..8], region, "bedrock", "aws4_request"];
        var scope = string.Join('/', scopeParts);
        var textToSign = string.Join(
            '\n',
            Algorithm,
            time,
            scope,
            Hash(Encoding.UTF8.GetBytes(string.Join('\n', canonicalRequest)))
        );
        var signingKey = scopeParts.Aggregate(Encoding.UTF8.GetBytes($"AWS4{secretKey}"), Sign);
        var signature = Convert.ToHexStringLower(Sign(signingKey, textToSign));

        call.Authorize(Algorithm, $"Credential={accessKeyId}/{scope}, SignedHeaders={signedNames}, Signature={signature}");
        return Task.CompletedTask;
    }

    private static string CanonicalQuery(Uri address)
    {
        static string Escape(string? text) => Uri.EscapeDataString(Uri.UnescapeDataString(text ?? ""));

        var parameters = address
            .Query.TrimStart('?')
            .Split('&', StringSplitOptions.RemoveEmptyEntries)
            .Select(parameter => parameter.Split('=', 2))
            .Select(pair => (Name: Escape(pair[0]), Value: Escape(pair.ElementAtOrDefault(1))))
            .OrderBy(parameter => parameter.Name, StringComparer.Ordinal)
            .ThenBy(parameter => parameter.Value, StringComparer.Ordinal);
        return string.Join('&', parameters.Select(parameter => $"{parameter.Name}={parameter.Value}"));
    }

    private static string Hash(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    private static byte[] Sign(byte[] key, string text) => HMACSHA256.HashData(key, Encoding.UTF8.GetBytes(text));
}
