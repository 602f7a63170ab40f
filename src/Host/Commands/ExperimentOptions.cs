using System.CommandLine;
using ActorSsd.Experiments.Preparation;
using ActorSsd.Host.Output;
using ActorSsd.Host.Sweeps;
using Serilog;

namespace ActorSsd.Host.Commands;

/// <summary>How <c>run</c> and <c>check</c> are told about an experiment, and the preparation that they share.</summary>
internal sealed class ExperimentOptions
{
    private readonly Argument<string> _file = new("file")
    {
        Description = "An experiment (.conf), a fio job (.fio), a trace, or - for a trace on standard input",
    };

    private readonly Option<string[]> _overrides = new("--set")
    {
        Description = "Override a setting, such as --set device.channels=4; may be repeated",
        HelpName = "KEY=VALUE",
    };

    public ExperimentOptions(Command command)
    {
        // The parser would take a misspelt option for the file, and then blame the file.
        _file.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: ['-', _, ..] and string option }])
            {
                result.AddError($"Unknown option '{option}'.");
            }
        });
        command.Add(_file);
        command.Add(_overrides);
    }

    public SweepPlan Read(ParseResult parsed, Surroundings surroundings, ILogger log)
    {
        ExperimentSource source = (parsed.GetValue(_overrides) ?? []).Aggregate(
            ExperimentSource.Load(parsed.GetRequiredValue(_file), surroundings.Context),
            (below, assignment) => below.WithOverride(assignment));
        SweepPlan plan = SweepBlock.Read(source);
        log.Warn(plan.Warnings);
        return plan;
    }

    /// <summary>For a plan without axes.</summary>
    public static PreparedRun PrepareAlone(SweepPlan plan, WorkloadCache workloads, ILogger log)
    {
        var run = PreparedRun.Of(plan.Source.Bind(), workloads);
        log.Warn(run.Warnings);
        return run;
    }
}
