using System.Text;
using System.Text.Json;
using CliWrap;
using CliWrap.Buffered;

namespace CloneBench.Tests.Support;

/// <summary>Our programs as real child processes.</summary>
internal static class Child
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(4);

    public static string CliPath { get; } =
        Repository.PathOf($"src/CloneBench.Cli/bin/{Repository.Configuration}/net10.0/CloneBench.Cli.dll");

    /// <summary>The <c>clonebench</c> command, in the checkout's root. Any exit code is allowed.</summary>
    public static Command CloneBench(params string[] arguments) => Dotnet([CliPath, .. arguments]);

    public static Command Dotnet(params string[] arguments) =>
        CliWrap
            .Cli.Wrap("dotnet")
            .WithArguments(arguments)
            .WithWorkingDirectory(Repository.Root)
            .WithValidation(CommandResultValidation.None);

    /// <summary>Adds a variable to those the command already has.</summary>
    public static Command With(this Command command, string variable, string? value) =>
        command.WithEnvironmentVariables(new Dictionary<string, string?>(command.EnvironmentVariables) { [variable] = value });

    public static async Task<BufferedCommandResult> RunAsync(this Command command)
    {
        using var timeout = new CancellationTokenSource(Limit);
        return await command.ExecuteBufferedAsync(Encoding.UTF8, timeout.Token);
    }

    /// <summary>Checks the exit code, and shows the output if it is another.</summary>
    public static BufferedCommandResult Exited(this BufferedCommandResult result, int expected)
    {
        Assert.True(
            result.ExitCode == expected,
            $"Exit code {result.ExitCode}, not {expected}.\n{result.StandardOutput}\n{result.StandardError}"
        );
        return result;
    }

    public static JsonElement Json(this BufferedCommandResult result) => JsonElement.Parse(result.StandardOutput);
}
