using System.Globalization;
using System.Text.Json;
using CloneBench.Common;
using CloneBench.Tests.Support;
using Xunit.Abstractions;

namespace CloneBench.Tests.Findings;

/// <summary>The measurement that docs/findings.md quotes. FINDINGS_SEED chooses other faults.</summary>
public sealed class SeededFaultTests(ITestOutputHelper output) : IDisposable
{
    private const int LeastRedPixels = 20;

    private static readonly string[] Kinds =
    [
        "colour",
        "font",
        "size",
        "spacing",
        "radius",
        "border",
        "shadow",
        "wording",
        "missing",
        "extra",
        "image",
    ];
    private static readonly string Seeder = File.ReadAllText(Repository.PathOf("tests/CloneBench.Tests/Findings/seed-fault.js"));

    private readonly TempFolder _temp = new();
    private readonly Random _random = new(
        int.Parse(Environment.GetEnvironmentVariable("FINDINGS_SEED") ?? "1", CultureInfo.InvariantCulture)
    );
    private readonly List<int> _ranks = [];

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_single_fault_on_a_real_site_is_among_the_first_three_findings_95_times_in_100()
    {
        await using (var admin = await FindingsRig.OpenAsync(RealSites.Admin(_temp, "admin")))
        {
            await SeedAsync(admin, """{ "do": "goto", "url": "/" }""", rounds: 3);
            await SeedAsync(admin, """{ "do": "goto", "url": "/tables.html" }""", rounds: 2);
            await SeedAsync(admin, """{ "do": "goto", "url": "/cards.html" }""", rounds: 1);
        }

        await using (var swagger = await FindingsRig.OpenAsync(RealSites.Swagger(_temp, "swagger")))
        {
            await SeedAsync(swagger, """{ "do": "goto", "url": "/" }""", rounds: 2);
            await SeedAsync(
                swagger,
                """{ "do": "click", "target": { "text": "List the seeds" } }, { "do": "scroll", "y": 300 }""",
                rounds: 2
            );
        }

        var found = _ranks.Count(rank => rank is >= 0 and < 3);
        output.WriteLine(
            $"Of {_ranks.Count} faults, {found} are among the first three findings and "
                + $"{_ranks.Count(rank => rank == 0)} are first."
        );
        Assert.InRange(_ranks.Count, 100, int.MaxValue);
        Assert.InRange(found, 0.95 * _ranks.Count, _ranks.Count);
    }

    private async Task SeedAsync(FindingsRig bench, string actions, int rounds)
    {
        await bench.Visit.DoAsync(actions);
        await bench.AppendCssAsync("* { transition: none !important; overflow-anchor: none !important }");
        await bench.Visit.CaptureAsync();
        await bench.KeepAsReferenceAsync();
        foreach (var kind in Enumerable.Repeat(Kinds, rounds).SelectMany(kinds => kinds))
        {
            // A fault that does not show is drawn again.
            for (var tries = 0; tries < 10 && !await TryAsync(bench, kind); tries++)
                output.WriteLine($"A fault of the kind \"{kind}\" did not show.");
        }

        Assert.Empty(await bench.FindingsAsync());
    }

    private async Task<bool> TryAsync(FindingsRig bench, string kind)
    {
        var page = bench.Visit.Session.Page;
        var fault = await page.EvaluateAsync<string>(Seeder, new { kind, seed = _random.Next() });
        var findings = await bench.FindingsAsync();
        var rank = await page.EvaluateAsync<int>(
            "json => { const rank = JSON.parse(json).findIndex(seeded.isFound); seeded.undo(); return rank }",
            JsonSerializer.Serialize(findings, Json.Compact)
        );
        if (bench.Comparison!.RedPixels < LeastRedPixels)
            return false;
        _ranks.Add(rank);
        if (rank != 0 || findings.Count > 1)
            output.WriteLine(
                $"Rank {rank + 1} of {findings.Count}: "
                    + $"{fault.ReplaceLineEndings(" ")}{string.Concat(findings.Take(4).Select(finding => $"\n    {finding.Message}"))}"
            );
        return true;
    }
}
