using System.CommandLine;
using System.Reactive.Concurrency;
using System.Text.Json.Nodes;
using ActorSsd.Experiments.Hocon;
using ActorSsd.Experiments.Preparation;
using ActorSsd.Experiments.Settings;
using ActorSsd.Firmware.Drives;
using ActorSsd.Host.Fit.Measurements;
using ActorSsd.Host.Fit.Prediction;
using ActorSsd.Host.Fit.Writing;
using ActorSsd.Host.Options;
using ActorSsd.Host.Output;
using ActorSsd.Protocol.Errors;

namespace ActorSsd.Host.Fit;

internal sealed class CompareCommand
{
    private readonly Command _command = new("compare", "Simulate measured points, and show predicted beside measured");
    private readonly Argument<string> _drive = FileArgument.Create("drive", "An experiment, such as one that 'fit' wrote");
    private readonly Option<bool> _json = FlagOption.Create("--json", "Print one line of JSON");

    private readonly Option<string> _out = new("--out")
    {
        Description = "Store the JSON and a report with charts in this folder",
        HelpName = "DIR",
    };

    private readonly MeasurementOptions _measurements;
    private readonly PluginOption _plugins;
    private readonly Surroundings _surroundings;

    private CompareCommand(Surroundings surroundings)
    {
        _surroundings = surroundings;
        _command.Add(_drive);
        _command.Add(_json);
        _command.Add(_out);
        _measurements =
            new MeasurementOptions(_command, ArgumentArity.OneOrMore, "Override a setting of the drive; may be repeated");
        _plugins = new PluginOption(_command);
        _command.SetAction(Run);
    }

    public static Command Create(Surroundings surroundings) => new CompareCommand(surroundings)._command;

    private void Run(ParseResult parsed)
    {
        Workers workers = _measurements.Workers(parsed, _surroundings);
        Drive drive = ReadDrive(parsed);
        Findings findings = _measurements.Files(parsed, _surroundings).Read(_measurements.Names(parsed));
        Screening.Apply(findings, drive.Layout.CapacityBytes);
        MeasurementOptions.Tell(findings, _surroundings);
        if (findings.Points.Count == 0)
        {
            throw new BadInputException($"{string.Join(", ", _measurements.Names(parsed))}: no point can be used");
        }

        ComparisonFolder? folder =
            parsed.GetValue(_out) is string name ? ComparisonFolder.Claim(name, _surroundings.WorkingDirectory) : null;
        Comparison comparison = Simulate(drive, findings.Points, workers);
        foreach (Remark gap in comparison.Unpredicted)
        {
            findings.LeftOut.Add(gap);
            _surroundings.Say("warning", $"{gap.Source}: left out: {gap.Cause}");
        }

        JsonObject json = ComparisonJson.Of(parsed.GetRequiredValue(_drive), comparison, findings);
        folder?.Store(json);
        IEnumerable<string> lines = parsed.GetValue(_json)
            ? [json.ToJsonString()]
            : [.. ComparisonText.Table(comparison), "", .. ComparisonText.Summary(comparison.Score), .. Omissions(findings)];
        _surroundings.Output.Write(string.Concat(lines.Select(line => line + "\n")));
    }

    private static string[] Omissions(Findings findings) =>
        findings.LeftOut.Count == 0 ? [] : [$"Left out, for the causes in the warnings: {findings.LeftOut.Count}."];

    private Drive ReadDrive(ParseResult parsed)
    {
        string name = parsed.GetRequiredValue(_drive);
        ExperimentSource source = name.EndsWith(".conf", StringComparison.OrdinalIgnoreCase)
            ? ExperimentSource.Load(name, _plugins.LoadInto(_surroundings, parsed).Context)
            : throw new BadInputException($"{name}: the drive comes first, and is an experiment whose name ends in .conf");
        source = _measurements.Overrides(parsed).Aggregate(source, (below, assignment) => below.WithOverride(assignment));
        HoconField? sweep = source.Resolve([.. source.Layers, .. source.Overrides]).Find(ExperimentSettings.SweepKey);
        if (sweep is { Value: HoconObject { Fields.IsEmpty: false } })
        {
            throw sweep.Origin.Error("a comparison is of one drive; add --set sweep=null");
        }

        ExperimentSettings settings = source.Bind();
        ExperimentSettings plain = ExperimentSettings.Bind("", Reference.Defaults, variables: []);
        if (!JsonNode.DeepEquals(settings.Tree["workload"], plain.Tree["workload"])
            || settings.Workloads.Any(each => each.Name is not null))
        {
            _surroundings.Say("warning", $"{name}: its workload is not used, since each measurement gives its own");
        }

        return settings.Origins.Locating(() => Drive.Of(settings.Simulation));
    }

    private Comparison Simulate(Drive drive, List<Measurement> points, Workers workers)
    {
        using ProgressBar? bar = _surroundings.ErrorIsTerminal ? new(_surroundings.Error, DefaultScheduler.Instance) : null;
        int done = 0;
        return new Comparison(points, workers.Map(points, point =>
        {
            Predicted predicted = new TrialRun(drive, point.Trial, Effort.Full, workers.Cancellation).Run();
            bar?.DrawPoints(Interlocked.Increment(ref done), points.Count);
            return predicted;
        }));
    }
}
