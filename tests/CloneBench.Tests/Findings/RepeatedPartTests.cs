using CloneBench.Findings.Faults;

namespace CloneBench.Tests.Findings;

/// <summary>One of several equal things looks right wherever another of them stands, so pixels cannot say that it is extra.</summary>
public sealed class RepeatedPartTests(BlankWorkbench blank) : IClassFixture<BlankWorkbench>
{
    private const string Icon = "<svg width=16 height=16><circle cx=8 cy=8 r=6 /></svg>";

    private readonly FindingsRig _bench = blank.Bench;

    public static TheoryData<string> Parts =>
        [
            "<div style='height: 56px; background: #eee; border-bottom: 1px solid #ccc; text-align: right'><u>About</u></div>",
            $"<div style='padding: 8px'><div style='padding: 4px; background: #cde'>{Icon} <span>Dashboard</span></div></div>",
            $"<span style='display: inline-block; padding: 8px'>{Icon}</span>",
        ];

    private static string PageWith(string parts) =>
        $"<h1>Shop</h1><div>{parts}<span>Welcome to our shop.</span></div><p>We are open daily.</p>";

    private static string Messages(IEnumerable<Finding> findings) =>
        string.Join('\n', findings.Select(finding => finding.Message));

    [Theory]
    [MemberData(nameof(Parts))]
    public async Task A_part_that_is_there_twice_is_extra(string part)
    {
        var findings = await _bench.CompareAsync(PageWith(part), PageWith(part + part));

        Assert.True(findings is [{ Kind: FindingKind.Extra }], Messages(findings));
    }

    [Theory]
    [MemberData(nameof(Parts))]
    public async Task One_of_two_equal_parts_is_missing(string part)
    {
        var findings = await _bench.CompareAsync(PageWith(part + part), PageWith(part));

        Assert.True(findings is [{ Kind: FindingKind.Missing }], Messages(findings));
    }
}
