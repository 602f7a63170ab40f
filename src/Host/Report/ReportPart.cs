using System.Text.Json;
using System.Text.Json.Nodes;
using ActorSsd.Host.Insight;
using ActorSsd.Host.Insight.History;
using ActorSsd.Host.Storage;

namespace ActorSsd.Host.Report;

/// <summary>A bulky part of a run, which a report has for as many runs as the part's budget allows.</summary>
internal sealed record ReportPart(string Name, long BudgetBytes, Action<Utf8JsonWriter, JsonObject, RunInsight?> Write)
{
    public static ReportPart[] All { get; } = [new("bandwidth", 1 << 20, WriteBandwidth), new("detail", 5 << 20, WriteDetail)];

    /// <summary>The first of the runs, whatever its size, and those after it that fit. It measures them and keeps none.</summary>
    public HashSet<int> Choose(IEnumerable<int> order, StoredRun[] runs)
    {
        HashSet<int> chosen = [];
        long spentBytes = 0;
        using var scales = new Utf8JsonWriter(Stream.Null);
        foreach (int run in order)
        {
            (JsonObject result, RunInsight? insight) = runs[run].Read();
            Write(scales, result, insight);
            spentBytes += scales.BytesCommitted + scales.BytesPending;
            scales.Reset();
            if (chosen.Count > 0 && spentBytes > BudgetBytes)
            {
                break;
            }

            chosen.Add(run);
        }

        return chosen;
    }

    private static void WriteBandwidth(Utf8JsonWriter json, JsonObject result, RunInsight? insight)
    {
        if (insight?.History?.Throughput is not Throughput host)
        {
            json.WriteNullValue();
            return;
        }

        json.WriteStartObject();
        json.WriteList("end_ns", host.EndNs, json.WriteNumberValue);
        json.WriteList("bytes", host.ReadBytes.Zip(host.WriteBytes, (read, written) => read + written), json.WriteNumberValue);
        json.WriteEndObject();
    }

    private static void WriteDetail(Utf8JsonWriter json, JsonObject result, RunInsight? insight)
    {
        json.WriteStartObject();
        json.WritePropertyName("result");
        result.WriteTo(json);
        json.WritePropertyName("insight");
        JsonSerializer.Serialize(json, insight!, InsightJson.Default.RunInsight);
        json.WriteEndObject();
    }
}
