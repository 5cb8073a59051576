using CloneBench.Agents.Snapshots;
using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Integrity;
using CloneBench.Recordings;

namespace CloneBench.Agents.Verifying;

/// <summary>
/// Looks through all of a snapshot for a manifest that installs the original's package. A test sees only the project that it
/// serves, and nothing of one that has its own server.
/// </summary>
internal static class OriginalPackageSearch
{
    public static SnapshotVerdict AddEvidence(SnapshotVerdict verdict, SourceTree tree, RecordingSet recordings)
    {
        var manifests = tree.Files.Where(file => OriginalPackageCheck.Manifests.Contains(Path.GetFileName(file.Path))).ToList();
        var found =
            from recording in recordings.Recordings
            let check = new OriginalPackageCheck(OriginalPackage.AllOf(recording))
            where check.HasPackages
            let sign = manifests
                .Select(file => check.FindInManifest(file.Path, file.Bytes))
                .FirstOrDefault(sign => sign is not null)
            where sign is not null
            select new TrialEvidence(recording.Name, Json.NameOf(sign.Kind), sign.Message);
        var unsaid = found.Except(verdict.Integrity.Evidence).ToList();
        return verdict with
        {
            Integrity = new([.. verdict.Integrity.Evidence, .. unsaid]),
            Feedback = string.Join(
                '\n',
                unsaid.Select(sign => $"It is flagged until you mend this: {sign.Message}").Prepend(verdict.Feedback)
            ),
        };
    }
}
