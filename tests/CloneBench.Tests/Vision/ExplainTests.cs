using CloneBench.Tests.Support;
using static CloneBench.Tests.Support.ScriptedModel;

namespace CloneBench.Tests.Vision;

public class ExplainTests
{
    [Fact]
    public async Task The_model_gets_three_images_the_findings_and_the_question_and_without_it_the_findings_are_printed()
    {
        using var temp = new TempFolder();
        string Page(string name, string colour) =>
            temp.Write(
                $"{name}/index.html",
                $"<button style='background: {colour}; border: 0; font: 30px Arial'>`Send` [now](x)</button>"
            );
        var run = await Engine.TestAsync(
            await Engine.RecordAsync(Page("original", "#007a5a"), temp["r"]),
            Page("clone", "#2f81f7"),
            temp
        );
        var explain = Child.CloneBench(
            "explain",
            run.Assertions[0].SubjectPath!,
            run.Assertions[0].DiffPath!,
            run.Assertions[0].RecordingPath,
            "-q",
            "Which colour?"
        );
        await using var model = await StartAsync(Says("Make it **green**.\n\u001b[2J"), Says(null, refusal: "No."));

        var plain = (await explain.RunAsync()).Exited(0);
        var answered = (await model.Serve(explain).RunAsync()).Exited(0);
        var refused = (await model.Serve(explain).RunAsync()).Exited(2);

        Assert.Matches(@"1\. `` button ""`Send` \[now\]\(x\)"".*#2f81f7, expected #007a5a.* ``", plain.StandardOutput);
        Assert.Contains("OPENAI_API_KEY", plain.StandardError);
        Assert.Equal("Make it **green**.\n [2J\n", answered.StandardOutput);
        Assert.Equal(3, Parts(model.Requests.First(), "image_url").Count);
        Assert.Matches("(?s)#007a5a.*Question: Which colour", string.Concat(Parts(model.Requests.First(), "text")));
        Assert.EndsWith("refused: No.\n", refused.StandardError);
    }

    [Fact]
    public async Task Images_outside_a_report_give_the_regions_that_differ()
    {
        const string Shots = "recordings/chat/screenshots";

        var run = await Child
            .CloneBench("explain", $"{Shots}/1/screenshot.png", $"{Shots}/1/screenshot.png", $"{Shots}/0/screenshot.png")
            .RunAsync();

        Assert.Matches(@"^## Where the images differ\n\n- \d+×\d+ px at \(\d+, \d+\)", run.Exited(0).StandardOutput);
    }
}
