using System.Globalization;
using System.Text.RegularExpressions;
using CloneBench.Common;
using CloneBench.Imaging;

namespace CloneBench.Recordings;

/// <param name="Number">The <c>n</c> of <c>screenshots/n</c> in the recording and of <c>asserts/n</c> in a report.</param>
/// <param name="StepIndex">Where the step stands in the screenplay, from 0.</param>
/// <param name="Step">The assert step.</param>
/// <param name="ImagePath">The reference screenshot.</param>
internal sealed record Assertion(int Number, int StepIndex, Step Step, string ImagePath)
{
    /// <summary>The name of its test, such as <c>chat 03: The menu is open.</c> Two digits keep ten or more in order.</summary>
    public static string TestName(string recording, int number, string description) =>
        PlainText.OneLine(FormattableString.Invariant($"{recording} {number:00}: {description}")).TrimEnd(':', ' ');

    public string TestName(string recording) => TestName(recording, Number, Step.Description);
}

/// <summary>A recording on disk whose screenplay is valid and whose screenshots are all there.</summary>
internal sealed partial record Recording(
    string Name,
    string Folder,
    string ScreenplayPath,
    Screenplay Screenplay,
    IReadOnlyList<Assertion> Assertions
)
{
    /// <summary>
    /// Whether our recorder took the screenshots right after these very actions. If not, a person wrote or described the
    /// steps, and did things that they do not tell.
    /// </summary>
    public bool HasExactSteps =>
        Screenplay.Metadata.Environment is not null
        && Screenplay.Steps.All(step => step.Type != StepType.Action || step is { Actions: not null, ActionsBy: null });

    /// <summary>The steps since the assertion before this one, or since the start, that do something or wait.</summary>
    public IReadOnlyList<Step> StepsLeadingTo(Assertion assertion)
    {
        var since = Screenplay.Steps.Take(assertion.StepIndex + 1).Skip(AssertionBefore(assertion)?.StepIndex + 1 ?? 0);
        return [.. since.Where(step => step.Type != StepType.Assert || step.Actions is [_, ..])];
    }

    public Assertion? AssertionBefore(Assertion assertion) =>
        Assertions.LastOrDefault(earlier => earlier.StepIndex < assertion.StepIndex);

    /// <param name="location">Where the recording is.</param>
    /// <param name="screenplayPath">A screenplay to use in place of the recording's own.</param>
    public static Recording Load(RecordingLocation location, string? screenplayPath = null)
    {
        var path = screenplayPath ?? Path.Combine(location.Folder, Screenplay.FileName);
        var screenplay = UploadFile.LoadAll(ScreenplayReader.Load(path), path, location.Folder);
        var asserts = screenplay.Steps.Index().Where(step => step.Item.Type == StepType.Assert).ToList();
        if (asserts.Count == 0)
            throw new CloneBenchException($"{path}: there is no step of type \"assert\", so there is nothing to test.");

        var images = asserts
            .Select(step => FindImage(location.Folder, step.Item, ScreenplayReader.PlaceOfStep(path, step.Index)))
            .ToList();
        var numbers = asserts.Select(step => NumberIn(step.Item.Screenshot!)).ToList();
        // Two asserts must never share a report folder.
        var named = !numbers.Contains(null) && numbers.Distinct().Count() == numbers.Count;
        var assertions = asserts.Select(
            (step, n) => new Assertion(named ? numbers[n]!.Value : n, step.Index, step.Item, images[n])
        );
        return new Recording(location.Name, location.Folder, path, screenplay, [.. assertions]);
    }

    /// <summary>
    /// The browser to replay in. Cloning Bench does not record one: it had scrollbars, and its screenshots give the size.
    /// </summary>
    public BrowserEnvironment ReadEnvironment()
    {
        if (Screenplay.Metadata.Environment is { } recorded)
            return recorded;
        using var first = Picture.Load(Assertions[0].ImagePath);
        var dated = DateTimeOffset.TryParse(
            Screenplay.Metadata.GeneratedAt,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var generated
        );
        return new BrowserEnvironment
        {
            CaptureVersion = BrowserEnvironment.FirstCaptureVersion,
            Viewport = new(first.Width, first.Height),
            Scrollbars = true,
            Clock = dated ? generated : null,
        };
    }

    /// <exception cref="CloneBenchException">It has none of that number.</exception>
    public Assertion AssertionNumbered(int number) =>
        Assertions.FirstOrDefault(assertion => assertion.Number == number)
        ?? throw new CloneBenchException(
            $"{Name} has no assertion {number}. It has: {string.Join(", ", Assertions.Select(assertion => assertion.Number))}."
        );

    private static string FindImage(string folder, Step step, string place)
    {
        if (string.IsNullOrEmpty(step.Screenshot))
            throw new CloneBenchException(
                $"{place}: the assert has no \"screenshot\". If this is a script, record it first: clonebench record"
            );
        if (
            step.Screenshot.Contains('\0', StringComparison.Ordinal)
            || !Disk.Contains(folder, Path.Combine(folder, step.Screenshot))
        )
            throw new CloneBenchException($"{place}: the screenshot \"{step.Screenshot}\" lies outside the recording.");

        string[] spellings = NumberIn(step.Screenshot) is { } n
            ? [step.Screenshot, $"screenshots/{n}/screenshot.png", $"screenshots/{n}.png"]
            : [step.Screenshot];
        return spellings
            .Select(name => Path.Combine(folder, name))
            .FirstOrDefault(path => File.Exists(path) && Disk.Contains(folder, path))
            ?? throw new CloneBenchException($"{place}: the screenshot \"{step.Screenshot}\" does not exist in {folder}.");
    }

    private static int? NumberIn(string screenshot) =>
        NumberedScreenshot().Match(screenshot) is { Success: true } match
            ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
            : null;

    [GeneratedRegex(
        @"^(?:\./)?screenshots/([0-9]{1,6})(?:/screenshot)?\.png$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NumberedScreenshot();
}
