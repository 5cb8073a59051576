using System.Net.Sockets;
using CloneBench.Browsing;
using CloneBench.Cli.Commands;

namespace CloneBench.Cli.Warm;

/// <summary>
/// Runs <c>clonebench test</c> for <see cref="WarmClient"/> in a process whose code is compiled and whose browser is open.
/// Each run still gets a clean browser context. A run takes over the process's folder, variables and console, so there is
/// one at a time.
/// </summary>
internal static class WarmHelper
{
    private static readonly TimeSpan IdleLimit = TimeSpan.FromMinutes(15);

    /// <summary>What is read when a browser starts. A caller that has other values cannot use ours.</summary>
    private static readonly string[] BrowserVariables =
    [
        "CHROMIUM_PATH",
        "CLONEBENCH_INSECURE",
        "CLONEBENCH_LOOPBACK_ONLY",
        "FONTCONFIG_FILE",
        "HTTP_PROXY",
        "HTTPS_PROXY",
        "NO_PROXY",
        "http_proxy",
        "https_proxy",
        "no_proxy",
    ];

    public static async Task<int> ServeAsync(string path)
    {
        using var onlyHelper = TryLock($"{path}.lock");
        if (onlyHelper is null)
            return ExitCode.Passed;

        File.Delete(path);
        using var listener = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        listener.Bind(new UnixDomainSocketEndPoint(path));
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        listener.Listen();

        await using var browsers = TestCommand.SharedBrowsers = new BrowserPool();
        using var turn = new SemaphoreSlim(1);
        var atStart = WarmRequest.OfThisProcess([]);
        while (await AcceptAsync(listener, turn) is { } caller)
            _ = Task.Run(() => AnswerAsync(caller, atStart, turn));
        return ExitCode.Passed;
    }

    private static FileStream? TryLock(string path)
    {
        try
        {
            return File.Open(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException)
        {
            return null;
        }
    }

    /// <summary>Null once nothing has been asked or run for <see cref="IdleLimit"/>.</summary>
    private static async Task<Socket?> AcceptAsync(Socket listener, SemaphoreSlim turn)
    {
        var accepting = listener.AcceptAsync();
        do await ((Task)accepting).WaitAsync(IdleLimit).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        while (!accepting.IsCompleted && turn.CurrentCount == 0);
        return accepting.IsCompleted ? await accepting : null;
    }

    // If this throws, the connection closes and the caller runs the command itself, which shows the fault where it can be seen.
    private static async Task AnswerAsync(Socket caller, WarmRequest atStart, SemaphoreSlim turn)
    {
        await using var connection = new NetworkStream(caller, ownsSocket: true);
        using var reader = new BinaryReader(connection);
        await using var writer = new BinaryWriter(connection);
        var request = WarmRequest.Read(reader);
        var fitsOurBrowser = BrowserVariables.All(name =>
            request.Variables.GetValueOrDefault(name) == atStart.Variables.GetValueOrDefault(name)
        );
        if (!fitsOurBrowser || !await turn.WaitAsync(TimeSpan.Zero))
        {
            writer.Write((byte)WarmReply.Declined);
            return;
        }

        int exitCode;
        try
        {
            exitCode = await RunAsync(request, connection, writer);
        }
        finally
        {
            turn.Release();
        }

        lock (writer)
        {
            writer.Write((byte)WarmReply.Exit);
            writer.Write(exitCode);
        }
    }

    private static async Task<int> RunAsync(WarmRequest request, NetworkStream connection, BinaryWriter writer)
    {
        request.Adopt();
        Console.SetOut(new ReplyWriter(writer, WarmReply.Output));
        Console.SetError(new ReplyWriter(writer, WarmReply.Error));

        using var callerLeft = new CancellationTokenSource();
        var running = CommandLine.RunAsync(request.Arguments, callerLeft.Token);
        // The caller sends nothing more, so a read ends only when it has gone.
        if (await Task.WhenAny(running, connection.ReadAsync(new byte[1]).AsTask()) != running)
            await callerLeft.CancelAsync();
        return await running;
    }
}
