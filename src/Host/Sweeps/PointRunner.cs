using ActorSsd.Experiments.Preparation;
using ActorSsd.Host.Insight;
using ActorSsd.Host.Output;
using ActorSsd.Host.Runs;
using Serilog;

namespace ActorSsd.Host.Sweeps;

/// <summary>Runs points on this machine, for a sweep or for a worker.</summary>
internal sealed class PointRunner(ILogger log, CancellationToken cancellation)
{
    private readonly MemoryBudget _memory = MemoryBudget.OfThisMachine();

    /// <summary>
    /// Does <paramref name="work"/> on each of <paramref name="count"/> new threads. They are not the thread pool's, which a
    /// cluster's heartbeats need.
    /// </summary>
    public static Task[] StartThreads(int count, Action work) =>
        [.. Enumerable.Range(0, count).Select(_ => Task.Factory.StartNew(work, TaskCreationOptions.LongRunning))];

    /// <summary>Throws only when cancelled.</summary>
    public PointOutcome Run(string label, long memoryBytes, bool forFolder, Func<PreparedRun> prepare)
    {
        using IDisposable room = _memory.Take(memoryBytes);
        try
        {
            cancellation.ThrowIfCancellationRequested();
            ILogger own = log.ForPoint(label);
            own.Information("started");
            Observation? wanted = forFolder ? Observation.ForFolder : null;
            var finished = FinishedRun.Simulate(prepare(), wanted, own, terminal: null, alone: false, cancellation);
            return new PointOutcome(finished.Files, null);
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            return PointOutcome.Failed(Failures.Explain(failure));
        }
    }
}
