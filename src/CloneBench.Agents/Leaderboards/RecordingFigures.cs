using CloneBench.Agents.TrialData;

namespace CloneBench.Agents.Leaderboards;

/// <summary>A trial's scores on one recording, or their means over several trials.</summary>
internal sealed record RecordingFigures(string Recording, double Score, double? HiddenScore)
{
    public static IReadOnlyList<RecordingFigures> Of(TrialResult result) =>
        [
            .. result
                .Assertions.GroupBy(assertion => assertion.Recording)
                .Select(own => new RecordingFigures(
                    own.Key,
                    own.Average(assertion => assertion.Score),
                    result.HiddenScores?.FirstOrDefault(hidden => hidden.Recording == own.Key)?.Score
                )),
        ];

    public static IReadOnlyList<RecordingFigures> MeanOf(IEnumerable<Row> trials) =>
        [
            .. trials
                .SelectMany(trial => trial.Recordings ?? [])
                .GroupBy(figures => figures.Recording)
                .Select(own => new RecordingFigures(own.Key, own.Average(one => one.Score), own.Average(one => one.HiddenScore))),
        ];
}
