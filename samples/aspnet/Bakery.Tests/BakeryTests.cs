using CloneBench;
using CloneBench.Xunit;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Mvc.Testing;
using Microsoft.AspNetCore.TestHost;
using Microsoft.Extensions.DependencyInjection;
using Xunit;

namespace Bakery.Tests;

/// <summary>The app runs in the test's own process, so a test can replace its services.</summary>
public sealed class BakeryTests
{
    [Fact]
    public async Task Ordering_looks_as_recorded()
    {
        await using var app = new WebApplicationFactory<Program>();
        // A browser cannot reach the usual in-memory server. Port 0 takes any free one.
        app.UseKestrel(0);
        using var client = app.CreateClient();

        var run = await VisualTest.RunAsync(
            "recordings/order",
            client.BaseAddress!.ToString(),
            cancellation: TestContext.Current.CancellationToken
        );

        Assert.All(run.Assertions, VisualAssert.Passed);
    }

    [Fact]
    public async Task A_wrong_price_is_a_finding()
    {
        await using var app = new BakeryWith(
            new Menu([new("Rye loaf", 4.20m), new("Poppy seed roll", 0.90m), new("Plum tart", 8.75m)])
        );
        app.UseKestrel(0);
        using var client = app.CreateClient();

        var run = await VisualTest.RunAsync(
            "recordings/order",
            client.BaseAddress!.ToString(),
            new TestOptions { Strict = true },
            TestContext.Current.CancellationToken
        );

        Assert.False(run.Passed);
        Assert.Contains(run.Assertions[0].Findings, finding => finding is { Kind: "text", Expected: "€3.10", Actual: "€8.75" });
    }

    private sealed class BakeryWith(Menu menu) : WebApplicationFactory<Program>
    {
        protected override void ConfigureWebHost(IWebHostBuilder builder) =>
            builder.ConfigureTestServices(services => services.AddSingleton(menu));
    }
}
