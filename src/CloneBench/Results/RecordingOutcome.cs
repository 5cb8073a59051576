using CloneBench.Recordings;

namespace CloneBench.Results;

/// <summary>A recording's result, or else why it could not be run.</summary>
internal sealed record RecordingOutcome(RecordingLocation Location, RunResult? Result, CloneBenchException? Error);
