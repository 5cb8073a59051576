using CloneBench.Replay;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Replay;

public class TargetTests
{
    private const string RecordedSend = """
        { "do": "click", "target": { "role": "button", "name": "Send", "text": "Send", "selector": "#send",
          "bounds": { "x": 100, "y": 100, "width": 80, "height": 30 } } }
        """;

    private const string There = "position: absolute; left: 100px; top: 100px; width: 80px; height: 30px";
    private const string Elsewhere = "position: absolute; left: 500px; top: 340px";
    private const string Hit = "onclick=\"top.document.title = 'hit'\"";

    [Theory]
    [InlineData(
        $"<span role=button style='{Elsewhere}' {Hit}> SEND </span><button id=send style='{There}'>Other</button>",
        "role and name"
    )]
    [InlineData($"<input type=submit value=Send {Hit}>", "role and name")]
    [InlineData($"<button {Hit}><img alt=Send width=20 height=20></button>", "role and name")]
    [InlineData(
        $"<button hidden>Send</button><button style='{Elsewhere}'>Send</button><button style='{There}' {Hit}>Send</button>",
        "role and name"
    )]
    [InlineData($"<div style='height: 3000px'></div><button {Hit}>Send</button>", "role and name")]
    [InlineData($"<div><template shadowrootmode=open><button {Hit}><slot></slot></button></template>Send</div>", "role and name")]
    [InlineData(
        "<iframe style='margin: 90px; border: 9px solid; padding: "
            + "30px' srcdoc=\"<button onclick='top.document.title = `hit`'>Send</button>\"></iframe>",
        "role and name"
    )]
    [InlineData($"<a href=# {Hit}>Send</a>", "name")]
    [InlineData($"<h1 style='{Elsewhere}'>Send</h1><div style='cursor: pointer' {Hit}><b>Se</b>nd</div>", "text")]
    [InlineData(
        $"<svg><g><rect width=90 height=30 {Hit} /><text y=20 cursor=pointer pointer-events=none>Send</text></g></svg>",
        "text"
    )]
    [InlineData($"<button style='{There}' {Hit}>Send now</button>", "role and part of name")]
    [InlineData($"<button style='{There}; margin: 4px' {Hit}>Post</button>", "position")]
    public async Task A_recorded_target_is_found_in_other_markup(string html, string how)
    {
        await using var visit = await Visit.ToPageAsync(html);

        var step = await visit.DoAsync(RecordedSend);

        Assert.Equal("hit", await visit.ReadAsync("document.title"));
        Assert.Matches($"^click: button \"Send\" matched by {how}( as .*)?\\.", Assert.Single(step.Events.Notes));
        Assert.Equal(how == "position", step.Events.Notes[0].EndsWith(ActionPerformer.GuessRemark, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_target_is_found_in_a_frame_from_another_origin()
    {
        await using var inner = await TestSite.StartAsync("<input aria-label=Card oninput=\"fetch('/typed?' + value)\">");
        await using var visit = await Visit.ToPageAsync(
            $"<div style='height: 900px'></div><iframe src='{inner.Url.Replace("127.0.0.1", "localhost")}'></iframe>"
        );

        await visit.DoAsync("""{ "do": "click", "target": { "label": "Card" } }, { "do": "press", "key": "4" }""");

        Assert.Contains("/typed?4", inner.Requests);
    }

    [Fact]
    public async Task A_target_that_comes_late_beats_a_stand_in_at_its_position()
    {
        await using var visit = await Visit.ToPageAsync(
            $$"""
            <button id=b style='{{There}}' onclick="document.title = textContent">Loading</button>
            <script>setTimeout(() => b.textContent = 'Send', 1800)</script>
            """
        );

        await visit.DoAsync(RecordedSend);

        Assert.Equal("Send", await visit.ReadAsync("document.title"));
    }

    [Fact]
    public async Task A_target_that_is_drawn_anew_just_before_its_use_is_found_again()
    {
        await using var visit = await Visit.ToPageAsync(
            $$"""
            <div style='height: 3000px'></div><button id=b {{Hit}}>Send</button>
            <script>addEventListener('scroll', () => scrollY && (b.outerHTML = b.outerHTML))</script>
            """
        );

        await visit.DoAsync(RecordedSend);

        Assert.Equal("hit", await visit.ReadAsync("document.title"));
    }

    [Fact]
    public async Task The_button_in_a_modal_is_chosen_over_its_twin_behind_it()
    {
        await using var visit = await Visit.ToPageAsync(
            $"""
            <button style='{There}'>Send</button>
            <div style='position: fixed; inset: 0; background: #0008'><button style='{Elsewhere}' {Hit}>Send</button></div>
            """
        );

        await visit.DoAsync(RecordedSend);

        Assert.Equal("hit", await visit.ReadAsync("document.title"));
    }

    [Theory]
    [InlineData(
        $"<button style='{Elsewhere}'>Sent</button><a href=#>Resend all</a><p>Inbox</p>",
        "Could not find button \"Send\". Nearest: button \"Sent\", link \"Resend all\", paragraph \"Inbox\"."
    )]
    [InlineData(
        $"<button style='{There}'>Send</button><div id=veil style='position: fixed; inset: 0'></div>",
        "button \"Send\" is there, but covered by element #veil."
    )]
    [InlineData("", "Could not find button \"Send\". The page shows no text and no control.")]
    public async Task A_target_that_cannot_be_used_fails_its_step_with_the_reason(string html, string problem)
    {
        await using var visit = await Visit.ToPageAsync(html);

        var step = await visit.TryAsync(RecordedSend);

        Assert.Equal((StepStatus.Failed, problem), (step.Status, step.Problem));
        // 500 ms for opening the page, and the 2 s of patience.
        Assert.Equal(2500, visit.Session.Elapsed);
    }

    [Fact]
    public async Task The_pointer_goes_to_the_middle_of_the_recorded_element_and_not_of_its_text()
    {
        await using var visit = await Visit.ToPageAsync(
            $"<div style='{There}' onclick='document.title = [event.x, event.y]'><i>Tag</i></div>"
        );

        await visit.DoAsync(
            """{ "do": "click", "target": { "text": "Tag", "bounds": { "x": 100, "y": 100, "width": 80, "height": 30 } } }"""
        );

        Assert.Equal("140,115", await visit.ReadAsync("document.title"));
    }
}
