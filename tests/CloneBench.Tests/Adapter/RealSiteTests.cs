using CloneBench.Imaging;
using CloneBench.Tests.Support;
using OpenCvSharp;

namespace CloneBench.Tests.Adapter;

public class RealSiteTests
{
    private const string Restyling = """
        .dropdown-menu { background: #222 !important; min-width: 20rem !important } .dropdown-item { color: #fc0 !important }
        .modal-content { background: #fde !important; font: 22px serif !important }
        """;

    [Fact]
    public async Task A_tour_of_sb_admin_passes_on_the_site_and_fails_where_a_copy_is_restyled()
    {
        using TestProject same = new(),
            restyled = new();
        var (site, recording) = (RealSites.Admin(same.Temp, "site"), same.Temp["admin"]);
        var script = Repository.PathOf("tests/CloneBench.Tests/Fixtures/admin-tour.json");
        (await Child.CloneBench("record", site, "-o", recording, "--script", script).RunAsync()).Exited(0);

        (
            await same.DotnetTest()
                .With("CLONEBENCH_RECORDINGS", recording)
                .With("CLONEBENCH_URL", site)
                .With("CLONEBENCH_STRICT", "true")
                .RunAsync()
        ).Exited(0);
        (await restyled.RunAsync(recording, RealSites.Admin(restyled.Temp, "site", Restyling))).Exited(1);

        Assert.Equal(6, same.Results().Count(result => result.Passed));
        Assert.Equal([true, false, false, true, true, true], restyled.Results().Select(result => result.Passed));
        AssertRedOnlyIn(new Rect(880, 40, 400, 280), restyled.Reports[0], assertion: 1);
        AssertRedOnlyIn(new Rect(380, 15, 520, 320), restyled.Reports[0], assertion: 2);
    }

    private static void AssertRedOnlyIn(Rect expected, string report, int assertion)
    {
        using var diff = Picture.Load(Path.Combine(report, $"asserts/{assertion}/diff.png"));
        using var subject = Picture.Load(Path.Combine(report, $"asserts/{assertion}/subject.png"));
        using Mat change = new(),
            marked = new();
        Cv2.Absdiff(diff.Pixels, subject.Pixels, change);
        Cv2.CvtColor(change, marked, ColorConversionCodes.BGR2GRAY);

        var red = Cv2.BoundingRect(marked);
        Assert.True(expected.Contains(red), $"Red covers {red}.");
        Assert.True(Cv2.CountNonZero(marked) > expected.Width * expected.Height / 3, "Too little of the restyled part is red.");
    }
}
