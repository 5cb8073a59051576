using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using CloneBench.Common;

namespace CloneBench.Serving;

/// <summary>The user's own server, running as our child. Disposing of it ends all that it started.</summary>
internal sealed partial class DevServer : IAsyncDisposable
{
    private const string MarkVariable = "CLONEBENCH_SERVER_ID";
    private const int LinesShown = 30;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan OutputLimit = TimeSpan.FromSeconds(1);

    /// <summary>A command such as <c>docker compose up -d</c> ends well, and its server answers a little later.</summary>
    private static readonly TimeSpan WaitAfterSuccess = TimeSpan.FromSeconds(20);

    private readonly ServeCommand _command;
    private readonly Process _process;
    private readonly OutputTail _output = new();
    private readonly string _id = Guid.NewGuid().ToString("N");

    private DevServer(ServeCommand command)
    {
        _command = command;
        _process = new Process { StartInfo = StartInfo() };
        _process.OutputDataReceived += KeepLine;
        _process.ErrorDataReceived += KeepLine;
    }

    public bool HasFailed => _process.HasExited && _process.ExitCode != 0;

    /// <summary>Starts the command, and returns once its address answers.</summary>
    /// <exception cref="CloneBenchException">It failed or took too long. The message ends with its output.</exception>
    public static async Task<DevServer> StartAsync(ServeCommand command, CancellationToken cancellation)
    {
        var server = new DevServer(command);
        server.Launch();
        try
        {
            await server.WaitForAnswerAsync(cancellation);
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    /// <summary>A sentence about the command, and then the end of its output.</summary>
    public IReadOnlyList<string> Describe(string whatHappened)
    {
        var sentence = $"The command \"{_command.Line}\" {whatHappened}.";
        return _output.Last(LinesShown) is { Length: > 0 } output
            ? [$"{sentence} Its last output:", .. output.Split('\n').Select(line => $"  {line}")]
            : [$"{sentence} It printed nothing."];
    }

    public async ValueTask DisposeAsync()
    {
        if (OperatingSystem.IsLinux())
            await new ProcessTree(_process.Id, $"{MarkVariable}={_id}").EndAsync();
        else
            _process.Kill(entireProcessTree: true);
        _process.Dispose();
    }

    [GeneratedRegex(@"\e\[[0-9;?]*[A-Za-z]")]
    private static partial Regex TerminalCode();

    private ProcessStartInfo StartInfo()
    {
        ProcessStartInfo start;
        if (OperatingSystem.IsWindows())
            start = new("cmd.exe", $"/d /s /c \"{_command.Line}\"");
        else if (OperatingSystem.IsLinux() && Executables.Find("setsid") is { } setsid)
            start = new(setsid, ["/bin/sh", "-c", EmbeddedFiles.Library.Read("serve.sh"), "sh", _command.Line]);
        else
            start = new("/bin/sh", ["-c", _command.Line]);

        start.WorkingDirectory = _command.Folder;
        // Vite and others stop when their input ends, so it is a pipe that stays open.
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.StandardOutputEncoding = start.StandardErrorEncoding = Encoding.UTF8;
        start.Environment[MarkVariable] = _id;
        // Or the servers of Vite and Create React App may open the user's browser.
        start.Environment.TryAdd("BROWSER", "none");
        return start;
    }

    private void Launch()
    {
        try
        {
            _process.Start();
        }
        catch (Win32Exception error)
        {
            _process.Dispose();
            throw new CloneBenchException($"The command \"{_command.Line}\" did not start: {error.Message}", error);
        }

        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    private void KeepLine(object sender, DataReceivedEventArgs received)
    {
        if (received.Data is { } line)
            _output.Add(PlainText.OneLine(TerminalCode().Replace(line, "")));
    }

    private async Task WaitForAnswerAsync(CancellationToken cancellation)
    {
        using var probe = new UrlProbe(_command.Url);
        var time = Stopwatch.StartNew();
        var limit = _command.Timeout;
        while (!await probe.AnswersAsync(limit - time.Elapsed, cancellation))
        {
            if (_process.HasExited && limit > time.Elapsed + WaitAfterSuccess)
                limit = time.Elapsed + WaitAfterSuccess;
            if (HasFailed || time.Elapsed >= limit)
                throw await FailureAsync(cancellation);
            await Task.Delay(Pause, cancellation);
        }
    }

    private async Task<CloneBenchException> FailureAsync(CancellationToken cancellation)
    {
        if (!_process.HasExited)
        {
            var waited = Durations.Show(_command.Timeout);
            return CloneBenchException.OfLines(
                Describe($"is running, but {_command.Url} did not answer in {waited}. Correct the URL, or raise --serve-timeout")
            );
        }

        // This waits for the last of its output, which never ends if it left a process behind.
        await _process
            .WaitForExitAsync(cancellation)
            .WaitAsync(OutputLimit, cancellation)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return CloneBenchException.OfLines(Describe($"ended with exit code {_process.ExitCode} before {_command.Url} answered"));
    }
}
