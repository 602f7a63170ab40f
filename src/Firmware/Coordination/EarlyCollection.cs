using ActorSsd.Protocol.Events;
using ActorSsd.Protocol.Flash;
using ActorSsd.Protocol.Messages;

namespace ActorSsd.Firmware.Coordination;

/// <summary>
/// Independent lanes that may also collect early, one victim at a time. A subclass says when to start and when to stop.
/// Both wait for the end of the instant: a lane that is starved for no time at all must not commit to a merge.
/// </summary>
internal abstract class EarlyCollection(IGcChannel channel) : IndependentChannels(channel)
{
    private readonly Standing[] _standings = new Standing[channel.Lanes.Length];
    private readonly bool[] _victimDone = new bool[channel.Lanes.Length];

    /// <summary>Whether early GC can stop before its victim is erased.</summary>
    protected abstract bool IsPreemptible { get; }

    public override void OnRequest(IGcDie die, IGcLane lane, LaneRequest request)
    {
        if (request is WritePage)
        {
            _standings[lane.Position] = Standing.PageWaiting;
        }

        base.OnRequest(die, lane, request);
    }

    public override bool TryHandle(Message message)
    {
        switch (message)
        {
            case Reminder { Phase: Phase.Decide }:
                foreach (IGcDie die in Channel.Dies)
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

    public bool IsStarved(IGcLane lane) => _standings[lane.Position] == Standing.Starved;

    public bool HasWork(IGcLane lane) => _standings[lane.Position] == Standing.PageWaiting || lane.HasRequests;

    protected abstract bool WantsToStart(IGcLane lane);

    /// <summary>Asked at each preemption point.</summary>
    protected abstract bool WantsToStop(IGcLane lane);

    protected override void Serve(IGcDie die)
    {
        bool undecided = false;
        foreach (IGcLane lane in die.Lanes)
        {
            if (lane.Activity == Activity.EarlyGc && _victimDone[lane.Position])
            {
                StopEarlyGc(lane);
            }

            undecided |= HasToDecide(lane);
        }

        if (undecided)
        {
            Channel.Remind(Reminder.Decide);
            return;
        }

        base.Serve(die);
        foreach (IGcLane lane in die.Lanes)
        {
            DecideLaterAbout(lane);
        }
    }

    protected void DecideLaterAbout(IGcLane lane)
    {
        if (!lane.Die.IsBusy && HasToDecide(lane))
        {
            Channel.Remind(Reminder.Decide);
        }
    }

    protected virtual void StartEarlyGc(IGcLane lane)
    {
        lane.BeginGc(Activity.EarlyGc);
        TellBuffer(new LanePaused(lane.Index));
    }

    protected virtual void StopEarlyGc(IGcLane lane)
    {
        lane.EndGc();
        TellBuffer(new LaneResumed(lane.Index));
    }

    private void Note(LaneMessage notice, Standing standing)
    {
        IGcLane lane = LaneAt(notice.Lane);
        _standings[lane.Position] = standing;
        DecideLaterAbout(lane);
    }

    private bool HasToDecide(IGcLane lane) => lane.Activity == Activity.EarlyGc || MayStart(lane);

    private bool MayStart(IGcLane lane) =>
        lane is { Activity: Activity.Host, IsBusy: false } && WantsToStart(lane) && lane.NextEarlyStep is not null;

    private void DecideIfFree(IGcDie die)
    {
        if (die.IsBusy || HoldsBack(die))
        {
            return;
        }

        foreach (IGcLane lane in die.Lanes)
        {
            if (lane.Activity == Activity.EarlyGc && ((IsPreemptible && WantsToStop(lane)) || lane.NextEarlyStep is null))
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

    private void PlanToNextPreemptionPoint(IGcLane lane)
    {
        // Between single steps a die waits for the end of the instant, and so loses a tie for the bus to any other die.
        bool plansWholeVictim = !IsPreemptible && Channel.PlansWholeGc && Channel.Dies.Length == 1, victimDone;
        do
        {
            GcStepKind kind = lane.NextEarlyStep!.Value;
            lane.PlanEarlyStep(kind);
            victimDone = kind == GcStepKind.Erase || lane.NextEarlyStep is null;
        }
        while (!victimDone && plansWholeVictim);

        _victimDone[lane.Position] = victimDone;
    }
}
