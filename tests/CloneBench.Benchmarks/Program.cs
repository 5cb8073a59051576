using CloneBench.Benchmarks;

Dictionary<string, Func<Workbench, IAsyncEnumerable<Figure>>> groups = new()
{
    ["images"] = ImageRaces.RunAsync,
    ["recording"] = RecordingRace.RunAsync,
    ["application"] = RecordingRace.RunRealApplicationAsync,
    ["warm"] = WarmRace.RunAsync,
    ["adapter"] = AdapterRace.RunAsync,
    ["growth"] = Growth.RunAsync,
};

if (args is not [var checkout, var tool, .. var chosen] || !chosen.All(groups.ContainsKey))
{
    Console.Error.WriteLine($"Usage: ./build.sh bench [{string.Join("] [", groups.Keys)}]");
    return 2;
}

using var bench = new Workbench(checkout, tool);
Console.WriteLine($"{await Machine.DescribeAsync(bench)}\n\n{Figure.Heading}");
var missed = 0;
foreach (var name in chosen.Length > 0 ? chosen : [.. groups.Keys])
{
    await foreach (var figure in groups[name](bench))
    {
        Console.WriteLine(figure.Row);
        missed += figure.MeetsTarget ? 0 : 1;
    }
}

Console.WriteLine(missed == 0 ? "\nEvery target is met." : $"\nTargets missed: {missed}.");
return missed == 0 ? 0 : 1;
