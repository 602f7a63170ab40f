using System.CommandLine;

namespace ActorSsd.Host.Options;

internal static class FlagOption
{
    /// <summary>It takes no value, so that a file named <c>true</c> may follow it.</summary>
    public static Option<bool> Create(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };
}
