using CloneBench.Agents.Transcripts;
using CloneBench.Common;
using CloneBench.Scoring;

namespace CloneBench.Agents.TrialData;

/// <summary>What all trials of a benchmark share, read and checked once before any begins.</summary>
internal sealed class BenchInputs(RecordingSet recordings, Starter starter, PriceList prices)
{
    private readonly Lazy<Scores> _blankPage = new(recordings.ScoreBlankPage);

    public RecordingSet Recordings => recordings;

    public HiddenTourSet HiddenTours { get; } = HiddenTourSet.Of(recordings);

    public Starter Starter => starter;

    public PriceList Prices => prices;

    public Scores BlankPage => _blankPage.Value;

    public static async Task<BenchInputs> LoadAsync(BenchOptions options, CancellationToken cancellation)
    {
        if (
            Array.Find([options.Recordings, options.Starter], shown =>
                Directory.Exists(shown) && Disk.Contains(shown, options.Output)
            ) is
            { } folder
        )
            throw new CloneBenchException(
                $"The results, {options.Output}, would lie inside {folder}, which agents see. Give another folder with -o."
            );
        return new(
            RecordingSet.Load(options.Recordings),
            await Starter.LoadAsync(options, cancellation),
            PriceList.Load(options.Prices)
        );
    }

    /// <summary>The result of a trial that has not begun.</summary>
    public TrialResult Opening(Trial trial) =>
        new()
        {
            ScoringVersion = ImageComparison.ScoringVersion,
            Agent = trial.Agent.Name,
            Trial = trial.Number,
            Model = trial.ModelSource == ModelSource.None ? null : trial.Model,
            ModelSource = trial.ModelSource,
            BudgetSeconds = trial.Options.Budget.TotalSeconds,
            StartedAt = DateTimeOffset.UtcNow,
            Conditions = new TrialConditions
            {
                Recordings = recordings.Fingerprint,
                RecordingNames = recordings.Names,
                HiddenTours = HiddenTours.Fingerprint,
                Starter = starter.Tree.Fingerprint,
                StarterName = trial.Options.Starter is { } folder ? new DirectoryInfo(folder).Name : null,
                From = starter.From,
                Goal = trial.Options.Goal,
                Hints = trial.Options.Hints,
                Effort = trial.Effort,
                MaxCostUsd = trial.Options.MaxCost,
                Sandbox = trial.Options.Sandbox,
                Network = trial.Network,
                AllowedHosts = trial.AllowedHosts.Count > 0 ? [.. trial.AllowedHosts.Select(host => host.ToString())] : null,
            },
        };
}
