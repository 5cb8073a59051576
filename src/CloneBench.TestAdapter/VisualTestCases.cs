using System.Globalization;
using System.Text.RegularExpressions;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Running;
using Microsoft.VisualStudio.TestPlatform.ObjectModel;
using Microsoft.VisualStudio.TestPlatform.ObjectModel.Adapter;

namespace CloneBench.TestAdapter;

/// <summary>Turns recordings into test cases, and test cases back into what they stand for.</summary>
internal static partial class VisualTestCases
{
    public const string ExecutorUri = "executor://clonebench/v1";

    private const string RecordingTrait = "Recording";
    private const string AssertionTrait = "Assertion";
    private const string ViewportTrait = "Viewport";

    private static readonly string[] FilterProperties =
    [
        "FullyQualifiedName",
        "DisplayName",
        "Name",
        "Category",
        RecordingTrait,
        AssertionTrait,
        ViewportTrait,
    ];

    private static readonly TestProperty Folder = TestProperty.Register(
        "CloneBench.Folder",
        "Folder",
        typeof(string),
        TestPropertyAttributes.Hidden,
        typeof(TestCase)
    );

    /// <summary>When several test assemblies run together, each adapter is offered all of them.</summary>
    public static bool UsesUs(string source) =>
        File.Exists(Path.Combine(FolderOf(source), Path.GetFileName(typeof(VisualTestCases).Assembly.Location)));

    public static ProjectPaths PathsOf(string source, Dictionary<string, SettingValue> parameters) =>
        new(FolderOf(source), parameters);

    /// <summary>
    /// A test for each assertion. A broken recording gives one test, which fails with the reason when it is run.
    /// </summary>
    /// <exception cref="CloneBenchException">There are no recordings.</exception>
    public static List<TestCase> Discover(string source, Dictionary<string, SettingValue> parameters) =>
        [.. PathsOf(source, parameters).FindRecordings().SelectMany(location => CasesOf(location, source))];

    /// <summary>A test that stands for a fault in the set-up, so that the failure shows wherever results do.</summary>
    public static TestCase SetUpCheck(string source, string displayName) =>
        new($"CloneBench.SetUp.{Identifier(displayName)}", new Uri(ExecutorUri), source) { DisplayName = displayName };

    public static RecordingLocation LocationOf(TestCase test) =>
        new(TraitOf(test, RecordingTrait) ?? "", test.GetPropertyValue(Folder, ""));

    public static int? AssertionOf(TestCase test) =>
        TraitOf(test, AssertionTrait) is { } number ? int.Parse(number, CultureInfo.InvariantCulture) : null;

    /// <summary>Applies <c>--filter</c>.</summary>
    public static IEnumerable<TestCase> Filter(IEnumerable<TestCase> tests, IDiscoveryContext? context)
    {
        // The context of --list-tests has this method too, but no interface that says so.
        Func<string, TestProperty?> noProperty = _ => null;
        var method = context?.GetType().GetMethod(nameof(IRunContext.GetTestCaseFilter));
        if (method?.Invoke(context, [FilterProperties, noProperty]) is not ITestCaseFilterExpression filter)
            return tests;
        return tests.Where(test => filter.MatchTestCase(test, property => property.ToUpperInvariant() switch
                {
                    "FULLYQUALIFIEDNAME" => test.FullyQualifiedName,
                    "DISPLAYNAME" or "NAME" => test.DisplayName,
                    // So that Recording=chat also chooses chat/390x844.
                    "RECORDING" => new[] { LocationOf(test).Name, LocationOf(test).TourName },
                    _ => (object?)TraitOf(test, property),
                }));
    }

    private static string FolderOf(string source) => Path.GetDirectoryName(Path.GetFullPath(source))!;

    private static string? TraitOf(TestCase test, string name) =>
        test.Traits.FirstOrDefault(trait => trait.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.Value;

    private static List<TestCase> CasesOf(RecordingLocation location, string source)
    {
        TestCase Case(string method, string displayName)
        {
            // Test explorers read the name as namespace, class and method.
            var name = $"CloneBench.{Identifier(location.Name.Replace('/', '.'))}.{Identifier(method.Replace('.', ' '))}";
            var test = new TestCase(name, new Uri(ExecutorUri), source)
            {
                DisplayName = displayName,
                CodeFilePath = Path.Combine(location.Folder, Screenplay.FileName),
            };
            test.SetPropertyValue(Folder, location.Folder);
            test.Traits.Add("Category", "Visual");
            test.Traits.Add(RecordingTrait, location.Name);
            if (location.Size is { } size)
                test.Traits.Add(ViewportTrait, size);
            return test;
        }

        try
        {
            return
            [
                .. Recording
                    .Load(location)
                    .Assertions.Select(assertion =>
                    {
                        var test = Case(assertion.TestName("Assertion"), assertion.TestName(location.Name));
                        test.Traits.Add(AssertionTrait, assertion.Number.ToString(CultureInfo.InvariantCulture));
                        return test;
                    }),
            ];
        }
        catch (CloneBenchException)
        {
            return [Case("Can be read", $"{location.Name}: the recording can be read")];
        }
    }

    private static string Identifier(string text) => NotInAName().Replace(text, "_").TrimEnd('_');

    [GeneratedRegex(@"[^\w.-]+")]
    private static partial Regex NotInAName();
}
