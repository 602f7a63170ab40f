using System.Collections.Immutable;
using ActorSsd.Actors.Dies;
using ActorSsd.Actors.Runtime;
using ActorSsd.Firmware.Coordination;
using ActorSsd.Protocol.Events;
using ActorSsd.Protocol.Flash;
using ActorSsd.Protocol.Messages;
using ActorSsd.Protocol.Results;
using ActorSsd.Protocol.Work;

namespace ActorSsd.Actors.Lanes;

/// <summary>
/// A part of the drive with a queue of requests and a GC state. It turns work into plans on its tracks, which its die plays.
/// When to collect is for the coordination mode to say.
/// </summary>
internal abstract class Lane(int index, LanePlace place, ActorPort actor, Tally tally) : IGcLane, IPlanSource
{
    public int Index => index;

    public LanePlace Place => place;

    public int Position => place.Position;

    /// <summary>Set once, as the die is built from its lanes.</summary>
    public DieLanes Die { get; set; } = null!;

    IGcDie IGcLane.Die => Die;

    /// <summary>The GC that it is in, or <see cref="Activity.Host"/>.</summary>
    public Activity Activity { get; private set; } = Activity.Host;

    public virtual Activity PlanActivity => Activity;

    /// <summary>Whether its present plans were made in idle time, and so leave the die idle to the host.</summary>
    public virtual bool IsInBackground => Activity == Activity.BackgroundGc;

    /// <summary>Whether it has asked another actor for its next plan.</summary>
    public virtual bool AwaitsPlan => false;

    public virtual bool ActsOnNews => HasRequests;

    public virtual bool WantsToFold => false;

    public abstract ImmutableArray<Track> Tracks { get; }

    public abstract Batching Allows { get; }

    public abstract bool IsBusy { get; }

    public abstract bool HasRequests { get; }

    public abstract bool HasUrgentReads { get; }

    public abstract int FreeBlocks { get; }

    public abstract int WaitingReads { get; }

    public abstract int WaitingWrites { get; }

    public abstract double? VictimCost { get; }

    public abstract bool IsAtFloor { get; }

    public abstract GcStepKind? NeededStep { get; }

    public abstract GcStepKind? NextEarlyStep { get; }

    protected ActorPort Actor => actor;

    protected Tally Tally => tally;

    /// <summary>Returns true if the request has become an urgent read.</summary>
    public abstract bool Enqueue(LaneRequest request);

    public abstract void Hear(LaneNews news);

    public abstract void PlanNextRequest();

    public abstract void PlanRequestPastGc();

    public abstract void PlanNeededStep();

    public abstract int PlanNeededSteps();

    public abstract void PlanEarlyStep(GcStepKind kind);

    public abstract int PlanEarlySteps(GcStepKind kind, int most);

    /// <summary>Asked when its plan has been played. Returns true if the step that it was told to do needs another.</summary>
    public virtual bool TryPlanRestOfStep() => false;

    /// <summary>Returns true if that has given it work.</summary>
    public virtual bool OnWindowClosed() => false;

    public abstract void OnPlayed(Track track, in ServedRequest served);

    public abstract IEnumerable<string> Waits();

    public void BeginGc(Activity activity, bool newRun = true)
    {
        Activity = activity;
        tally[activity switch
        {
            Activity.MandatoryGc => Counter.MandatoryGcRuns,
            Activity.EarlyGc => Counter.EarlyGcRuns,
            Activity.BackgroundGc => Counter.BackgroundGcRuns,
            Activity.Host or Activity.Folding => throw new ArgumentOutOfRangeException(nameof(activity)),
        }] += newRun ? 1 : 0;
        if (actor.Events.Wants(EventKinds.Gc))
        {
            actor.Events.Publish(new GcStarted(actor.NowNs, actor.Path, index, activity, FreeBlocks));
        }
    }

    public void EndGc()
    {
        if (actor.Events.Wants(EventKinds.Gc))
        {
            actor.Events.Publish(new GcEnded(actor.NowNs, actor.Path, index, Activity, FreeBlocks));
        }

        Activity = Activity.Host;
    }

    protected void PublishQueued(LaneRequest job) =>
        actor.Events.Tracker?.Observe(new LaneRequestQueued(actor.NowNs, place, job));

    protected void PublishEnded(long ticket, in ServedRequest served) => actor.Events.Tracker?.Observe(new LaneRequestEnded(
        actor.NowNs, place, ticket, served.Job, new JobTimes(served.FlashNs, served.RetryNs, served.BusNs, served.BusWaitNs)));
}
