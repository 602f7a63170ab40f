using System.Text.Json;
using System.Text.Json.Nodes;
using ActorSsd.Host.Insight.History;
using ActorSsd.Host.Insight.Results;
using ActorSsd.Host.Storage;

namespace ActorSsd.Benchmarks.Scorecard;

/// <summary>The points of a finished sweep, or some of them: <c>results.At("fast", "cf", "device.channels=8").Iops</c>.</summary>
internal sealed class Results
{
    private const string SeedAxis = "seed";

    private readonly Point[] _points;
    private readonly string _name;

    private Results(string name, Point[] points) => (_name, _points) = (name, points);

    /// <summary>Where the only point is stored.</summary>
    public string Folder => _points.Single().Folder;

    /// <summary>The whole result of the only point.</summary>
    public JsonNode Json => _points.Single().Result;

    /// <summary>Every point, under its values of the axes.</summary>
    public IEnumerable<(string Name, JsonNode Json)> Each =>
        _points.Select(point => (string.Join(' ', point.Values.Values), point.Result));

    public double Iops => this["host.iops"];

    /// <summary>A figure of the only point, such as <c>flash.erases</c>. Repeats with other seeds give their mean.</summary>
    public double this[string figure]
    {
        get
        {
            string? open = _points[0].Values.Keys.FirstOrDefault(axis => axis != SeedAxis && Values(axis).Count > 1);
            return open is null
                ? _points.Average(point => point.Figure(figure))
                : throw new InvalidOperationException($"{_name}: {figure} needs one value of {open}.");
        }
    }

    /// <summary>A figure of each of the only point's channels, such as <c>idle</c>.</summary>
    public double[] OfChannels(string figure) =>
        [.. Json["channels"]!.AsArray().Select(channel => channel![figure]!.GetValue<double>())];

    /// <summary>The only point's bytes a second, from one share of its written data to another. It needs history.</summary>
    public double WriteBandwidth(double fromShare, double toShare)
    {
        string file = Path.Combine(Folder, RunInsight.FileName);
        RunInsight insight = JsonSerializer.Deserialize(File.ReadAllBytes(file), InsightJson.Default.RunInsight)!;
        Throughput series = insight.History!.Throughput;
        double all = series.WriteBytes.Sum(), written = 0, nanoseconds = 0;
        foreach ((int at, long bytes) in series.WriteBytes.Index())
        {
            double within = Math.Min(written + bytes, toShare * all) - Math.Max(written, fromShare * all);
            double share = bytes == 0 ? (within == 0 ? 1 : 0) : Math.Max(0, within) / bytes;
            nanoseconds += share * (series.EndNs[at] - (at == 0 ? 0 : series.EndNs[at - 1]));
            written += bytes;
        }

        return (toShare - fromShare) * all / nanoseconds * 1e9;
    }

    public static Results Of(string name, string[] axes, IEnumerable<(string[] Values, string Folder)> points) => new(name,
    [
        .. points.Select(point => new Point(
            point.Folder,
            new(axes.Zip(point.Values, KeyValuePair.Create)),
            JsonNode.Parse(File.ReadAllBytes(Path.Combine(point.Folder, RunFiles.ResultName)))!)),
    ]);

    /// <summary>The points that match all choices. Each is <c>AXIS=VALUE</c>, or a value that only one axis has.</summary>
    public Results At(params string[] choices) => choices.Aggregate(this, (results, choice) => results.Keep(choice));

    /// <summary>The values of an axis, in the sweep's order.</summary>
    public IReadOnlyList<string> Values(string axis) => [.. _points.Select(point => point.Values[axis]).Distinct()];

    /// <summary>The points at each value of an axis, in the sweep's order.</summary>
    public IReadOnlyList<Results> Along(string axis) => [.. Values(axis).Select(value => Keep($"{axis}={value}"))];

    private Results Keep(string choice)
    {
        string[] parts = choice.Split('=', 2);
        string value = parts[^1];
        IEnumerable<string> named = _points[0].Values.Keys.Where(axis => parts.Length == 1 || axis == parts[0]);
        string[] axes = [.. named.Where(axis => Values(axis).Contains(value))];
        if (axes is not [string only])
        {
            throw new InvalidOperationException($"{_name}: {axes.Length} axes match {choice}.");
        }

        return new Results(_name, [.. _points.Where(point => point.Values[only] == value)]);
    }

    private sealed record Point(string Folder, OrderedDictionary<string, string> Values, JsonNode Result)
    {
        public double Figure(string path) =>
            path.Split('.').Aggregate((JsonNode?)Result, (node, key) => node?[key])?.GetValue<double>()
                ?? throw new InvalidOperationException($"{Folder}: {path} is undefined.");
    }
}
