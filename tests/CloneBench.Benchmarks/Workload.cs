using CliWrap;
using CliWrap.Buffered;

namespace CloneBench.Benchmarks;

/// <summary>A tour that both CloneBench and Playwright Test can play.</summary>
/// <param name="Name">What the table calls it.</param>
/// <param name="Original">The folder of the site.</param>
/// <param name="Script">The steps, for <c>record --script</c>.</param>
/// <param name="Recording">The folder of their recording.</param>
/// <param name="Spec">The same steps as a Playwright test, in the peers' folder.</param>
internal sealed record Workload(string Name, string Original, string Script, string Recording, string Spec)
{
    public static Workload Chat(Workbench bench) =>
        new("chat", bench.Sample("original"), bench.Sample("script.json"), bench.Recording, "chat.spec.js");

    /// <summary>One of the suite's real applications. <c>./build.sh bench</c> has installed it, and this records it.</summary>
    public static async Task<Workload> AdminLteAsync(Workbench bench)
    {
        var installed = Environment.GetEnvironmentVariable("CLONEBENCH_SUITE_DIR") ?? bench.InCheckout(".tools/suite");
        var workload = new Workload(
            "AdminLTE",
            Path.Combine(installed, "adminlte/node_modules/admin-lte"),
            bench.InCheckout("samples/suite/adminlte/tour.json"),
            bench.Scratch("adminlte"),
            "adminlte.spec.js"
        );
        if (!Directory.Exists(workload.Recording))
            await workload.Record(bench, workload.Original, workload.Recording).ExecuteBufferedAsync();
        return workload;
    }

    public Command Record(Workbench bench, string url, string folder) =>
        bench.CloneBench("record", url, "--script", Script, "-o", folder);
}
