using System.Collections.Immutable;

namespace ActorSsd.Experiments.Hocon;

/// <summary>
/// HOCON as written, before substitutions. Nodes are immutable, so one parse serves any number of resolutions at once.
/// They compare by identity, because equal substitutions in two places can have different values.
/// </summary>
internal abstract class Syntax(Origin origin)
{
    public Origin Origin { get; } = origin;
}

/// <summary>A string, number, boolean or null.</summary>
internal sealed class ScalarSyntax(HoconScalar value) : Syntax(value.Origin)
{
    public HoconScalar Value { get; } = value;
}

/// <summary>Unquoted space inside a concatenation: kept between strings, dropped between lists or objects.</summary>
internal sealed class SpaceSyntax(string text, Origin origin) : Syntax(origin)
{
    public string Text { get; } = text;
}

internal sealed class ListSyntax(ImmutableArray<Syntax> items, Origin origin) : Syntax(origin)
{
    public ImmutableArray<Syntax> Items { get; } = items;
}

/// <summary>Fields in the order written. A key may repeat.</summary>
internal sealed class ObjectSyntax(ImmutableArray<(string Key, Syntax Value)> fields, Origin origin) : Syntax(origin)
{
    public ImmutableArray<(string Key, Syntax Value)> Fields { get; } = fields;
}

/// <summary><c>${path}</c>. In a file that was included below the root, the path is tried from there first.</summary>
internal sealed class SubstitutionSyntax(KeyPath path, KeyPath includedAt, bool isOptional, Origin origin) : Syntax(origin)
{
    public KeyPath Path { get; } = path;

    public KeyPath IncludedAt { get; } = includedAt;

    public bool IsOptional { get; } = isOptional;

    public override string ToString() => $"${{{(IsOptional ? "?" : "")}{Path}}}";
}

internal sealed class ConcatenationSyntax(ImmutableArray<Syntax> parts, Origin origin) : Syntax(origin)
{
    public ImmutableArray<Syntax> Parts { get; } = parts;

    /// <summary>Whether it was written with <c>+=</c>.</summary>
    public bool IsAppend { get; init; }
}

/// <summary>A parsed file or override, with the paths that its substitutions take from fields other than their own.</summary>
internal sealed record HoconDocument(ObjectSyntax Root, ImmutableArray<KeyPath> SubstitutedPaths);
