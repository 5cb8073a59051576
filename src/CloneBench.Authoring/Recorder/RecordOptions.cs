namespace CloneBench.Authoring.Recorder;

/// <summary>What recording from a script and by hand have in common.</summary>
internal sealed record RecordOptions
{
    /// <summary>A Playwright storage-state file that logs the browser in.</summary>
    public string? StorageState { get; init; }

    /// <summary>Whether the steps may be played again, which is how dynamic content is found.</summary>
    public bool Revisit { get; init; }

    public bool Video { get; init; }

    /// <summary>Is told what the user should know, a sentence at a time.</summary>
    public Action<string> Note { get; init; } = _ => { };
}
