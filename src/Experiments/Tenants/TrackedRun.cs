using ActorSsd.Actors;
using ActorSsd.Experiments.Attribution;
using ActorSsd.Experiments.Preparation;
using ActorSsd.Protocol.Results;
using ActorSsd.Protocol.Work;

namespace ActorSsd.Experiments.Tenants;

/// <summary>
/// A simulation, with the observers and the further runs that the figures of named workloads need. It runs once.
/// </summary>
internal sealed class TrackedRun
{
    private readonly PreparedRun _run;
    private readonly WorkLedger? _work;
    private RunTracker? _tracker;

    public TrackedRun(PreparedRun run)
    {
        (_run, Simulation) = (run, run.CreateSimulation());
        if (Blame.IsKeptFor(run.Tenancy))
        {
            Tracker.Add(Waits = new WaitLedger([.. run.Plans.Select(workload => workload.Name!)]));
            Tracker.Add(_work = new WorkLedger(run.Drive.Layout, Tracker.View, Tracker.Blame!));
        }
    }

    public Simulation Simulation { get; }

    /// <summary>A lone workload is tracked only if somebody asks for this.</summary>
    public RunTracker Tracker => _tracker ??= new RunTracker(_run.Drive, _run.Tenancy);

    public WaitLedger? Waits { get; }

    /// <summary>Whether the tracker gets a thread of its own. That saves time only where a core is idle.</summary>
    public bool TracksAside { get; init; }

    public RunResult Run(CancellationToken cancellation)
    {
        RunResult result = WithLedgers(Simulate(cancellation));
        return _run.Drive.Settings.Slowdown
            ? result with { Workloads = [.. result.Workloads.Select(each => Slowdowns.AddTo(each, _run, cancellation))] }
            : result;
    }

    private RunResult Simulate(CancellationToken cancellation)
    {
        using TrackerThread? aside = TracksAside && _tracker is not null ? new(_tracker) : null;
        if (_tracker is not null)
        {
            Simulation.Track((ITracker?)aside ?? _tracker);
        }

        RunResult result = Simulation.Run(cancellation);
        aside?.Finish();
        return result;
    }

    private RunResult WithLedgers(RunResult result)
    {
        if (_work?.FiguresOf(result) is not { } work)
        {
            return result;
        }

        WorkloadFigures Of(WorkloadFigures figures, int workload) => figures with
        {
            Flash = work[workload] with
            {
                WriteAmplification = figures.Host.WriteBytes == 0
                    ? null
                    : (double)work[workload].Programs * _run.Drive.Layout.PageBytes / figures.Host.WriteBytes,
            },
            Waits = Waits!.FiguresOf(workload),
        };

        return result with { Workloads = [.. result.Workloads.Select(Of)], Unowned = work[^1] };
    }
}
