using System.Diagnostics;
using System.Text.Json;

namespace CloneBench.Benchmarks;

/// <summary>A peer that stays running. It times each job itself, so that the pipe to it is not held against it.</summary>
internal sealed class WarmPeer(string program, params string[] arguments) : IAsyncDisposable
{
    private readonly Process process = Process.Start(
        new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true }
    )!;

    /// <summary>
    /// Sends a job as a line of JSON. The answer has <c>milliseconds</c>, and <c>ssim</c> if the peer computes it.
    /// </summary>
    public async Task<double> TimeAsync(Pair pair, string? overlay = null)
    {
        await process.StandardInput.WriteLineAsync(JsonSerializer.Serialize(new[] { pair.Reference, pair.Subject, overlay }));
        var answer = JsonElement.Parse(
            await process.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException($"{arguments[0]} ended.")
        );
        if (answer.TryGetProperty("ssim", out var ssim))
            Proof.SameSsim(pair, ssim.GetDouble());
        if (overlay is not null)
            Proof.TakeOverlay(overlay);
        return answer.GetProperty("milliseconds").GetDouble();
    }

    public async ValueTask DisposeAsync()
    {
        process.StandardInput.Close();
        await process.WaitForExitAsync();
        process.Dispose();
    }
}
