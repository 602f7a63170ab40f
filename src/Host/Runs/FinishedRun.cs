using System.Reactive.Concurrency;
using ActorSsd.Actors;
using ActorSsd.Experiments.Preparation;
using ActorSsd.Experiments.Results;
using ActorSsd.Experiments.Tenants;
using ActorSsd.Host.Insight;
using ActorSsd.Host.Output;
using ActorSsd.Host.Storage;
using ActorSsd.Protocol.Events;
using ActorSsd.Protocol.Results;
using ActorSsd.Protocol.Settings;
using Serilog;

namespace ActorSsd.Host.Runs;

internal sealed record FinishedRun(RunResult Result, RunFiles Files, Explanation? Explanation)
{
    /// <summary>
    /// The one way to simulate, for a run alone, a point of a sweep and a worker, so that all three give the same files.
    /// It works on the caller's thread, and draws its progress on <paramref name="terminal"/> if there is one. With nothing
    /// <paramref name="wanted"/>, it observes a lone workload not at all, which is fastest. A run that is
    /// <paramref name="alone"/> in its process may observe on a second core.
    /// </summary>
    public static FinishedRun Simulate(
        PreparedRun run, Observation? wanted, ILogger log, TextWriter? terminal, bool alone, CancellationToken cancellation)
    {
        // A folder's observers stay on the run's thread: they also hear its messages there, and write files as it goes.
        TrackedRun tracked = new(run) { TracksAside = alone && Environment.ProcessorCount > 1 && wanted?.History != true };
        Simulation simulation = tracked.Simulation;
        using IDisposable? logging = RunLog.Follow(simulation.Observe, log);
        using IDisposable? progress = terminal is not null && logging is null
            ? ProgressBar.Follow(
                simulation.Observe(EventKinds.Start | EventKinds.Progress),
                ages: run.Drive.Settings.Device.Precondition == Precondition.Steady,
                terminal,
                DefaultScheduler.Instance)
            : null;
        RunObserver? observer = wanted is null ? null : new RunObserver(run.Drive, run.Tenancy, tracked.Tracker, wanted);
        using IDisposable? messages =
            wanted?.Messages == true ? simulation.Observe(EventKinds.Messages).Subscribe(observer!.OnMessage) : null;
        RunResult result = tracked.Run(cancellation);
        Explanation? explanation = observer is null ? null : new Explanation(run, result, observer, tracked.Waits);
        var files = RunFiles.Of(new ResultDocument(run).LineOf(result));
        return new FinishedRun(result, explanation?.AddTo(files) ?? files, explanation);
    }
}
