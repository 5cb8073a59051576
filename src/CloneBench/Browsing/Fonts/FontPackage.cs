namespace CloneBench.Browsing.Fonts;

/// <summary>Font files that pages are drawn with on Linux, and the Debian package that brings them.</summary>
/// <param name="Name">The package.</param>
/// <param name="Folder">Where Debian puts the files. They are looked for elsewhere only if they are not there.</param>
/// <param name="Files">Their names.</param>
internal sealed record FontPackage(string Name, string Folder, IReadOnlyList<string> Files)
{
    private const string SystemFolder = "/usr/share/fonts";

    private static readonly string[] LiberationStyles = ["Regular", "Bold", "Italic", "BoldItalic"];

    public static FontPackage Liberation { get; } =
        new(
            "fonts-liberation",
            "truetype/liberation",
            [
                .. from family in (string[])["Sans", "Serif", "Mono"]
                from style in LiberationStyles
                select $"Liberation{family}-{style}.ttf",
            ]
        )
        {
            // Later releases of Liberation have no narrow face.
            OptionalFiles = [.. LiberationStyles.Select(style => $"LiberationSansNarrow-{style}.ttf")],
        };

    public static IReadOnlyList<FontPackage> All { get; } =
    [
        Liberation,
        DejaVu("fonts-dejavu-core", "Sans Sans-Bold SansMono SansMono-Bold Serif Serif-Bold"),
        DejaVu(
            "fonts-dejavu-extra",
            "Sans-Oblique Sans-BoldOblique Sans-ExtraLight SansMono-Oblique SansMono-BoldOblique Serif-Italic Serif-BoldItalic "
                + "SansCondensed SansCondensed-Bold SansCondensed-Oblique SansCondensed-BoldOblique "
                + "SerifCondensed SerifCondensed-Bold SerifCondensed-Italic SerifCondensed-BoldItalic MathTeXGyre"
        ),
        new("fonts-noto-color-emoji", "truetype/noto", ["NotoColorEmoji.ttf"]),
        new("fonts-noto-cjk", "opentype/noto", ["NotoSansCJK-Regular.ttc", "NotoSansCJK-Bold.ttc"]),
    ];

    private IReadOnlyList<string> OptionalFiles { get; init; } = [];

    /// <summary>The paths of its files on this machine, or none if one of them is missing.</summary>
    public IReadOnlyList<string> Locate()
    {
        var folder = PossibleFolders().FirstOrDefault(folder => Files.All(file => File.Exists(Path.Combine(folder, file))));
        return folder is null
            ? []
            : [.. Files.Concat(OptionalFiles).Select(file => Path.Combine(folder, file)).Where(File.Exists)];
    }

    private static FontPackage DejaVu(string name, string faces) =>
        new(name, "truetype/dejavu", [.. faces.Split(' ').Select(face => $"DejaVu{face}.ttf")]);

    private IEnumerable<string> PossibleFolders()
    {
        yield return Path.Combine(SystemFolder, Folder);
        var usersOwn = Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData), "fonts");
        var anyDepth = new EnumerationOptions { RecurseSubdirectories = true };
        foreach (var root in ((string[])[SystemFolder, "/usr/local/share/fonts", usersOwn]).Where(Directory.Exists))
        {
            foreach (var file in Directory.EnumerateFiles(root, Files[0], anyDepth).Order(StringComparer.Ordinal))
                yield return Path.GetDirectoryName(file)!;
        }
    }
}
