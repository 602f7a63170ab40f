using ActorSsd.Actors.Dies;
using ActorSsd.Actors.Lanes;
using ActorSsd.Protocol.Events;
using ActorSsd.Protocol.Work;

namespace ActorSsd.Actors.Channels;

/// <summary>Tells observers what each lane of a channel does. It only looks.</summary>
internal sealed class LaneWatch(Channel channel)
{
    private readonly Told[] _told = [.. channel.Lanes.Select(_ => new Told(LaneState.Idle, false, false, FreeBlocks: -1))];

    // By lane: its tracks within its die, as the bits of a turn.
    private readonly int[] _tracks =
    [
        .. channel.Lanes.Select(lane => lane.Tracks.Sum(track => 1 << lane.Die.Player.Tracks.IndexOf(track))),
    ];

    private bool _hasTold;

    /// <summary>Of the one die that can have changed, or else of all.</summary>
    public void PublishChanges(Die? onlyOne)
    {
        // The first call tells where all start.
        if (onlyOne is not null && _hasTold)
        {
            PublishChanges(channel.Dies[onlyOne.Index]);
            return;
        }

        _hasTold = true;
        foreach (DieLanes die in channel.Dies)
        {
            PublishChanges(die);
        }
    }

    private static LaneState StateOf(Activity activity) => activity switch
    {
        Activity.Host => LaneState.Host,
        Activity.MandatoryGc => LaneState.MandatoryGc,
        Activity.EarlyGc => LaneState.EarlyGc,
        Activity.BackgroundGc => LaneState.BackgroundGc,
        Activity.Folding => LaneState.Folding,
    };

    private void PublishChanges(DieLanes die)
    {
        Die player = die.Player;
        int players = player.State == DieState.Free ? 0 : player.Turn.Players;
        bool plays = players != 0 && !player.Turn.Urgent;
        bool waitsForBus = player.State is DieState.WaitsToStart or DieState.WaitsToUnload;
        bool dieCollects = plays && Collects(die, players);
        foreach (Lane lane in die.Lanes)
        {
            int own = players & _tracks[lane.Position];
            if (own == 0)
            {
                PublishWait(lane, dieCollects);
                continue;
            }

            Activity part = plays ? lane.PlanActivity : Activity.Host;
            LaneState state = waitsForBus ? LaneState.WaitsForBus : player.IsAtWork(own) ? StateOf(part) : LaneState.WaitsForDie;
            Publish(lane, state, collecting: part != Activity.Host);
        }
    }

    private bool Collects(DieLanes die, int players)
    {
        foreach (Lane lane in die.Lanes)
        {
            if ((players & _tracks[lane.Position]) != 0 && lane.PlanActivity != Activity.Host)
            {
                return true;
            }
        }

        return false;
    }

    private void PublishWait(Lane lane, bool dieCollects)
    {
        bool busy = lane.IsBusy;
        if (!busy && (channel.Mode.HoldsBack(lane.Die) || channel.Mode.HoldsBack(lane)))
        {
            Publish(lane, LaneState.WaitsForCycle, collecting: true);
            return;
        }

        bool hasWork = busy || lane.HasUrgentReads || lane.HasRequests;
        Publish(lane, hasWork ? LaneState.WaitsForDie : LaneState.Idle, collecting: hasWork && dieCollects);
    }

    private void Publish(Lane lane, LaneState state, bool collecting)
    {
        bool folding = collecting && state != LaneState.WaitsForCycle && lane.PlanActivity == Activity.Folding;
        int freeBlocks = lane.FreeBlocks;
        ref Told told = ref _told[lane.Position];
        if (told.State != state || told.Collecting != collecting || told.Folding != folding || told.FreeBlocks != freeBlocks)
        {
            told = new Told(state, collecting, folding, freeBlocks);
            channel.Actor.Events.Tracker?.Observe(
                new LaneChanged(channel.NowNs, lane.Place, state, collecting, folding, freeBlocks));
        }
    }

    private readonly record struct Told(LaneState State, bool Collecting, bool Folding, int FreeBlocks);
}
