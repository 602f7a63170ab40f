using System.Collections.Immutable;

namespace ActorSsd.Experiments.Hocon;

/// <summary>The keys that lead from the root to a value. A key may itself hold a dot.</summary>
internal sealed class KeyPath(ImmutableArray<string> keys)
{
    public static KeyPath Root { get; } = new([]);

    public ImmutableArray<string> Keys { get; } = keys;

    public KeyPath Append(string key) => new(Keys.Add(key));

    public KeyPath Append(KeyPath path) => new(Keys.AddRange(path.Keys));

    public bool StartsWith(KeyPath prefix) => Keys.AsSpan().StartsWith(prefix.Keys.AsSpan());

    public override string ToString() => string.Join('.', Keys.Select(HoconText.Key));
}
