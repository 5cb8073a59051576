using System.Text.RegularExpressions;
using CloneBench.Common;

namespace CloneBench.Agents.Running;

/// <summary>
/// Finds a provider's refusals in what an agent prints during one turn. That is all there is to go by when its calls do
/// not pass the gateway. Any thread may use it.
/// </summary>
internal sealed partial class PrintedRefusals
{
    /// <summary>An error may be followed by a stack trace. After more lines than this the agent has moved on.</summary>
    private const int MaxLinesAfter = 20;

    private const int MaxLineLength = 2000;
    private const int MaxReasonLength = 300;
    private const int RetriesWhenStuck = 3;

    private static readonly TimeSpan TimeWhenStuck = TimeSpan.FromSeconds(10);

    private readonly Lock _lock = new();
    private int _linesSince;
    private int _count;
    private TimeSpan _firstAt;

    /// <summary>The refusal among the last lines, if there is one.</summary>
    public string? Refusal { get; private set; }

    /// <summary>The failed connection among the last lines, if there is one. It may just be to the agent's dev server.</summary>
    public string? ConnectionFailure { get; private set; }

    /// <summary>Whether the agent keeps asking by itself, and keeps being refused.</summary>
    public bool IsStuck { get; private set; }

    /// <param name="line">A line of output.</param>
    /// <param name="now">The trial's clock.</param>
    public void Add(string line, TimeSpan now)
    {
        var text = PlainText.Shorten(line.Trim(), MaxLineLength);
        lock (_lock)
        {
            if (RefusalWords().IsMatch(text))
            {
                if (_count++ == 0)
                    _firstAt = now;
                IsStuck = _count >= RetriesWhenStuck && now - _firstAt >= TimeWhenStuck;
                Refusal = PlainText.Shorten(text, MaxReasonLength);
                _linesSince = 0;
            }
            else if (ConnectionWords().IsMatch(text))
            {
                ConnectionFailure = PlainText.Shorten(text, MaxReasonLength);
                _linesSince = 0;
            }
            else if (text.Length > 0 && ++_linesSince > MaxLinesAfter)
            {
                Clear();
            }
        }
    }

    /// <summary>The model has answered, so the agent is not stuck, though its very last call may have been refused.</summary>
    public void NoteAnswer()
    {
        lock (_lock)
            (_count, IsStuck) = (0, false);
    }

    [GeneratedRegex(
        """
            rate.?limit(_error|_exceeded|ed|\ exceeded|\ reached) | usage.?limit | hit\ your\ .{0,20}limit | too\ many\ requests
            | credit.balance | billing_error | insufficient_quota | exceeded\ your\ current\ quota | quota\ ?(error|exceeded)
            | RESOURCE_EXHAUSTED | overloaded_error | is.overloaded | ThrottlingException
            | (status|error|http|errorMessage)\W{1,4}(402|429|529)\b
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex RefusalWords();

    [GeneratedRegex(
        @"ECONNREFUSED|ECONNRESET|ENOTFOUND|EAI_AGAIN|ETIMEDOUT|connection ?error|fetch failed|stream disconnected"
            + @"|(status|error|http)\W{1,4}50[234]\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex ConnectionWords();

    private void Clear() => (Refusal, ConnectionFailure, IsStuck, _count) = (null, null, false, 0);
}
