using ActorSsd.Actors.Channels;
using ActorSsd.Protocol.Events;
using ActorSsd.Protocol.Flash;
using ActorSsd.Protocol.Messages;

namespace ActorSsd.Actors.Coordination;

/// <summary>
/// Independent lanes that may also collect early, one victim at a time. A subclass says when to start and when to stop.
/// Both wait for the end of the instant: a lane that is starved for no time at all must not commit to a merge.
/// </summary>
internal abstract class EarlyCollection(Channel channel) : IndependentChannels(channel)
{
    private readonly Standing[] _standings = new Standing[channel.Lanes.Length];
    private readonly bool[] _victimDone = new bool[channel.Lanes.Length];

    /// <summary>Whether early GC can stop before its victim is erased.</summary>
    protected abstract bool IsPreemptible { get; }

    public override void OnRequest(Die die, Lane lane, LaneRequest request)
    {
        if (request is WritePage)
        {
            _standings[lane.Place.Position] = Standing.PageWaiting;
        }

        base.OnRequest(die, lane, request);
    }

    public override bool TryHandle(Message message)
    {
        switch (message)
        {
            case Reminder { Phase: Phase.Decide }:
                foreach (Die die in Channel.Dies)
                {
                    DecideIfFree(die);
                }

                return true;
            case Starved starved:
                Note(starved, Standing.Starved);
                return true;
            case PageWaiting waiting:
                Note(waiting, Standing.PageWaiting);
                return true;
            case BufferHasRoom room:
                Note(room, Standing.BufferHasRoom);
                return true;
            default:
                return base.TryHandle(message);
        }
    }

    public bool IsStarved(Lane lane) => _standings[lane.Place.Position] == Standing.Starved;

    public bool HasWork(Lane lane) => _standings[lane.Place.Position] == Standing.PageWaiting || lane.HasRequests;

    protected abstract bool WantsToStart(Lane lane);

    /// <summary>Asked at each preemption point.</summary>
    protected abstract bool WantsToStop(Lane lane);

    protected override void Serve(Die die)
    {
        bool undecided = false;
        foreach (Lane lane in die.Lanes)
        {
            if (lane.Activity == Activity.EarlyGc && _victimDone[lane.Place.Position])
            {
                StopEarlyGc(lane);
            }

            undecided |= HasToDecide(lane);
        }

        if (undecided)
        {
            Channel.Actor.Remind(Reminder.Decide);
            return;
        }

        base.Serve(die);
        foreach (Lane lane in die.Lanes)
        {
            DecideLaterAbout(lane);
        }
    }

    protected void DecideLaterAbout(Lane lane)
    {
        if (!Channel.DieOf(lane).IsBusy && HasToDecide(lane))
        {
            Channel.Actor.Remind(Reminder.Decide);
        }
    }

    protected virtual void StartEarlyGc(Lane lane)
    {
        lane.BeginGc(Activity.EarlyGc);
        Channel.TellBuffer(new LanePaused(lane.Index));
    }

    protected virtual void StopEarlyGc(Lane lane)
    {
        lane.EndGc();
        Channel.TellBuffer(new LaneResumed(lane.Index));
    }

    private void Note(LaneMessage notice, Standing standing)
    {
        Lane lane = Channel.LaneAt(notice.Lane);
        _standings[lane.Place.Position] = standing;
        DecideLaterAbout(lane);
    }

    private bool HasToDecide(Lane lane) => lane.Activity == Activity.EarlyGc || MayStart(lane);

    private bool MayStart(Lane lane) =>
        lane is { Activity: Activity.Host, IsBusy: false } && WantsToStart(lane) && lane.Ftl.NextEarlyStep is not null;

    private void DecideIfFree(Die die)
    {
        if (die.IsBusy)
        {
            return;
        }

        foreach (Lane lane in die.Lanes)
        {
            if (lane.Activity == Activity.EarlyGc && ((IsPreemptible && WantsToStop(lane)) || lane.Ftl.NextEarlyStep is null))
            {
                StopEarlyGc(lane);
            }

            if (lane.Activity != Activity.EarlyGc)
            {
                Advance(lane);
            }

            if (MayStart(lane))
            {
                StartEarlyGc(lane);
            }

            if (lane.Activity == Activity.EarlyGc)
            {
                PlanToNextPreemptionPoint(lane);
            }
        }

        die.Play();
    }

    private void PlanToNextPreemptionPoint(Lane lane)
    {
        bool victimDone;
        do
        {
            GcStepKind kind = lane.Ftl.NextEarlyStep!.Value;
            lane.PlanEarlyStep(kind);
            victimDone = kind == GcStepKind.Erase || lane.Ftl.NextEarlyStep is null;
        }
        while (!victimDone && !IsPreemptible && Channel.Drive.PlansWholeGc);

        _victimDone[lane.Place.Position] = victimDone;
    }
}
