using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using CloneBench.Common;

namespace CloneBench.Agents.Host;

/// <summary>Runs a process that cannot be trusted to end, to close its pipes or to end its lines.</summary>
internal static class ChildProcess
{
    private const int MaxLineLength = 1 << 20;

    private static readonly TimeSpan DrainLimit = TimeSpan.FromSeconds(3);
    private static readonly string? SetSid = Executables.Find("setsid");

    /// <summary>Returns the exit code. Cancelling kills the process and its descendants before this throws.</summary>
    public static async Task<int> RunAsync(ProcessSpec launch, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using var process = new Process { StartInfo = Describe(launch) };
        var exit = await StartAsync(process);
        launch.Started?.Invoke(process.Id);
        using var draining = new CancellationTokenSource();
        var pipes = Task.WhenAll(
            Task.Run(() => Feed(process.StandardInput.BaseStream, launch.Input), CancellationToken.None),
            PumpAsync(process.StandardOutput, launch.Output, draining.Token),
            PumpAsync(process.StandardError, launch.Error, draining.Token)
        );

        await exit.WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var killed = !exit.IsCompleted;
        if (killed)
            Kill(process);
        if (launch.Sweep is { } sweep)
            await sweep();
        await exit;

        // A grandchild may hold the pipes open for ever.
        draining.CancelAfter(DrainLimit);
        await pipes;
        // A scheduler may signal all of a job's processes at once, and such an exit code says nothing about the command.
        return killed || cancellation.IsCancellationRequested
            ? throw new OperationCanceledException(cancellation)
            : process.ExitCode;
    }

    /// <summary>Runs a program of our own choosing, which must succeed, and returns what it printed.</summary>
    public static async Task<string> ReadAsync(ProcessSpec launch, CancellationToken cancellation)
    {
        var (output, errors) = (new StringBuilder(), new OutputTail());
        var exitCode = await RunAsync(
            launch with
            {
                Output = line => output.Append(line).Append('\n'),
                Error = errors.Add,
            },
            cancellation
        );
        return exitCode == 0
            ? output.ToString().Trim()
            : throw new CloneBenchException(
                $"{Path.GetFileName(launch.Command[0])} failed with exit code {exitCode}: {errors.Gist}"
            );
    }

    public static void Kill(Process process)
    {
        try
        {
            process.Kill(entireProcessTree: true);
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception or AggregateException)
        {
            // Some of the tree ended by itself meanwhile.
        }
    }

    private static ProcessStartInfo Describe(ProcessSpec launch)
    {
        IReadOnlyList<string> command = launch.OwnSession && SetSid is not null ? [SetSid, .. launch.Command] : launch.Command;
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            WorkingDirectory = launch.Directory,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        start.Environment.Clear();
        foreach (var (name, value) in launch.Variables)
            start.Environment[name] = value;
        return start;
    }

    // A sandbox that dies with its parent really dies with the thread that started it, and pool threads come and go.
    private static Task<Task> StartAsync(Process process)
    {
        var started = new TaskCompletionSource<Task>(TaskCreationOptions.RunContinuationsAsynchronously);
        var exited = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        new Thread(Parent) { IsBackground = true }.Start();
        return started.Task;

        void Parent()
        {
            try
            {
                process.Start();
            }
            catch (Win32Exception error)
            {
                started.SetException(new CloneBenchException(error.Message, error));
                return;
            }

            started.SetResult(exited.Task);
            process.WaitForExit();
            exited.SetResult();
        }
    }

    private static void Feed(Stream input, Action<Stream>? write)
    {
        try
        {
            using (input)
                write?.Invoke(input);
        }
        catch (IOException)
        {
            // It stopped reading, and its exit code tells why.
        }
    }

    private static async Task PumpAsync(StreamReader reader, Action<string>? take, CancellationToken cancellation)
    {
        var (line, buffer) = (new StringBuilder(), new char[8192]);
        try
        {
            while (await reader.ReadAsync(buffer, cancellation) is > 0 and var count)
            {
                foreach (var c in buffer.AsSpan(0, count))
                {
                    if (c == '\n')
                    {
                        take?.Invoke(line.ToString());
                        line.Clear();
                    }
                    else if (line.Length < MaxLineLength)
                    {
                        line.Append(c);
                    }
                }
            }
        }
        catch (OperationCanceledException)
        {
            // The process itself is gone.
        }

        if (line.Length > 0)
            take?.Invoke(line.ToString());
    }
}
