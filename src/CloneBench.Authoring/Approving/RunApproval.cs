using System.Text;
using CloneBench.Authoring.Recorder;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Findings;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Replay;
using CloneBench.Reports;
using CloneBench.Results;

namespace CloneBench.Authoring.Approving;

/// <summary>
/// Makes a run's screenshots the references of its recording. A replay captures as its recording was captured, so the
/// recording's environment holds for the new references too, and is left as it is.
/// </summary>
/// <param name="report">The report's folder.</param>
/// <param name="summary">Its summary.</param>
/// <param name="recording">The recording as it is now.</param>
internal sealed class RunApproval(string report, Summary summary, Recording recording)
{
    private const long MaxFileBytes = 256 << 20;

    private readonly Approval _approval = new();
    private readonly ExecutionLog _log = StoredReport.ReadLog(report);
    private readonly Screenplay _played = ScreenplayReader.Load(Path.Combine(report, Screenplay.FileName));
    private readonly List<Step> _steps = [.. recording.Screenplay.Steps];
    private readonly double _scale = recording.Screenplay.Metadata.Environment?.DeviceScale ?? 1;

    /// <param name="chosen">The numbers of the assertions to approve. Null for those that failed.</param>
    /// <exception cref="CloneBenchException">The report does not fit the recording.</exception>
    public Approval Plan(IReadOnlySet<int>? chosen)
    {
        var asserts = _log.Steps.Where(step => step.Assertion is not null).ToList();
        var numbers = asserts.ConvertAll(step => step.Assertion!.ScreenshotIndex);
        if (chosen?.Except(numbers).ToList() is [var unknown, ..])
            throw new CloneBenchException($"{report} has no assertion {unknown}. It has: {string.Join(", ", numbers)}.");

        foreach (var step in asserts.Where(step => chosen?.Contains(step.Assertion!.ScreenshotIndex) ?? !step.Assertion!.Passed))
        {
            var assertion = recording.AssertionNumbered(step.Assertion!.ScreenshotIndex);
            if (ReasonToHoldBack(step, wasChosen: chosen is not null) is { } reason)
                _approval.HeldBack.Add($"Not approved: {assertion.TestName(recording.Name)} {reason}");
            else
                Approve(assertion, step.Index);
        }

        var screenplay = Json.Format(recording.Screenplay with { Steps = _steps });
        if (screenplay != Json.Format(recording.Screenplay))
            _approval.Write(recording.ScreenplayPath, Encoding.UTF8.GetBytes(screenplay + "\n"));
        if (_approval.Lines.Count == 0 && _approval.HeldBack.Count == 0)
            _approval.Lines.Add(
                $"No assertion of {recording.Name} failed. To approve one that passed, name it with --assertion."
            );
        return _approval;
    }

    private static byte[] Read(string path) => Disk.ReadBytes(path, MaxFileBytes);

    private static string RegionsOf(Step step) => Json.Format(new { step.Mask, step.DynamicRegions });

    private static IEnumerable<Region> SecretsOf(Step step) =>
        (step.DynamicRegions ?? []).Where(region => region.Label == Region.SecretLabel);

    private string? ReasonToHoldBack(StepEntry step, bool wasChosen)
    {
        if (step.Assertion!.SubjectPath is null)
            return "No screenshot was taken.";
        var undone = _log.Steps.FirstOrDefault(other =>
            other.Index < step.Index && other.Type != StepType.Assert && other.Status != StepStatus.Completed
        );
        var anyway = $"To approve it anyway, pass --assertion {step.Assertion.ScreenshotIndex}.";
        if (!wasChosen && undone is not null)
            return $"{undone.Title} was not done, so the screenshot may show the wrong state. {anyway}";
        return !wasChosen && summary.Integrity?.Evidence is [_, ..] ? $"The integrity check flagged this clone. {anyway}" : null;
    }

