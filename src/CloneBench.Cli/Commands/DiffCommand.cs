using System.CommandLine;
using CloneBench.Authoring.Llm;
using CloneBench.Authoring.Vision;
using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Scoring;
using CloneBench.Scoring.Ssim;

namespace CloneBench.Cli.Commands;

internal static class DiffCommand
{
    private static readonly Argument<string> Reference = new("REFERENCE") { Description = "The original's screenshot." };
    private static readonly Argument<string> Subject = new("SUBJECT") { Description = "The clone's screenshot." };
    private static readonly Argument<string> Output = new("OUT") { Description = "Where to write the overlay." };
    private static readonly Option<bool> NoDetection = new("--no-dynamic-detection")
    {
        Description = "Compare plainly, with no model.",
    };

    private static readonly Option<bool> SkipVerification = new("--skip-verification")
    {
        Description = "Ignore every dynamic region, without checking that its element is still there.",
    };

    private static readonly Option<string> SsimSettings = new("--ssim")
    {
        Description =
            "Also print custom_ssim, with any of: window=gaussian,window-size=11,k1=0.01,k2=0.03,bit-depth=8,downsample=256",
        HelpName = "SETTINGS",
    };

    private static readonly Option<string> SsimMap = new("--ssim-map")
    {
        Description = "Also write local SSIM as a grey image, white where the two agree.",
        HelpName = "FILE",
    };

    public static Command Create()
    {
        var command = new Command("diff", "Compare two images, write the overlay and print the scores as JSON.")
        {
            Reference,
            Subject,
            Output,
            NoDetection,
            SkipVerification,
            SsimSettings,
            SsimMap,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (referencePath, subjectPath, diffPath) = (
            parsed.GetRequiredValue(Reference),
            parsed.GetRequiredValue(Subject),
            parsed.GetRequiredValue(Output)
        );
        var (settings, mapPath) = (parsed.GetValue(SsimSettings), parsed.GetValue(SsimMap));
        var ssimOptions = settings is null ? null : SsimOptions.Parse(settings, SsimSettings.Name);
        bool IsInput(string path) =>
            new[] { referencePath, subjectPath }.Any(input => Disk.Contains(input, path) && File.Exists(input));
        if (IsInput(diffPath))
            throw new CloneBenchException($"The overlay would overwrite {diffPath}. Give another path for OUT.");
        if (mapPath is not null && (IsInput(mapPath) || Disk.Contains(diffPath, mapPath)))
            throw new CloneBenchException($"The map would overwrite {mapPath}. Give another path for {SsimMap.Name}.");

        // Writing even a null makes the serialiser study its type, which takes as long as loading OpenCV.
        _ = Task.Run(() => Json.Format<DiffResult?>(null), cancellation);
        using var reference = Picture.Load(referencePath);
        using var subject = Picture.Load(subjectPath);
        var dynamic = parsed.GetValue(NoDetection)
            ? null
            : await DetectAsync(reference, subject, !parsed.GetValue(SkipVerification), cancellation);
        using var comparison = ImageComparison.Of(
            reference,
            subject,
            new CompareOptions
            {
                Ignored = [.. dynamic?.Ignored.Select(region => region.Box) ?? []],
                Flagged = [.. dynamic?.Flagged.Select(region => region.Box) ?? []],
            }
        );
        comparison.Overlay.Save(diffPath);
        using var custom = (settings ?? mapPath) is null ? null : new GeneralSsim(reference, subject, ssimOptions ?? new());
        if (mapPath is not null)
            custom!.SaveMap(mapPath);
        Terminal.Result(
            Json.Format(
                new DiffResult
                {
                    RecordingPath = referencePath,
                    SubjectPath = subjectPath,
                    DiffPath = diffPath,
                    SsimScore = comparison.Ssim,
                    CustomSsim = settings is null ? null : custom?.Mean,
                    Fidelity = comparison.Fidelity,
                    ScoringVersion = ImageComparison.ScoringVersion,
                    SizeMismatch = comparison.SizeMismatch,
                    HasFlaggedDifferences = dynamic is null ? null : comparison.RedPixels > 0,
                    DynamicRegions = dynamic?.Regions,
                    IgnoredRegions = dynamic?.Ignored,
                    FlaggedRegions = dynamic?.Flagged,
                    Verifications = dynamic?.Verifications,
                }
            )
        );
        if (!comparison.SizeMismatch)
            return ExitCode.Passed;
        Terminal.Error(
            $"{subjectPath} is {subject.Width}×{subject.Height}, and {referencePath} is {reference.Width}×{reference.Height}."
        );
        return ExitCode.Failed;
    }

    /// <summary>Without a model that answers, the images are still compared.</summary>
    private static async Task<DynamicContent> DetectAsync(
        Picture reference,
        Picture subject,
        bool verify,
        CancellationToken cancellation
    )
    {
        try
        {
            if (ModelClient.FromEnvironment() is { } model)
                return await new DynamicContentJudge(model, AnswerCache.OfUser()).JudgeAsync(
                    reference,
                    subject,
                    verify,
                    cancellation
                );
            Terminal.Progress($"Comparing plainly. To leave out dynamic content, {ModelEndpoint.HowToConfigure}.");
        }
        catch (CloneBenchException error)
        {
            Terminal.Progress($"Warning: comparing plainly, because {error.Message}");
        }

        return DynamicContent.None;
    }
}
