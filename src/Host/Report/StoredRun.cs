using System.Text.Json;
using System.Text.Json.Nodes;
using ActorSsd.Experiments.Preparation;
using ActorSsd.Host.Insight;
using ActorSsd.Host.Runs;
using ActorSsd.Protocol.Errors;

namespace ActorSsd.Host.Report;

/// <summary>A run's folder, read back. It holds no more than a comparison needs, so that a sweep of any length fits.</summary>
internal sealed class StoredRun
{
    private const int NewestResultFormat = 1;

    private readonly StoredFolder _folder;

    public StoredRun(StoredFolder folder, string source, OrderedDictionary<string, string> sweptValues)
    {
        (_folder, Source, SweptValues) = (folder, source, sweptValues);
        JsonObject result = ReadResult();
        Version = result["version"]!.ToString();
        Settings = new(Flattened.Settings(result["config"]!.AsObject()));
        Figures = new(Flattened.Figures(ResultDocument.FiguresOf(result)));
    }

    /// <summary>The folder that the user named.</summary>
    public string Source { get; }

    public string FolderName => Path.GetFileName(_folder.FullPath);

    /// <summary>By axis; empty for a run alone.</summary>
    public OrderedDictionary<string, string> SweptValues { get; }

    public string Version { get; }

    public OrderedDictionary<string, string> Settings { get; }

    public OrderedDictionary<string, double?> Figures { get; }

    public JsonObject ReadResult() => _folder.Read(RunFiles.ResultName, NewestResultFormat, json =>
        json is { } result && result["config"] is JsonObject && result["host"] is JsonObject && result["version"] is JsonValue
            && result["channels"] is JsonArray
            ? result
            : null);

    /// <summary>Null if the folder has none, as when only result.json was copied.</summary>
    public RunInsight? ReadInsight()
    {
        if (!_folder.Has(RunInsight.FileName))
        {
            return null;
        }

        RunInsight insight = _folder.Read(RunInsight.FileName, RunInsight.CurrentFormat, json =>
            json.Deserialize(InsightJson.Default.RunInsight) is { } read && InsightCheck.IsWhole(read) ? read : null);
        bool matches = (insight.Latency.All?.Requests ?? 0) == Figures.GetValueOrDefault("host.requests")
            && insight.LaneTime.WindowNs / 1e9 == Figures.GetValueOrDefault("host.elapsed_seconds");
        return matches
            ? insight
            : throw new BadInputException(
                $"{_folder.NameOf(RunInsight.FileName)}: it is of another run than {RunFiles.ResultName}");
    }
}
