using System.Runtime.InteropServices;
using CliWrap.Buffered;
using CloneBench.Agents.Host;
using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Agents.Support;

/// <summary>
/// Runs <c>clonebench</c> with the pinned CLIs, an empty environment and a fresh home, in a network namespace that has
/// only a loopback. Every vendor's address there leads to <see cref="Socket"/>.
/// </summary>
internal sealed class Offline
{
    public const string Url = $"http://127.0.0.1:{Port}";

    private const string Port = "8471";

    private readonly TempFolder _temp;

    public Offline(TempFolder temp)
    {
        _temp = temp;
        var platform = $"linux-{RuntimeInformation.OSArchitecture.ToString().ToLowerInvariant()}";
        // Linked from the home, which the sandbox hides, as they are where a user installs them without root.
        var bin = Directory.CreateDirectory(temp["user/bin"]).FullName;
        foreach (
            var (name, path) in new[]
            {
                ("claude", $"@anthropic-ai/claude-code-{platform}/claude"),
                ("codex", ".bin/codex"),
                ("gemini", ".bin/gemini"),
                ("pi", ".bin/pi"),
                ("agent-browser", $"agent-browser/bin/agent-browser-{platform}"),
            }
        )
        {
            if (!OperatingSystem.IsWindows())
                File.SetUnixFileMode(Installed(path), Posix.Executable);
            File.CreateSymbolicLink(Path.Combine(bin, name), Installed(path));
        }

        foreach (var name in new[] { "node", "npm", "git", "bwrap" })
            File.CreateSymbolicLink(
                Path.Combine(bin, name),
                Executables.Find(name) ?? throw new InvalidOperationException($"{name} is not on PATH.")
            );
    }

    public string Socket => _temp["model.sock"];

    public static string Installed(string path) =>
        Repository.PathOf($"tests/agent-clis/node_modules/{path}") is var full && File.Exists(full)
            ? full
            : throw new InvalidOperationException($"{full} is missing. ./build.sh test installs it.");

    /// <summary>The variables that give every vendor's agent this key.</summary>
    public static string[] Keys(string key) =>
        [$"ANTHROPIC_API_KEY={key}", $"OPENAI_API_KEY={key}", $"GEMINI_API_KEY={key}", $"FIREWORKS_API_KEY={key}"];

    public Task<BufferedCommandResult> CloneBenchAsync(string key, params string[] arguments) =>
        CloneBenchAsync(Keys(key), arguments);

    /// <summary>Runs a benchmark until the condition holds, and interrupts it.</summary>
    public async Task RunUntilAsync(BenchRig rig, string agent, string[] variables, string[] arguments, Func<bool> condition)
    {
        var running = CloneBenchAsync(variables, arguments);
        try
        {
            await BenchRig.UntilAsync(condition, running, () => rig.Story(agent));
        }
        finally
        {
            await SignalAsync("INT", running);
        }
    }

    /// <param name="variables">Each as <c>NAME=value</c>.</param>
    /// <param name="arguments">The command's.</param>
    public Task<BufferedCommandResult> CloneBenchAsync(string[] variables, string[] arguments) =>
        CliWrap
            .Cli.Wrap("env")
            .WithArguments([
                "-i",
                $"PATH={_temp["user/bin"]}:/usr/bin:/bin",
                $"HOME={_temp["user"]}",
                "LANG=C.UTF-8",
                "CLONEBENCH_LOOPBACK_ONLY=1",
                $"CHROMIUM_PATH={Chromium.Locate()}",
                $"ANTHROPIC_BASE_URL={Url}",
                $"OPENAI_BASE_URL={Url}/v1",
                $"GOOGLE_GEMINI_BASE_URL={Url}",
                $"FIREWORKS_BASE_URL={Url}/v1",
                .. variables,
                "bwrap",
                "--dev-bind",
                "/",
                "/",
                "--unshare-net",
                "node",
                Repository.PathOf("tests/CloneBench.Tests/Agents/Support/bridge.mjs"),
                Port,
                Socket,
                _temp["pid"],
                .. new SelfCommand(Child.CliPath).Words,
                .. arguments,
            ])
            .WithWorkingDirectory(_temp.Root)
            .WithValidation(CliWrap.CommandResultValidation.None)
            .ExecuteBufferedAsync(System.Text.Encoding.UTF8);

    /// <summary>Sends <c>INT</c> or <c>KILL</c> to the command, if it still runs, and waits for its end.</summary>
    public async Task<BufferedCommandResult> SignalAsync(string signal, Task<BufferedCommandResult> running)
    {
        if (!running.IsCompleted)
            await CliWrap
                .Cli.Wrap("sh")
                .WithArguments(["-c", $"kill -{signal} {await File.ReadAllTextAsync(_temp["pid"])}"])
                .WithValidation(CliWrap.CommandResultValidation.None)
                .RunAsync();
        return await running;
    }
}
