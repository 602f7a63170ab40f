using System.Collections.Immutable;

namespace ActorSsd.Experiments.Hocon;

/// <summary>A value after substitutions. Its origin is where its text was written, which may be another key.</summary>
internal abstract record HoconValue(Origin Origin);

/// <summary>Numbers and booleans stay text, since only the setting knows whether <c>4</c> is a count, a size or a name.</summary>
internal sealed record HoconScalar(string Text, Origin Origin, bool IsNull = false) : HoconValue(Origin)
{
    public static HoconScalar Unquoted(string text, Origin origin) => new(text, origin, IsNull: text == "null");
}

internal sealed record HoconList(ImmutableArray<HoconValue> Items, Origin Origin) : HoconValue(Origin);

/// <summary>Fields in the order of their first mention.</summary>
internal sealed record HoconObject(ImmutableArray<HoconField> Fields, Origin Origin) : HoconValue(Origin)
{
    public HoconField? Find(string key) => Fields.FirstOrDefault(field => field.Key == key);
}

/// <summary>The origin is the last place that gave the key a value.</summary>
internal sealed record HoconField(string Key, HoconValue Value, Origin Origin);
