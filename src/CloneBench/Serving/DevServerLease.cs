using CloneBench.Common;

namespace CloneBench.Serving;

/// <summary>
/// One run's use of the user's server. Tests that run side by side share a server, and the last to finish ends it.
/// A server that someone else started is left alone.
/// </summary>
internal sealed class DevServerLease : IAsyncDisposable
{
    private static readonly TimeSpan FirstLookLimit = TimeSpan.FromSeconds(15);

    /// <summary>Guards <see cref="Leases"/>, and is held while a server starts or ends.</summary>
    private static readonly SemaphoreSlim Gate = new(1);
    private static readonly List<DevServerLease> Leases = [];

    private readonly string _authority;
    private readonly DevServer? _server;

    private DevServerLease(string authority, DevServer? server) => (_authority, _server) = (authority, server);

    public bool HasFailed => _server?.HasFailed == true;

    /// <summary>Returns once the command's address answers.</summary>
    public static async Task<DevServerLease> TakeAsync(ServeCommand command, Action<string> note, CancellationToken cancellation)
    {
        await Gate.WaitAsync(cancellation);
        try
        {
            var authority = command.Url.Authority;
            var shared = Leases.Find(other => other._authority == authority && other._server is { HasFailed: false });
            var lease = new DevServerLease(authority, shared?._server ?? await StartUnlessUpAsync(command, note, cancellation));
            Leases.Add(lease);
            return lease;
        }
        finally
        {
            Gate.Release();
        }
    }

    public void TellIfItFailed(Action<string> note)
    {
        foreach (var line in HasFailed ? _server!.Describe("failed during the test") : [])
            note(line);
    }

    public async ValueTask DisposeAsync()
    {
        await Gate.WaitAsync();
        try
        {
            if (Leases.Remove(this) && _server is not null && !Leases.Exists(other => other._server == _server))
                await _server.DisposeAsync();
        }
        finally
        {
            Gate.Release();
        }
    }

    private static async Task<DevServer?> StartUnlessUpAsync(
        ServeCommand command,
        Action<string> note,
        CancellationToken cancellation
    )
    {
        using var probe = new UrlProbe(command.Url);
        if (await probe.AnswersAsync(FirstLookLimit, cancellation))
        {
            VerboseLog.Write($"{command.Url.Authority} answers already, so the serve command is not run.");
            return null;
        }

        note($"Starting \"{command.Line}\" and waiting for {command.Url}");
        return await DevServer.StartAsync(command, cancellation);
    }
}
