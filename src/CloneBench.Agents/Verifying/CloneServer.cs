using System.Globalization;
using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.TrialData;
using CloneBench.Common;

namespace CloneBench.Agents.Verifying;

/// <param name="Name">The command as a person would type it.</param>
/// <param name="Words">The command as it is run.</param>
/// <param name="Folder">Where it starts, relative to the snapshot.</param>
internal sealed record ServerCommand(string Name, IReadOnlyList<string> Words, string Folder);

/// <summary>
/// A clone's own server. It is the agent's code, so it runs in a sandbox of its own with no network, and sees neither the
/// scorer's files nor its processes. The browser reaches it through a Unix socket.
/// </summary>
internal sealed class CloneServer(Trial trial, Sandbox sandbox, ServerCommand command) : IAsyncDisposable
{
    /// <summary>Stands for the server's address in a job that is given to <see cref="Connect"/>.</summary>
    public const string Url = "CLONE_URL";

    public static readonly TimeSpan StartLimit = TimeSpan.FromMinutes(2);

    private readonly CancellationTokenSource _stop = new();
    private readonly TaskCompletionSource<string> _port = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Mount _socket = new(Path.Combine(trial.Folder.Scratch, "socket"), "/opt/socket", Writable: true);
    private Task<int?>? _running;

    /// <summary>Whether it has ended by itself.</summary>
    public bool HasStopped => _running?.IsCompleted == true;

    /// <summary>Waits until the server answers. Returns the problem if it does not.</summary>
    /// <param name="snapshot">The built snapshot.</param>
    /// <param name="needed">For how long it is needed after that.</param>
    /// <param name="log">Gets what it prints.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public async Task<string?> StartAsync(string snapshot, TimeSpan needed, OutputTail log, CancellationToken cancellation)
    {
        await UntrustedFolder.DeleteAsync(_socket.Host, cancellation);
        await sandbox.HandOverAsync(Directory.CreateDirectory(_socket.Host).FullName, cancellation);
        _running = sandbox.RunAsync(Job(snapshot, StartLimit + needed), line => _port.TrySetResult(line), log.Add, _stop.Token);

        await Task.WhenAny(_port.Task, _running, Task.Delay(StartLimit, cancellation));
        cancellation.ThrowIfCancellationRequested();
        if (_running.IsCompleted)
            return FormattableString.Invariant($"{command.Name} exited with code {await _running} before the test began.");
        return _port.Task.IsCompleted ? null : $"{command.Name} answered no request within {Durations.Show(StartLimit)}.";
    }

    /// <summary>The same job, in which <see cref="Url"/> leads to this server.</summary>
    public SandboxJob Connect(SandboxJob job)
    {
        // The server could have printed anything.
        var port =
            ushort.TryParse(_port.Task.Result, CultureInfo.InvariantCulture, out var number) && number >= 1024
                ? _port.Task.Result
                : "0";
        return job with
        {
            Command = [.. RunScript("reach-clone.cjs"), sandbox.PathOf(_socket), port, .. job.Command],
            Mounts = [.. job.Mounts, _socket with { Writable = false }],
        };
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        if (_running is Task running)
            await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
    }

    private static string[] RunScript(string name) =>
        ["node", "--eval", BuiltInFiles.Text($"agents/shared/scripts/{name}"), "--"];

    private SandboxJob Job(string snapshot, TimeSpan limit)
    {
        var port = PortAllocator.Take().ToString(CultureInfo.InvariantCulture);
        return new SandboxJob(
            trial.JobName("serve"),
            [.. RunScript("serve-clone.cjs"), sandbox.PathOf(_socket), $"./{command.Folder}", .. command.Words],
            [new(snapshot, "/workspace", Writable: true), trial.Folder.RecordingsMount, _socket],
            limit
        )
        {
            Variables = new Dictionary<string, string>(SiteBuilder.Variables)
            {
                ["PORT"] = port,
                ["HOST"] = "127.0.0.1",
                ["HOSTNAME"] = "127.0.0.1",
                ["ASPNETCORE_URLS"] = $"http://127.0.0.1:{port}",
            },
        };
    }
}
