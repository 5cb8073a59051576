using CloneBench.Agents.TrialData;
using CloneBench.Tests.Agents.Support;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Agents;

public class ConditionTests
{
    [Fact]
    public async Task Design_hints_and_explored_findings_reach_the_agent_and_are_conditions_of_the_run()
    {
        using var rig = await BenchRig.CreateAsync();
        var findings = rig.Temp.Write(
            "findings.json",
            """{ "format_version": 1, "findings": [{ "prompt": "Mend the $(dead) button." }] }"""
        );
        var agent = rig.Agent(
            "cat design/tokens.css AGENTS.md > ~/seen; printf %s {{prompt}} >> ~/seen; mv ~/seen ~/done; sleep 600"
        );
        var options = rig.Options(agent, BenchRig.Ample) with { Hints = Hints.Design, Goal = Goals.Read(findings) };

        var result = await rig.RunUntilAsync(options, result =>
            result.Timeline.Count > 0 && File.Exists(Path.Combine(rig.Folder().Home, "done"))
        );

        Assert.Matches(
            @"(?s)#112233.*design/DESIGN\.md.*Mend the \$\(dead\) button\.",
            File.ReadAllText(Path.Combine(rig.Folder().Home, "done"))
        );
        Assert.Equal((Hints.Design, options.Goal), (result.Conditions.Hints, result.Conditions.Goal));
        Assert.Equal(0, result.Source!.StyleLines);
        Assert.Contains(
            "other --hints",
            (await Assert.ThrowsAsync<CloneBenchException>(() => BenchRig.RunAsync(options with { Hints = null }))).Message
        );
    }

    [Fact]
    public void A_goal_is_words_unless_it_names_a_json_file()
    {
        using var temp = new TempFolder();

        Assert.Equal("Keep package.json", Goals.Read(" Keep package.json "));
        Assert.Contains("does not exist", Assert.Throws<CloneBenchException>(() => Goals.Read("explored/findings.json")).Message);
        Assert.Contains(
            "no \"findings\"",
            Assert.Throws<CloneBenchException>(() => Goals.Read(temp.Write("none.json", """{ "findings": [] }"""))).Message
        );
    }
}
