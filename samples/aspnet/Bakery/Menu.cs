namespace Bakery;

public sealed record Bake(string Name, decimal Price);

public sealed record Menu(IReadOnlyList<Bake> Bakes);
