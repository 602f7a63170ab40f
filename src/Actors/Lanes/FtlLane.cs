using System.Collections.Immutable;
using ActorSsd.Actors.Dies;
using ActorSsd.Actors.Runtime;
using ActorSsd.Firmware.Drives;
using ActorSsd.Firmware.Ftls;
using ActorSsd.Protocol.Events;
using ActorSsd.Protocol.Flash;
using ActorSsd.Protocol.Messages;
using ActorSsd.Protocol.Requests;
using ActorSsd.Protocol.Results;

namespace ActorSsd.Actors.Lanes;

/// <summary>A lane with addresses of its own, and an FTL that maps them. It has one track, and answers the buffer.</summary>
internal sealed class FtlLane : Lane
{
    private readonly RequestQueue _waiting = new();
    private readonly Track _track;
    private readonly FlashPlan? _sidePlan;
    private readonly bool _limitsPassing;

    // By ticket, where a cache read or program wants to know.
    private readonly Dictionary<long, long>? _arrivedNs;
    private int _updatesWaiting;

    // The last write that went past GC. That GC stays needed while no request waits.
    private PageAccess? _deferred;
    private bool _readsHavePassed;

    public FtlLane(Drive drive, LanePlace place, IFtl ftl, ActorPort actor, Tally tally)
        : base(drive.Layout.LaneAt(place), place, actor, tally)
    {
        int planes = drive.Layout.GangedPlanes;
        Ftl = ftl;
        _track = new Track(this, [.. Enumerable.Range(place.Position * planes, planes)], new FlashPlan(tally));
        _sidePlan = drive.Settings.Device.ReadsFirst ? new FlashPlan(tally) : null;
        _limitsPassing = drive.Settings.Device.SuspensionLimit is not null;
        _arrivedNs = drive.Settings.Device is { CacheRead: true } or { CacheProgram: true } ? [] : null;
        Tracks = [_track];
        Allows = drive.Schemes.FtlTraits.PlansAhead ? Batching.All : Batching.Operations;
    }

    public IFtl Ftl { get; }

    public override ImmutableArray<Track> Tracks { get; }

    public override Batching Allows { get; }

    public override bool IsBusy => _track.IsBusy;

    public override bool HasRequests => !_waiting.IsEmpty;

    public override bool HasUrgentReads => _track.HasUrgentReads;

    public override int FreeBlocks => Ftl.FreeBlocks;

    public override int WaitingReads => _waiting.Reads + _track.UrgentReads;

    public override int WaitingWrites => _waiting.Writes;

    public override double? VictimCost => Ftl.VictimCost;

    public override bool IsAtFloor => HasRequests && Ftl.IsAtFloorBefore(_waiting.NextAccess);

    public override GcStepKind? NeededStep => HasRequests || _deferred is not null ? Ftl.StepNeededBefore(HeldUp) : null;

    public override GcStepKind? NextEarlyStep => Ftl.NextEarlyStep;

    private PageAccess HeldUp => HasRequests ? _waiting.NextAccess : _deferred!.Value;

    public override bool Enqueue(LaneRequest request)
    {
        PublishQueued(request);
        _arrivedNs?.Add(request.Ticket, Actor.NowNs);
        bool inGc = Activity != Activity.Host;
        _updatesWaiting += request is ReadPage ? 0 : 1;
        if (_sidePlan is null || request is not ReadPage read || _waiting.Changes(read))
        {
            _waiting.Add(request, inGc);
        }
        else if (Ftl.ReadsDirectly(read.Page))
        {
            PlanAside(read, _sidePlan);
        }
        else if (_limitsPassing && _readsHavePassed)
        {
            // Reads that need the map go ahead in the queue, where the die's limit cannot stop them.
            _waiting.Add(read, inGc);
        }
        else
        {
            _waiting.AddAhead(read, inGc);
        }

        return request is ReadPage && HasUrgentReads;
    }

    public override void Hear(LaneNews news) => Ftl.ResizeMapCache(((ResizeMapCache)news).Entries);

