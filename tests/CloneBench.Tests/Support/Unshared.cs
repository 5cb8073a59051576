using CliWrap;

namespace CloneBench.Tests.Support;

/// <summary>Runs a command with mounts that only it sees.</summary>
internal static class Unshared
{
    /// <summary>
    /// Runs a shell line, which gets <paramref name="values"/> as <c>$1</c>, <c>$2</c> and so on, in a mount namespace of
    /// its own.
    /// </summary>
    public static Command Shell(string line, params string[] values) =>
        CliWrap
            .Cli.Wrap("unshare")
            .WithArguments([
                .. Environment.IsPrivilegedProcess ? [] : new[] { "--map-root-user" },
                "--mount",
                "sh",
                "-ec",
                line,
                "sh",
                .. values,
            ])
            .WithWorkingDirectory(Repository.Root)
            .WithValidation(CommandResultValidation.None);
}
