using System.Text.Json;
using System.Text.Json.Nodes;
using ActorSsd.Experiments.Preparation;

namespace ActorSsd.Host.Output;

/// <summary>A result's trees as lists of dotted keys.</summary>
internal static class Flattened
{
    /// <summary>Spelt as a user would.</summary>
    public static IEnumerable<(string Key, string Value)> Settings(JsonObject config) =>
        Leaves(config, "").Select(leaf => (leaf.Key, Spell(leaf.Value)));

    /// <summary>Each a number, or null where it is undefined. Named workloads count, and other lists do not.</summary>
    public static IEnumerable<(string Key, JsonNode? Value)> Figures(JsonObject result) =>
        Leaves(ResultDocument.FiguresOf(result).SelectMany(ByName).Where(group => group.Value is JsonObject), "")
            .Where(leaf => leaf.Value is null || leaf.Value.GetValueKind() == JsonValueKind.Number);

    private static IEnumerable<KeyValuePair<string, JsonNode?>> ByName(KeyValuePair<string, JsonNode?> group) =>
        group is { Key: "workloads", Value: JsonArray named }
            ? named.OfType<JsonObject>().Select(each => new KeyValuePair<string, JsonNode?>($"workloads.{each["name"]}", each))
            : new[] { group };

    private static IEnumerable<(string Key, JsonNode? Value)> Leaves(
        IEnumerable<KeyValuePair<string, JsonNode?>> block, string prefix) => block.SelectMany(
        field => field.Value is JsonObject inner ? Leaves(inner, $"{prefix}{field.Key}.") : [(prefix + field.Key, field.Value)]);

    private static string Spell(JsonNode? value) => value switch
    {
        null => "null",
        JsonArray list => $"[{string.Join(", ", list.Select(Spell))}]",
        JsonObject block => $"{{ {string.Join(", ", block.Select(field => $"{field.Key} = {Spell(field.Value)}"))} }}",
        _ => value.GetValueKind() switch { JsonValueKind.True => "on", JsonValueKind.False => "off", _ => value.ToString() },
    };
}
