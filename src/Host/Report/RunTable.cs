using System.Text.Json.Nodes;
using ActorSsd.Experiments.Preparation;
using ActorSsd.Host.Insight;

namespace ActorSsd.Host.Report;

/// <summary>The settings and figures of stored runs. It is all that a report holds in memory: about 2 KiB for each.</summary>
internal sealed class RunTable
{
    private readonly Columns<string?> _settings = new(absent: null);
    private readonly Columns<double> _figures = new(absent: double.NaN);
    private readonly List<(string?[] Settings, double[] Figures)> _rows = [];

    public RunTable(StoredRun[] runs)
    {
        Runs = runs;
        Array.ForEach(runs, Add);
    }

    public StoredRun[] Runs { get; }

    public SortedSet<string> Versions { get; } = new(StringComparer.Ordinal);

    public IReadOnlyList<string> SettingKeys => _settings.Keys;

    public IReadOnlyList<string> FigureKeys => _figures.Keys;

    public string? Setting(int run, string key) => _settings.Find(_rows[run].Settings, key);

    public double? Figure(int run, string key) =>
        _figures.Find(_rows[run].Figures, key) is double figure && double.IsFinite(figure) ? figure : null;

    private void Add(StoredRun run)
    {
        (JsonObject result, RunInsight? insight) = run.Read();
        Versions.Add(result["version"]!.ToString());
        IEnumerable<KeyValuePair<string, double?>> figures =
            Flattened.Figures(ResultDocument.FiguresOf(result)).Concat(insight is null ? [] : Flattened.Figures(insight));
        _rows.Add((
            _settings.RowOf(Flattened.Settings(result["config"]!.AsObject())),
            _figures.RowOf(figures.Select(figure => KeyValuePair.Create(figure.Key, figure.Value ?? double.NaN)))));
    }
}
