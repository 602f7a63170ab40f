using System.Text.Json.Nodes;
using ActorSsd.Experiments.Hocon;

namespace ActorSsd.Experiments.Settings;

/// <summary>A kind of value: how it is read, and its one spelling in the resolved settings, which reads back the same.</summary>
/// <param name="Expected">Follows "expected" in an error.</param>
/// <param name="Parse">Throws <see cref="WrongValueException"/>.</param>
/// <param name="Write">The spelling.</param>
internal sealed record SettingType<T>(string Expected, Func<HoconValue, T> Parse, Func<T, JsonNode?> Write);

/// <summary>A value that its setting does not take. Without a cause, it is simply not what the type expects.</summary>
internal sealed class WrongValueException(string? cause = null) : Exception(cause)
{
    public string? Cause { get; } = cause;

    /// <summary>The item at fault, where the value is a list.</summary>
    public HoconValue? Item { get; init; }
}
