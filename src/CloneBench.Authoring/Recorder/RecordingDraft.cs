using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Replay;

namespace CloneBench.Authoring.Recorder;

/// <summary>
/// A recording in the making. It holds steps and captures as they were, and hands the writer copies without secrets.
/// </summary>
/// <param name="writer">Where the files go.</param>
/// <param name="header">The screenplay's metadata, with its environment filled in.</param>
/// <param name="secrets">May grow after a capture, so what was written is cleaned again at the end.</param>
internal sealed class RecordingDraft(RecordingWriter writer, Screenplay header, SessionSecrets secrets)
{
    private readonly List<CapturedAssertion> _shots = [];
    private readonly List<(int Secrets, IReadOnlyList<Box> Covered)> _written = [];

    public List<Step> Steps { get; } = [];

    public IReadOnlyList<CapturedAssertion> Shots => _shots;

    public BrowserEnvironment Environment => header.Metadata.Environment!;

    /// <summary>With its passwords, to play again.</summary>
    public Screenplay Playable => header with { Steps = [.. Steps] };

    /// <summary>Whether a secret could be read on the screen at some time.</summary>
    public bool ShowedSecret => secrets.PasswordWasShown || _written.Any(written => written.Covered.Count > 0);

    /// <summary>The real time that has passed since a step was completed.</summary>
    public TimeSpan TimeSince(int stepIndex)
    {
        var completedAt = Steps[stepIndex].Reference is { } span ? span.EndSecs ?? span.StartSecs : null;
        return TimeSpan.FromSeconds(writer.SecondsAt(DateTimeOffset.UtcNow) - (completedAt ?? 0));
    }

    /// <summary>Adds a step. With a shot, the recording on disk is whole up to here.</summary>
    public void Add(ReplayedStep played, CapturedAssertion? shot)
    {
        foreach (var action in played.Step.Actions ?? [])
        {
            secrets.AddFrom(action.Url ?? "");
            if (ActionPerformer.ValueOf(action) is var value && (action.ValueEnv is not null || secrets.IsPassword(value)))
                secrets.Add(value);
        }

        played = played with { Step = played.Step with { Actions = played.Step.Actions?.Select(writer.KeepUploads).ToList() } };
        var (start, end) = (writer.SecondsAt(played.StartedAt), writer.SecondsAt(played.CompletedAt));
        if (shot is null)
        {
            Steps.Add(played.Step with { Reference = new VideoSpan(start, end) });
            return;
        }

        secrets.AddFrom(shot.Snapshot.Dom);
        _written.Add((secrets.Count, shot.Showing(secrets)));
        using var picture = shot.Covering(_written[^1].Covered, Environment.DeviceScale);
        var screenshot = writer.AddAssertion(picture.Pixels, shot.Snapshot.Without(secrets), played.CompletedAt);
        _shots.Add(shot);
        Steps.Add(played.Step with { Reference = new VideoSpan(end, null), Screenshot = screenshot });
        writer.Save(Cleaned());
    }

    /// <summary>Takes a later visit's capture in place of the one that its step has.</summary>
    public void Replace(CapturedAssertion shot)
    {
        var number = _shots.FindIndex(other => other.StepIndex == shot.StepIndex);
        secrets.AddFrom(shot.Snapshot.Dom);
        _shots[number] = shot;
        Rewrite(number);
    }

    /// <summary>Cleans the earlier assertions of secrets that came to light later, and gives the screenplay to save.</summary>
    public Screenplay Close(Action<string> note)
    {
        for (var number = 0; number < _shots.Count; number++)
        {
            if (_written[number].Secrets != secrets.Count)
                Rewrite(number);
            if (_written[number].Covered.Count > 0)
                note(
                    $"Assertion {number} showed a password, cookie or token. It is painted over and left out of the comparison."
                );
        }

        var cleaned = Cleaned();
        foreach (var (index, step) in cleaned.Steps.Index())
        {
            if (
                step.Actions?.Any(action => action.Url?.Contains(SessionSecrets.StandIn, StringComparison.Ordinal) == true)
                == true
            )
                note($"Step {index + 1}: a secret was taken out of its address, so a replay may open another page.");
        }

        return cleaned;
    }

    private void Rewrite(int number)
    {
        var shot = _shots[number];
        _written[number] = (secrets.Count, shot.Showing(secrets));
        using var picture = shot.Covering(_written[number].Covered, Environment.DeviceScale);
        writer.WriteAssertion(number, picture.Pixels, shot.Snapshot.Without(secrets));
    }

    private Screenplay Cleaned()
    {
        List<Step> steps = [.. Steps];
        foreach (var (shot, (_, covered)) in _shots.Zip(_written).Where(pair => pair.Second.Covered.Count > 0))
        {
            var step = steps[shot.StepIndex];
            var painted = covered.Select(box => Region.OverSecret(box, Environment.DeviceScale));
            steps[shot.StepIndex] = step with { DynamicRegions = [.. (step.DynamicRegions ?? []).Union(painted)] };
        }

        return (header with { Steps = steps }).Without(secrets);
    }
}