    public override void PlanNextRequest()
    {
        while (!IsBusy && HasRequests && NeededStep is null)
        {
            _deferred = _deferred is not null && _waiting.First is WritePage ? null : _deferred;
            PlanFirstAccess();
        }
    }

    public override void PlanRequestPastGc()
    {
        if (HasRequests && !IsAtFloor)
        {
            _deferred = _waiting.NextAccess;
            PlanFirstAccess();
        }
    }

    public override void PlanNeededStep() => Ftl.PlanStepBefore(HeldUp, _track.Plan);

    public override int PlanNeededSteps() => Ftl.PlanStepsBefore(HeldUp, _track.Plan);

    public override int PlanEarlySteps(GcStepKind kind, int most) => Ftl.PlanEarlySteps(kind, most, _track.Plan);

    public override void PlanEarlyStep(GcStepKind kind)
    {
        if (!Ftl.TryPlanEarlyStep(kind, _track.Plan))
        {
            throw new InvalidOperationException("The FTL did not plan the step that it had named.");
        }
    }

    public override void OnPlayed(Track track, in ServedRequest served)
    {
        if (served.Ticket is long ticket)
        {
            Actor.Send(
                ActorId.Buffer,
                new LaneRequestDone(Index, ticket, served.FoundNothing) { Data = served.DataRead, Report = Ftl.Report });
            PublishEnded(ticket, served);
        }
    }

    public override IEnumerable<string> Waits()
    {
        if (IsBusy || HasUrgentReads)
        {
            yield return $"lane {Index} waits for planes {string.Join(", ", _track.Planes)}";
        }

        if (HasRequests)
        {
            yield return $"lane {Index} has not started {_waiting.First}{(NeededStep is null ? "" : ", which needs GC")}";
        }
    }

    // In place: the record is large, and copying what has just been written stalls the processor.
    private void Describe(ref ServedRequest served, LaneRequest request, bool found)
    {
        served = default;
        (served.Ticket, served.Job, served.FoundNothing) = (request.Ticket, request, !found);
        if (request is ReadPage read)
        {
            served.BytesWanted = read.Bytes;
        }
        else if (request is WritePage { Data.IsEmpty: false } write)
        {
            served.DataToWrite = write.Data;
        }

        if (_arrivedNs is not null && _arrivedNs.Remove(request.Ticket, out long arrivedNs))
        {
            served.WaitingSinceNs = arrivedNs;
        }
    }

    private void PlanFirstAccess()
    {
        LaneRequest request = _waiting.First;
        bool found = TryPlan(_waiting.NextAccess);
        if (_waiting.Advance())
        {
            _updatesWaiting -= request is ReadPage ? 0 : 1;
            _readsHavePassed = request is ReadPage && _updatesWaiting > 0;
            Describe(ref _track.Served(urgent: false), request, found);
            _track.Serve();
        }
    }

    /// <summary>Returns false for a read of a page that holds no data.</summary>
    private bool TryPlan(PageAccess access)
    {
        switch (access.Kind)
        {
            case RequestKind.Read:
                return Ftl.PlanRead(access.Page, _track.Plan);
            case RequestKind.Write:
                Ftl.PlanWrite(access, _track.Plan);
                return true;
            case RequestKind.Trim:
                Ftl.PlanTrim(access.Page, _track.Plan);
                return true;
            default:
                throw new InvalidOperationException($"A lane cannot serve a {access.Kind}.");
        }
    }

    // The page is looked up at once, so that no later write can come between.
    private void PlanAside(ReadPage read, FlashPlan plan)
    {
        plan.Clear();
        if (Ftl.PlanRead(read.Page, plan))
        {
            FlashOperation only =
                plan.Operations is [var one] ? one : throw new InvalidOperationException("The read was not direct.");
            Describe(ref _track.AddUrgent(only, read.Tag.Priority), read, found: true);
        }
        else
        {
            ServedRequest served = default;
            Describe(ref served, read, found: false);
            OnPlayed(_track, served);
        }
    }
}
