using System.Diagnostics;

namespace CloneBench.Benchmarks;

/// <summary>Does the work once, and returns the milliseconds that it took.</summary>
internal delegate Task<double> Timed();

/// <summary>Times two sides so that neither gains from its place in the order, or from a quiet moment.</summary>
internal static class Rounds
{
    /// <summary>The median of each side's rounds. They take turns to go first.</summary>
    public static async Task<(double First, double Second)> AlternateAsync(int rounds, Timed first, Timed second)
    {
        (Timed Run, List<double> Times)[] sides = [(first, []), (second, [])];
        for (var round = 0; round < rounds; round++)
        {
            foreach (var (run, times) in round % 2 == 0 ? sides : Enumerable.Reverse(sides))
                times.Add(await run());
        }

        return (Median(sides[0].Times), Median(sides[1].Times));
    }

    /// <summary>Runs each side, untimed, until compilers and caches have had two seconds of it.</summary>
    public static async Task WarmAsync(params Timed[] sides)
    {
        foreach (var side in sides)
        {
            for (var time = Stopwatch.StartNew(); time.Elapsed.TotalSeconds < 2; )
                await side();
        }
    }

    /// <summary>A round that goes through all the items, and gives the mean for one.</summary>
    public static Timed MeanOver<T>(IReadOnlyList<T> items, Func<T, Task<double>> time) =>
        async () =>
        {
            var total = 0.0;
            foreach (var item in items)
                total += await time(item);
            return total / items.Count;
        };

    public static Task<double> Time(Action work)
    {
        var time = Stopwatch.StartNew();
        work();
        return Task.FromResult(time.Elapsed.TotalMilliseconds);
    }

    private static double Median(List<double> times) => times.Order().ElementAt(times.Count / 2);
}
