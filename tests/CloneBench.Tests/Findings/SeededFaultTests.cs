using System.Globalization;
using System.Text.Json;
using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Recordings;
using CloneBench.Tests.Support;
using Xunit.Abstractions;

namespace CloneBench.Tests.Findings;

/// <summary>
/// Puts one fault at a time into a real page that was rebuilt with other markup. As a test it takes one fault of each kind
/// on one page. scripts/measure-findings.sh runs it on the suite's applications, for the figures in docs/findings.md.
/// </summary>
public sealed class SeededFaultTests(ITestOutputHelper output) : IDisposable
{
    /// <summary>A fault that changes fewer pixels plainly does not show, and is drawn again.</summary>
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

    private readonly TempFolder _temp = new();
    private readonly Random _random = new(
        int.Parse(Environment.GetEnvironmentVariable("FINDINGS_SEED") ?? "1", CultureInfo.InvariantCulture)
    );
    private readonly List<Outcome> _outcomes = [];

    /// <summary>Rebuilding a real page leaves a few faults of its own. Their fixes repair no seeded fault.</summary>
    private readonly HashSet<string> _fixesOfRebuilding = [];

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_fault_in_other_markup_is_among_the_first_three_findings_95_times_in_100_and_80_without_a_snapshot()
    {
        var screens = Environment.GetEnvironmentVariable("FINDINGS_SCREENS")?.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        foreach (var screen in screens ?? [RealSites.Admin(_temp, "admin")])
            await SeedAsync(screen);

        var (withSnapshot, withPixels) = (Report(hasSnapshot: true), Report(hasSnapshot: false));
        Assert.InRange(withSnapshot, 0.95, 1);
        Assert.InRange(withPixels, 0.8, 1);
    }

    private static string Script(string name) => File.ReadAllText(Repository.PathOf($"tests/CloneBench.Tests/Findings/{name}"));

    private static string Line(Finding finding) => $"\n    +{finding.Impact:0.0000} {finding.Message}";

    private double Report(bool hasSnapshot)
    {
        var outcomes = _outcomes.FindAll(outcome => outcome.HasSnapshot == hasSnapshot);
        var found = outcomes.Count(outcome => outcome.IsNamed || outcome.IsRepaired);
        output.WriteLine(
            $"{(hasSnapshot ? "With" : "Without")} snapshots: of {outcomes.Count} faults, {found} are named or repaired "
                + $"by one of the first three findings, and {outcomes.Count(outcome => outcome.IsNamed)} are named."
        );
        return (double)found / outcomes.Count;
    }

    private static async Task PlayUpToAsync(Visit visit, string tour, int assertion)
    {
        var steps = Engine.Script(await File.ReadAllTextAsync(tour)).Steps;
        var end = steps.Index().Where(step => step.Item.Type == StepType.Assert).ElementAt(assertion).Index;
        foreach (var step in steps.Take(end).Where(step => step.Type == StepType.Action))
            Assert.Null((await visit.PlayAsync(step)).Problem);
    }

    /// <param name="screen">A site, or <c>SITE|TOUR|N</c> for what it shows at an assertion of a tour.</param>
    private async Task SeedAsync(string screen)
    {
        var fields = screen.Split('|');
        await using var rig = await FindingsRig.OpenAsync(fields[0]);
        if (fields is [_, var tour, var assertion])
            await PlayUpToAsync(rig.Visit, tour, int.Parse(assertion, CultureInfo.InvariantCulture));
        await rig.Visit.CaptureAsync();
        await rig.KeepAsReferenceAsync();
        await rig.Visit.Session.Page.EvaluateAsync(Script("other-markup.js"), _random.Next());
        var rebuilt = await rig.ScoreAsync();
        output.WriteLine($"{screen} scores {rebuilt.Score:0.0000} in other markup, with {rebuilt.RedPixels} red pixels.");
        Assert.True(rebuilt.Score > 0.98, "The rebuilt page has so many faults that one more cannot stand out.");

        var faultless = (rebuilt.Score, rebuilt.RedPixels);
        _fixesOfRebuilding.Clear();
        foreach (var hasSnapshot in new[] { true, false })
        {
            rig.HasSnapshot = hasSnapshot;
            var findings = await rig.FindingsOfLastScoreAsync();
            _fixesOfRebuilding.UnionWith(findings.Select(finding => finding.Fix).OfType<string>());
            output.WriteLine(string.Concat(findings.Take(3).Select(Line)));
        }

        foreach (var kind in Kinds)
        {
            var hasShown = false;
            for (var tries = 0; tries < 10 && !hasShown; tries++)
                hasShown = await TryAsync(rig, kind, faultless);
        }
    }

    private async Task<bool> TryAsync(FindingsRig rig, string kind, (double Score, int RedPixels) faultless)
    {
        var page = rig.Visit.Session.Page;
        if (await page.EvaluateAsync<string?>(Script("seed-fault.js"), new { kind, seed = _random.Next() }) is not { } fault)
            return false;
        var faulty = await rig.ScoreAsync();
        var shows = faulty.RedPixels - faultless.RedPixels >= LeastRedPixels;
        foreach (var hasSnapshot in shows ? [true, false] : Array.Empty<bool>())
        {
            rig.HasSnapshot = hasSnapshot;
            _outcomes.Add(await JudgeAsync(rig, fault.ReplaceLineEndings(" "), faultless.Score - faulty.Score));
        }

        await page.EvaluateAsync("seeded.undo()");
        return shows;
    }

    private async Task<Outcome> JudgeAsync(FindingsRig rig, string fault, double cost)
    {
        List<Finding> first = [.. (await rig.FindingsOfLastScoreAsync()).Take(3)];
        var isNamed = await rig.Visit.Session.Page.EvaluateAsync<bool>(
            "json => JSON.parse(json).some(seeded.isFound)",
            JsonSerializer.Serialize(first, Json.Compact)
        );
        var isRepaired = first.Exists(finding =>
            finding.Fix is { } fix && !_fixesOfRebuilding.Contains(fix) && cost > 0 && finding.Impact >= 0.9 * cost
        );
        if (!isNamed)
        {
            var verdict =
                $"{(isRepaired ? "Repaired but not named" : "Missed")} {(rig.HasSnapshot ? "with" : "without")} a snapshot";
            output.WriteLine($"{verdict}, cost {cost:0.0000}: {fault}{string.Concat(first.Select(Line))}");
        }

        return new Outcome(rig.HasSnapshot, isNamed, isRepaired);
    }

    /// <param name="HasSnapshot">Whether the reference had its snapshot.</param>
    /// <param name="IsNamed">Whether a finding has the right element and the right kind or property.</param>
    /// <param name="IsRepaired">Whether a fix wins back nine tenths of what the fault cost.</param>
    private sealed record Outcome(bool HasSnapshot, bool IsNamed, bool IsRepaired);
}
