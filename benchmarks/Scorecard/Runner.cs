using ActorSsd.Experiments.Preparation;
using ActorSsd.Host;
using ActorSsd.Host.Output;
using ActorSsd.Host.Sweeps;
using ActorSsd.Protocol.Errors;
using Serilog.Core;
using Serilog.Events;

namespace ActorSsd.Benchmarks.Scorecard;

/// <summary>Gets an experiment's results. It simulates only the points that no experiment has run before.</summary>
internal sealed record Runner(string PapersFolder, string ResultsFolder, TextWriter Log)
{
    public const string TracesVariable = "ACTORSSD_TRACES";

    /// <summary>Points at once.</summary>
    public int Jobs { get; init; } = Environment.ProcessorCount;

    public static bool CanRun(Experiment experiment) =>
        !experiment.NeedsTraces || !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(TracesVariable));

    /// <summary>Null unless every point has finished.</summary>
    public Results? Stored(Experiment experiment, Size size) => Read(experiment, size, simulate: false);

    public Results Run(Experiment experiment, Size size) => Read(experiment, size, simulate: true)!;

    private Results? Read(Experiment experiment, Size size, bool simulate)
    {
        string name = $"{experiment.File(size)} on {experiment.Workload}";
        var surroundings = new Surroundings(Log, Log, Environment.CurrentDirectory, Environment.GetEnvironmentVariable);
        var store = new PointStore(Path.GetFullPath(ResultsFolder), experiment.NeedsHistory);
        using Logger log = RunLog.Create(Log, LogEventLevel.Warning);
        using var workloads = new WorkloadCache(surroundings.Cancellation);
        try
        {
            ExperimentSource source = experiment.Settings.Split("; ", StringSplitOptions.RemoveEmptyEntries).Aggregate(
                ExperimentSource.Load(Path.Combine(PapersFolder, experiment.File(size)), surroundings.Context),
                (below, setting) => below.WithOverride(setting));
            SweepPlan plan = SweepBlock.Read(source);
            log.Warn(plan.Warnings);
            var sweep = PreparedSweep.Of(plan, workloads, Jobs, surroundings, log);
            SweepPoint[] missing = [.. sweep.Points.Where(point => !store.Has(point)).DistinctBy(point => point.Fingerprint)];
            if (missing.Length > 0 && !simulate)
            {
                return null;
            }

            Simulate(name, sweep, missing, store, new PointRunner(log, surroundings.Cancellation), experiment.NeedsHistory);
            if (sweep.Points.Count(store.IsOfAnotherBuild) is > 0 and int older)
            {
                Log.WriteLine($"warning: another build ran {older} of these points; delete {ResultsFolder} to run them again");
            }

            string[] axes = [.. plan.Axes.Select(axis => axis.Key)];
            return Results.Of(name, axes, sweep.Points.Select(point => (point.Values.ToArray(), store.FolderOf(point))));
        }
        catch (BadInputException fault)
        {
            throw new ScorecardException($"{name}: {fault.Message}");
        }
    }

    private void Simulate(
        string name, PreparedSweep sweep, SweepPoint[] points, PointStore store, PointRunner runner, bool observe)
    {
        string?[] failures = new string?[points.Length];
        int taken = -1;
        Task.WaitAll(PointRunner.StartThreads(Math.Min(Jobs, points.Length), () =>
        {
            for (int at = Interlocked.Increment(ref taken); at < points.Length; at = Interlocked.Increment(ref taken))
            {
                SweepPoint point = points[at];
                PointOutcome outcome = runner.Run(point.Label, point.MemoryBytes, observe, () => sweep.Prepare(point));
                failures[at] = outcome.Failure is null ? null : $"{point.Label}: {outcome.Failure}";
                if (outcome.Files is not null)
                {
                    store.Add(point, outcome.Files);
                    Log.WriteLine($"  ran {point.Label}");
                }
            }
        }));
        if (failures.FirstOrDefault(failure => failure is not null) is string first)
        {
            throw new ScorecardException($"{name}, {first}", status: 1);
        }
    }
}

internal sealed class ScorecardException(string message, int status = 2) : Exception(message)
{
    public int Status => status;
}