    private void Approve(Assertion assertion, int playedIndex)
    {
        var snapshotFolder = Path.Combine(report, ReportFolder.SnapshotFolder(assertion.Number));
        var stepFile = Path.Combine(snapshotFolder, ReportFolder.StepFileName);
        var fitted = File.Exists(stepFile) && ScreenplayReader.Load(stepFile).Steps is [var stored] ? stored : null;
        var step = WithRegionsOf(fitted, assertion.Step, _played.Steps.ElementAtOrDefault(playedIndex));

        var secrets = SecretsOf(step).Select(region => region.Box).OfType<Box>().Select(box => Region.Within(box, _scale));
        using var subject = ReferenceImage.Covering(Read(ImagePath(assertion, "subject")), secrets, _scale);
        var current = Read(assertion.ImagePath);
        using var reference = Picture.Decode(current, assertion.ImagePath);
        var name = assertion.TestName(recording.Name);
        if (ReferenceImage.HaveSamePixels(subject, reference))
        {
            _approval.Lines.Add($"Nothing to change: {name}");
            return;
        }

        if (!current.AsSpan().SequenceEqual(Read(ImagePath(assertion, "recording"))))
        {
            throw new CloneBenchException(
                $"{assertion.ImagePath} is not the reference that this report was made with. Run the test again."
            );
        }

        _approval.Lines.Add($"Approved {name}");
        _steps[assertion.StepIndex] = step;
        ReplaceImage(assertion, current, ReferenceImage.Encode(subject.Pixels));
        ReplaceSnapshot(assertion, fitted is null ? null : snapshotFolder);
        TellAboutRegions(assertion.Step, step);
    }

    private string ImagePath(Assertion assertion, string kind) =>
        Path.Combine(report, ReportFolder.ImageName(assertion.Number, kind));

    /// <summary>
    /// Takes the regions that were measured on the clone, unless the user has edited the step's since the test.
    /// </summary>
    private static Step WithRegionsOf(Step? fitted, Step current, Step? played)
    {
        if (fitted is null)
            return current;
        if (played is not null && RegionsOf(played) == RegionsOf(current))
            return current with { Mask = fitted.Mask, DynamicRegions = fitted.DynamicRegions };
        return SecretsOf(fitted).Any()
            ? current with
            {
                DynamicRegions = [.. (current.DynamicRegions ?? []).Union(SecretsOf(fitted))],
            }
            : current;
    }

    private void ReplaceImage(Assertion assertion, byte[] old, byte[] png)
    {
        // Cloning Bench's recordings may hold each screenshot under both of these names.
        var folder = RecordedSnapshot.FolderOf(assertion);
        string[] twins = [$"{folder}.png", Path.Combine(folder, "screenshot.png")];
        var own = twins.Where(path => File.Exists(path) && IsInRecording(path) && Read(path).AsSpan().SequenceEqual(old));
        var others = recording.Assertions.Where(other => other != assertion).Select(other => other.ImagePath);
        foreach (var path in own.Except(others).Append(assertion.ImagePath).Distinct())
            _approval.Write(path, png);
    }

    /// <summary>
    /// Without a new snapshot the old one goes, or findings would describe a page that the reference no longer shows.
    /// </summary>
    private void ReplaceSnapshot(Assertion assertion, string? source)
    {
        var folder = RecordedSnapshot.FolderOf(assertion);
        if (recording.Assertions.Count(other => RecordedSnapshot.FolderOf(other) == folder) > 1)
            return;
        var names = PageSnapshot.FileNames.Where(name => IsInRecording(Path.Combine(folder, name))).ToList();
        if (source is null)
        {
            _approval.Lines.Add(
                "  The report holds no snapshot of it, so its findings will be less exact. Mend that with: "
                    + "clonebench record --update"
            );
            names.ForEach(name => _approval.Delete(Path.Combine(folder, name)));
            return;
        }

        foreach (var name in names)
            _approval.Write(Path.Combine(folder, name), Read(Path.Combine(source, name)));
        foreach (var hash in AssetManifest.HashesIn(source))
            _approval.Write(Path.Combine(recording.Folder, "assets", hash), Read(Path.Combine(report, "assets", hash)));
    }

    private bool IsInRecording(string path) => Disk.Contains(recording.Folder, path);

    private void TellAboutRegions(Step before, Step after)
    {
        static int Checked(Step step) => (step.DynamicRegions ?? []).Count(region => region.Holds is not null);

        if (SecretsOf(after).Except(SecretsOf(before)).Any())
            _approval.Lines.Add("  It shows a password, cookie or token. That is painted over and left out of the comparison.");
        if (Checked(after) < Checked(before))
            _approval.Lines.Add("  Its dynamic content has moved or gone. To find it again, run: clonebench record --update");
    }
}
