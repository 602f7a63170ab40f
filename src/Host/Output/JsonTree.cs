using System.Text.Json.Nodes;

namespace ActorSsd.Host.Output;

internal static class JsonTree
{
    /// <summary>All that is no block, under dotted keys.</summary>
    public static IEnumerable<KeyValuePair<string, JsonNode?>> Leaves(
        IEnumerable<KeyValuePair<string, JsonNode?>> block, string prefix = "")
    {
        foreach ((string key, JsonNode? value) in block)
        {
            if (value is not JsonObject inner)
            {
                yield return new(prefix + key, value);
                continue;
            }

            foreach (KeyValuePair<string, JsonNode?> leaf in Leaves(inner, $"{prefix}{key}."))
            {
                yield return leaf;
            }
        }
    }
}
