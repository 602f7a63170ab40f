using System.Text.Json;
using System.Text.Json.Nodes;
using ActorSsd.Experiments.Basics;
using ActorSsd.Host.Insight;
using ActorSsd.Host.Insight.Attribution;
using ActorSsd.Host.Insight.History;
using ActorSsd.Host.Insight.Latency;
using ActorSsd.Host.Sweeps;

namespace ActorSsd.Host.Report;

/// <summary>
/// What the page draws. Every run has its figures in it. Bandwidth over time, and the full detail, are there for as many runs
/// as their budgets allow, and first for one seed of each.
/// </summary>
internal sealed class ReportData
{
    private const long DetailBytes = 5 << 20, BandwidthBytes = 1 << 20;

    private readonly StoredRun[] _runs;
    private readonly List<Axis> _axes;
    private readonly int[][] _repeats;
    private long _detailBytes, _bandwidthBytes;

    private ReportData(StoredRun[] runs)
    {
        (_runs, _axes) = (runs, Axis.Of(runs));
        _repeats = [.. Enumerable.Range(0, runs.Length).GroupBy(run => Digest.Of(ValuesOf(run))).Select(same => same.ToArray())];
    }

    private IEnumerable<Axis> Varied => _axes.Where(axis => !axis.IsSeed);

    public static JsonObject Of(StoredRun[] runs, int missing, IEnumerable<string> charts) =>
        new ReportData(runs).Document(missing, charts);

    private static JsonArray ListOf<T>(IEnumerable<T> items, Func<T, JsonNode?> node) => [.. items.Select(node)];

    private static JsonObject BlockOf(IEnumerable<KeyValuePair<string, string>> fields) =>
        new(fields.Select(field => KeyValuePair.Create(field.Key, (JsonNode?)field.Value)));

    private static JsonObject TermsOf<T>(Func<T, string> term)
        where T : struct, Enum => BlockOf(Names<T>.Label(Enum.GetValues<T>().Select(term)));

    private static JsonObject? Within(long budget, ref long spent, Func<JsonObject> part)
    {
        string? text = spent < budget ? part().ToJsonString() : null;
        bool isFirst = spent == 0;
        spent += text?.Length ?? 0;

        // Parsed from text, it keeps the text, and not a node for every number.
        return text is not null && (isFirst || spent <= budget) ? JsonNode.Parse(text)!.AsObject() : null;
    }

    private static JsonObject Bandwidth(Throughput host) => new()
    {
        ["end_ns"] = ListOf(host.EndNs, timeNs => timeNs),
        ["bytes"] = ListOf(host.ReadBytes.Zip(host.WriteBytes), bytes => bytes.First + bytes.Second),
    };

    private IEnumerable<string> ValuesOf(int run) => Varied.Select(axis => axis.ByRun[run]);

    private JsonObject Document(int missing, IEnumerable<string> charts)
    {
        var entries = new JsonObject[_runs.Length];
        foreach ((_, int run) in _repeats.SelectMany(same => same.Index()).OrderBy(repeat => repeat.Index))
        {
            entries[run] = Entry(run);
        }

        string[] figures = [.. _runs.SelectMany(run => run.Figures.Keys).Distinct()];
        return new JsonObject
        {
            ["versions"] = ListOf(_runs.Select(run => run.Version).Distinct(), version => version),
            ["missing"] = missing,
            ["charts"] = ListOf(charts, chart => chart),
            ["uses"] = TermsOf<LaneUse>(Terms.Of),
            ["parts"] = TermsOf<LatencyPart>(Terms.Of),
            ["axes"] = ListOf(Varied, axis => new JsonObject
            {
                ["key"] = axis.Key,
                ["values"] = ListOf(axis.Values, value => value),
                ["positions"] = axis.Positions is double[] positions ? ListOf(positions, position => position) : null,
            }),
            ["figures"] = ListOf(figures, figure => figure),
            ["groups"] = ListOf(_repeats, same => Group(same, figures)),
            ["settings"] = BlockOf(_runs[0].Settings),
            ["runs"] = ListOf(entries, entry => entry),
        };
    }

    private JsonObject Entry(int index)
    {
        StoredRun run = _runs[index];
        RunInsight? insight = run.ReadInsight();
        foreach ((string name, double? value) in insight is null ? [] : Flattened.Figures(insight))
        {
            run.Figures[name] = value;
        }

        IEnumerable<KeyValuePair<string, string>> absent =
            _runs[0].Settings.Keys.Except(run.Settings.Keys).Select(key => KeyValuePair.Create(key, "-"));
        return new JsonObject
        {
            ["label"] = string.Join(", ", _axes.Select(axis => $"{axis.Key}={axis.ByRun[index]}")),
            ["settings"] = BlockOf(run.Settings.Except(_runs[0].Settings).Concat(absent)),
            ["bandwidth"] = insight is null
                ? null
                : Within(BandwidthBytes, ref _bandwidthBytes, () => Bandwidth(insight.History!.Throughput)),
            ["detail"] = Within(DetailBytes, ref _detailBytes, () => new JsonObject
            {
                ["result"] = run.ReadResult(),
                ["insight"] = JsonSerializer.SerializeToNode(insight!, InsightJson.Default.RunInsight),
            }),
        };
    }

    private JsonObject Group(int[] same, string[] figures)
    {
        // The mean of only those seeds that define a figure would pass for the mean of all.
        ConfidenceInterval?[] intervals =
        [
            .. from figure in figures
               let samples = same.Select(run => _runs[run].Figures.GetValueOrDefault(figure)).ToArray()
               select samples.Contains(null) ? null : ConfidenceInterval.Of([.. samples.OfType<double>()]),
        ];
        return new JsonObject
        {
            ["values"] = ListOf(ValuesOf(same[0]), value => value),
            ["runs"] = ListOf(same, run => run),
            ["means"] = ListOf(intervals, interval => interval?.Mean),
            ["half_widths"] = same.Length > 1 ? ListOf(intervals, interval => interval?.HalfWidth) : null,
        };
    }
}
