using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using ActorSsd.Experiments.Preparation;
using ActorSsd.Workloads;

namespace ActorSsd.Experiments;

/// <summary>What a run measured.</summary>
public sealed class ExperimentResult
{
    private readonly OrderedDictionary<string, double?> _figures = [];

    internal ExperimentResult(string json, IReadOnlyList<string> warnings)
    {
        (Json, Warnings) = (json, warnings);
        foreach ((string group, JsonNode? figures) in ResultDocument.FiguresOf(json))
        {
            Collect(group, figures);
        }
    }

    /// <summary>The line that <c>actorssd run --json</c> prints for the same settings, byte for byte.</summary>
    public string Json { get; }

    /// <summary>Settings that had no effect, and whatever was changed in a trace or left out of it.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>A figure by its path in the JSON: <c>host.iops</c>, <c>channels.0.idle</c>. Null if it is undefined.</summary>
    /// <exception cref="KeyNotFoundException">There is no such figure.</exception>
    public double? this[string figure] => _figures.TryGetValue(figure, out double? value)
        ? value
        : throw new KeyNotFoundException($"There is no figure {figure}"
            + (Spelling.Nearest(figure, _figures.Keys) is { } near ? $"; did you mean {near}?" : "."));

    private void Collect(string path, JsonNode? node)
    {
        switch (node)
        {
            case JsonObject block:
                foreach ((string name, JsonNode? inner) in block)
                {
                    Collect($"{path}.{name}", inner);
                }

                break;
            case JsonArray list:
                // Named workloads go by their names, as in summary.csv.
                foreach ((int index, JsonNode? item) in list.Index())
                {
                    Collect(
                        $"{path}.{(string?)(item as JsonObject)?["name"] ?? index.ToString(CultureInfo.InvariantCulture)}", item);
                }

                break;
            case null:
            case JsonValue when node.GetValueKind() == JsonValueKind.Number:
                _figures[path] = (double?)node;
                break;
        }
    }
}
