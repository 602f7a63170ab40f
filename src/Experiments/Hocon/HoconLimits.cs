namespace ActorSsd.Experiments.Hocon;

/// <summary>Far above real use, and low enough that no input overflows the stack, hangs or exhausts memory.</summary>
internal static class HoconLimits
{
    /// <summary>A file together with all that it includes.</summary>
    public const int Bytes = 1 << 20;

    public const int Includes = 1_000;

    /// <summary>Objects, lists, parts of a dotted key and includes inside one another.</summary>
    public const int Nesting = 64;

    /// <summary>Substitutions that each wait for the next.</summary>
    public const int SubstitutionChain = 200;

    /// <summary>Values visited or copied while resolving.</summary>
    public const int Steps = 2_000_000;

    /// <summary>All text that substitutions build.</summary>
    public const int Characters = 16 << 20;
}
