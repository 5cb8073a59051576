namespace CloneBench.Serving;

/// <summary>Asks whether a server is up.</summary>
internal sealed class UrlProbe(Uri url) : IDisposable
{
    private static readonly TimeSpan ShortestWait = TimeSpan.FromSeconds(1);

    private readonly HttpClient _http = new(
        new HttpClientHandler
        {
            AllowAutoRedirect = false,
            UseProxy = !url.IsLoopback,
            // Nothing is sent or believed here. Whether the certificate is good is for the browser to say.
            ServerCertificateCustomValidationCallback = HttpClientHandler.DangerousAcceptAnyServerCertificateValidator,
        }
    )
    {
        Timeout = Timeout.InfiniteTimeSpan,
    };

    /// <summary>Any answer counts, except those by which a proxy says that the server behind it is not up.</summary>
    public async Task<bool> AnswersAsync(TimeSpan limit, CancellationToken cancellation)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(limit > ShortestWait ? limit : ShortestWait);
        try
        {
            using var response = await _http.GetAsync(url, HttpCompletionOption.ResponseHeadersRead, timeout.Token);
            return (int)response.StatusCode is not (502 or 503 or 504);
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
            return false;
        }
    }

    public void Dispose() => _http.Dispose();
}
