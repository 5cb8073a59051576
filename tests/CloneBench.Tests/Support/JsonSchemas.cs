using CliWrap;

namespace CloneBench.Tests.Support;

/// <summary>Debian's python3-jsonschema as an outside judge.</summary>
internal static class JsonSchemas
{
    /// <summary>What is wrong with the files by the schema: empty if nothing is.</summary>
    public static async Task<string> ComplaintsAsync(string schemaPath, params IEnumerable<string> files)
    {
        var run = await CliWrap
            .Cli.Wrap("/usr/bin/python3")
            .WithArguments([
                "-W",
                "ignore",
                "-m",
                "jsonschema",
                "--error-format",
                "Invalid: {error.json_path}: {error.message}\n",
                .. files.SelectMany(file => new[] { "-i", file }),
                schemaPath,
            ])
            .WithValidation(CommandResultValidation.None)
            .RunAsync();
        Assert.True(run.ExitCode == 0 || run.StandardError.StartsWith("Invalid: ", StringComparison.Ordinal), run.StandardError);
        return run.StandardError;
    }
}
