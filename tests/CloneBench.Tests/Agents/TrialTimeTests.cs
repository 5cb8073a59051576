using CloneBench.Agents.Running;
using CloneBench.Agents.TrialData;
using Microsoft.Extensions.Time.Testing;

namespace CloneBench.Tests.Agents;

/// <summary>The rules for a trial's time, on a clock that the test moves.</summary>
[Trait("Tier", "Quick")]
public sealed class TrialTimeTests
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);
    private static readonly TurnSummary Crash = new(
        TimeSpan.Zero,
        ChangedFiles: false,
        ReachedModel: false,
        Failed: true,
        MetOutage: false
    );

    private readonly FakeTimeProvider _time = new();

    [Fact]
    public void An_outage_moves_the_deadline_by_as_long_as_it_lasts()
    {
        using var clock = new TrialClock(10 * Minute, spent: Minute, lost: Minute, _time);

        Spend(clock, ClockMode.Stopped, 5 * Minute);
        Spend(clock, ClockMode.Charging, 4 * Minute);
        Spend(clock, ClockMode.Outage, 60 * Minute);
        Spend(clock, ClockMode.Charging, 4 * Minute);

        Assert.Equal((Minute, 61 * Minute, false), (clock.TimeLeft, clock.Lost, clock.Deadline.IsCompleted));
        _time.Advance(Minute);
        Assert.True(clock.Deadline.IsCompleted);
    }

    [Fact]
    public void Lost_time_that_turns_out_to_have_been_work_is_charged_and_can_end_the_trial()
    {
        using var clock = new TrialClock(2 * Minute, TimeSpan.Zero, TimeSpan.Zero, _time);
        Spend(clock, ClockMode.Outage, 5 * Minute);

        clock.ChargeLostTime(3 * Minute);

        Assert.Equal((2 * Minute, 2 * Minute, true), (clock.Elapsed, clock.Lost, clock.Deadline.IsCompleted));
    }

    [Fact]
    public void The_pause_doubles_to_a_minute_while_turns_change_nothing()
    {
        var policy = new RestartPolicy();
        double PauseAfter(TurnSummary turn)
        {
            policy.Add(turn);
            return policy.Pause.TotalSeconds;
        }

        Assert.Equal([1, 2, 4, 8, 16, 32, 60, 60], Enumerable.Repeat(Crash, 8).Select(PauseAfter).ToList());
        Assert.Equal(1, PauseAfter(Crash with { ChangedFiles = true }));
    }

    [Theory]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void Two_failed_turns_cost_the_session_unless_the_provider_refused_them(bool metOutage, bool needsNewSession)
    {
        var policy = new RestartPolicy();

        policy.Add(Crash with { MetOutage = metOutage });
        policy.Add(Crash with { MetOutage = metOutage });

        Assert.Equal(needsNewSession, policy.NeedsNewSession);
    }

    [Fact]
    public void A_printed_outage_is_tried_ever_more_rarely_and_once_more_at_its_limit()
    {
        var outage = new PrintedOutage(TimeSpan.FromSeconds(20), 60 * Minute, _time);
        List<double> pauses = [];

        while (outage.NextPause(60 * Minute) is { } pause)
        {
            pauses.Add(pause.TotalSeconds);
            _time.Advance(pause);
        }

        Assert.Equal([1, 2, 4, 8, 5], pauses);
    }

    [Fact]
    public void A_printed_outage_ends_the_trial_before_its_turns_use_up_the_budget() =>
        Assert.Null(new PrintedOutage(60 * Minute, timeLeftAtStart: 10 * Minute, _time).NextPause(timeLeft: 5 * Minute));

    [Theory]
    [InlineData("API Error: 429 {\"type\":\"error\",\"error\":{\"type\":\"rate_limit_error\"}}", true)]
    [InlineData("Credit balance is too low", true)]
    [InlineData("You've hit your weekly limit · resets 9am", true)]
    [InlineData("TerminalQuotaError: You have exhausted your daily quota on this model.", true)]
    [InlineData("litellm.RateLimitError: OpenAIException - You exceeded your current quota", true)]
    [InlineData("{\"type\":\"rate_limit_event\",\"status\":\"allowed\"}", false)]
    [InlineData("src/App.jsx:429: unexpected token", false)]
    public void A_refusal_is_known_by_its_words(string line, bool isRefusal)
    {
        var printed = new PrintedRefusals();

        printed.Add(line, TimeSpan.Zero);

        Assert.Equal(isRefusal, printed.Refusal is not null);
    }

    [Fact]
    public void An_agent_that_keeps_being_refused_within_one_turn_is_stuck_until_its_model_answers()
    {
        var printed = new PrintedRefusals();

        foreach (var second in (int[])[0, 5, 10])
        {
            Assert.False(printed.IsStuck);
            printed.Add("429 Too Many Requests, retrying", TimeSpan.FromSeconds(second));
        }

        Assert.True(printed.IsStuck);
        printed.NoteAnswer();
        Assert.False(printed.IsStuck);
    }

    [Fact]
    public void The_outage_limit_is_an_hour_and_never_more_than_the_budget()
    {
        var options = new BenchOptions([], "", 360 * Minute, "");

        Assert.Equal(60 * Minute, options.OutageLimit);
        Assert.Equal(Minute, (options with { Budget = Minute }).OutageLimit);
        Assert.Equal(360 * Minute, (options with { OutageLimit = 600 * Minute }).OutageLimit);
    }

    private void Spend(TrialClock clock, ClockMode mode, TimeSpan time)
    {
        clock.Switch(mode);
        _time.Advance(time);
    }
}
