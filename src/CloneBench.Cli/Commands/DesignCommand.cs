using System.CommandLine;
using CloneBench.Authoring.Design;
using CloneBench.Authoring.Design.Measuring;
using CloneBench.Authoring.Design.Output;
using CloneBench.Browsing;

namespace CloneBench.Cli.Commands;

internal static class DesignCommand
{
    private static readonly Argument<string> Source = new("RECORDING")
    {
        Description = "A recording, a folder of recordings of one site, a site's address or folder, or an image.",
    };

    private static readonly Option<string> OutputDir = new("--output-dir", "-o")
    {
        Description = "Where DESIGN.md, tokens.json, tokens.css and preview.html go.",
        HelpName = "DIR",
        Required = true,
    };

    private static readonly Option<string> Against = new("--against")
    {
        Description = "A clone's address or folder. Lists where its tokens drift from the reference's, and exits 1 if any does.",
        HelpName = "URL",
    };

    public static Command Create()
    {
        var command = new Command("design", "Measure a site's colours, type, spacing and components.")
        {
            Source,
            OutputDir,
            Against,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        // A recording is measured without a browser, or even its driver.
        var browsers = new Lazy<BrowserPool>();
        try
        {
            using var source = new DesignSource(parsed.GetRequiredValue(Source), () => browsers.Value);
            if (source.IsSite)
                Terminal.Progress("Recording the page on a desktop, in dark mode and at phone width.");
            var design = await source.MeasureAsync(cancellation);
            Show(design, DesignFiles.Write(design, parsed.GetRequiredValue(OutputDir)));
            return parsed.GetValue(Against) is { } url
                ? await CompareAsync(design, url, browsers.Value, cancellation)
                : ExitCode.Passed;
        }
        finally
        {
            if (browsers.IsValueCreated)
                await browsers.Value.DisposeAsync();
        }
    }

    private static void Show(DesignSystem design, IReadOnlyList<string> files)
    {
        Warn(design);
        Terminal.Result(TokenDescriptions.Source(design));
        Terminal.Result(TokenDescriptions.Theme(design.Main, value => value));
        foreach (var file in files)
            Terminal.Result($"Wrote {file}");
    }

    private static async Task<int> CompareAsync(
        DesignSystem reference,
        string url,
        BrowserPool browsers,
        CancellationToken cancellation
    )
    {
        Terminal.Progress($"Replaying on {url}");
        var clone = await CloneDesign.MeasureAsync(reference, url, browsers, cancellation);
        Warn(clone);
        var drifts = TokenDrift.Between(reference, clone);
        Terminal.Result(
            drifts.Count == 0
                ? "\nNo token drifts."
                : $"\n{string.Join('\n', TokenDrift.Table(drifts))}\n\n{TokenDescriptions.Count(drifts.Count, "difference")}."
        );
        return drifts.Count == 0 ? ExitCode.Passed : ExitCode.Failed;
    }

    private static void Warn(DesignSystem design)
    {
        foreach (var note in design.Notes)
            Terminal.Progress($"Warning: {note}");
    }
}
