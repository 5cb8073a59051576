using System.Text;
using CloneBench.Agents.Transcripts;
using CloneBench.Common;
using Google.Apis.Auth.OAuth2;
using Google.Apis.Auth.OAuth2.Responses;
using Google.Apis.Http;

namespace CloneBench.Agents.Gateway.Credentials;

/// <summary>
/// Fetches and renews tokens for Vertex AI from a service account's key, or from the file that
/// <c>gcloud auth application-default login</c> writes.
/// </summary>
internal sealed class GoogleCredentialFile : IModelCredential
{
    private const int MaxBytes = 1 << 20;

    private readonly string _path;
    private readonly GoogleCredential _fromFile;
    private GoogleCredential? _connected;

    /// <exception cref="CloneBenchException">The file is not one of Google's.</exception>
    public GoogleCredentialFile(string path)
    {
        _path = path;
        var bytes = Disk.ReadBytes(path, MaxBytes);
        try
        {
            var kind = LooseJson.Parse(bytes).Field("type").Text() ?? throw new FormatException("It has no \"type\".");
            _fromFile = CredentialFactory
                .FromJson(Encoding.UTF8.GetString(bytes).TrimStart('\uFEFF'), kind)
                .CreateScoped("https://www.googleapis.com/auth/cloud-platform");
        }
        catch (Exception error)
            when (error
                    is InvalidOperationException
                        or ArgumentException
                        or FormatException
                        or System.Security.Cryptography.CryptographicException
            )
        {
            throw new CloneBenchException($"{path} is not a credential file of Google Cloud. {error.Message}", error);
        }
    }

    public async Task AddToAsync(OutgoingCall call, CancellationToken cancellation)
    {
        _connected ??= _fromFile.CreateWithHttpClientFactory(
            new HttpClientFromMessageHandlerFactory(_ =>
                new(call.Network, performsAutomaticDecompression: false, handlesRedirect: false)
            )
        );
        try
        {
            call.Authorize(
                "Bearer",
                await ((ITokenAccess)_connected).GetAccessTokenForRequestAsync(cancellationToken: cancellation)
            );
        }
        catch (TokenResponseException error) when (error.StatusCode >= System.Net.HttpStatusCode.InternalServerError)
        {
            throw new HttpRequestException($"Google's log-in server failed: {error.Message}");
        }
        catch (Exception error) when (error is TokenResponseException or SubjectTokenException or InvalidOperationException)
        {
            throw new LoginException($"Google gave no token for {_path}: {error.Message}", error);
        }

        if (_connected.QuotaProject is { } project)
        {
            call.Message.Headers.Remove("x-goog-user-project");
            call.Message.Headers.TryAddWithoutValidation("x-goog-user-project", project);
        }
    }
}
