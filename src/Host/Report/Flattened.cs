using System.Text.Json;
using System.Text.Json.Nodes;
using ActorSsd.Host.Insight;
using ActorSsd.Host.Insight.Attribution;
using ActorSsd.Host.Insight.Latency;
using ActorSsd.Host.Output;

namespace ActorSsd.Host.Report;

/// <summary>Trees as lists of dotted keys. Settings are interned, since the points of a sweep repeat nearly all.</summary>
internal static class Flattened
{
    public static IEnumerable<KeyValuePair<string, string?>> Settings(JsonObject config) =>
        JsonTree.Leaves(config).Select(leaf => KeyValuePair.Create(leaf.Key, (string?)string.Intern(Spell(leaf.Value))));

    /// <summary>Named workloads count, and other lists do not.</summary>
    public static IEnumerable<KeyValuePair<string, double?>> Figures(IEnumerable<KeyValuePair<string, JsonNode?>> groups) =>
        from leaf in JsonTree.Leaves(groups.SelectMany(ByName).Where(each => each.Value is JsonObject))
        where leaf.Value is null || leaf.Value.GetValueKind() == JsonValueKind.Number
        select KeyValuePair.Create(leaf.Key, (double?)leaf.Value);

    public static IEnumerable<KeyValuePair<string, double?>> Figures(RunInsight insight)
    {
        LatencySplit? split = insight.Latency.All;
        IEnumerable<KeyValuePair<string, double?>> Parts(string group, Func<LatencyPart, double?> value) =>
            Enum.GetValues<LatencyPart>()
                .Select(part => KeyValuePair.Create($"{group}.{Names<LatencyPart>.Of(part)}_us", value(part)));

        return Enum.GetValues<LaneUse>()
            .Select(use => KeyValuePair.Create($"lane_time.{Names<LaneUse>.Of(use)}", insight.LaneTime.ShareOf(use)))
            .Concat(Parts("mean_latency", part => split?.MeanUs(part)))
            .Concat(Parts("slowest_latency", part => split?.MeanOfSlowestUs(part)));
    }

    private static IEnumerable<KeyValuePair<string, JsonNode?>> ByName(KeyValuePair<string, JsonNode?> group) =>
        group is { Key: "workloads", Value: JsonArray named }
            ? named.OfType<JsonObject>().Select(each => new KeyValuePair<string, JsonNode?>($"workloads.{each["name"]}", each))
            : new[] { group };

    private static string Spell(JsonNode? value) => value switch
    {
        null => "null",
        JsonArray list => $"[{string.Join(", ", list.Select(Spell))}]",
        JsonObject block => $"{{ {string.Join(", ", block.Select(field => $"{field.Key} = {Spell(field.Value)}"))} }}",
        _ => value.GetValueKind() switch { JsonValueKind.True => "on", JsonValueKind.False => "off", _ => value.ToString() },
    };
}
