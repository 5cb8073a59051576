using ArchUnitNET.Domain;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Architecture;

/// <summary>A type of ours that uses one in another folder. Folders are named like namespaces.</summary>
internal sealed record TypeUse(string From, string FromFolder, string To, string ToFolder)
{
    private const string PublicNamespace = "CloneBench";

    private static readonly string LibraryFolder = Repository.PathOf("src/CloneBench");

    /// <summary>The folder of each source file of the library, by the name of the type that the file is named after.</summary>
    private static readonly ILookup<string, string> FoldersByType = Directory
        .EnumerateFiles(LibraryFolder, "*.cs", SearchOption.AllDirectories)
        .ToLookup(
            file => Path.GetFileNameWithoutExtension(file),
            file => Path.GetRelativePath(LibraryFolder, Path.GetDirectoryName(file)!)
        );

    public static List<TypeUse> Within(ArchUnitNET.Domain.Architecture code)
    {
        var uses =
            from type in code.Types.Where(IsOurs)
            from used in type
                .Dependencies.SelectMany(dependency =>
                    dependency.TargetGenericArguments.Select(argument => argument.Type).Append(dependency.Target)
                )
                .Where(IsOurs)
            select new TypeUse(type.Name, FolderOf(type), used.Name, FolderOf(used));
        return [.. uses.Where(use => use.FromFolder != use.ToFolder).Distinct()];
    }

    public override string ToString() => $"{FromFolder}.{From} uses {ToFolder}.{To}";

    private static bool IsOurs(IType type) =>
        !type.IsGenericParameter && type.Namespace?.FullName.Split('.')[0] == PublicNamespace;

    // Public types share one namespace, so only their file says where they belong.
    private static string FolderOf(IType type)
    {
        if (type.Namespace.FullName != PublicNamespace)
            return type.Namespace.FullName;
        var outermost = type.FullName[(PublicNamespace.Length + 1)..].Split('+', '/', '`')[0];
        var folder = FoldersByType[outermost].FirstOrDefault()
            ?? throw new InvalidOperationException($"{outermost} needs a file of its own.");
        return $"{PublicNamespace}.{folder.Replace(Path.DirectorySeparatorChar, '.')}";
    }
}
