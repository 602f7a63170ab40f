using System.Collections.Immutable;
using ActorSsd.Actors.Dies;
using ActorSsd.Actors.Runtime;
using ActorSsd.Firmware.Collections;
using ActorSsd.Firmware.Drives;
using ActorSsd.Firmware.Ftls;
using ActorSsd.Protocol.Events;
using ActorSsd.Protocol.Flash;
using ActorSsd.Protocol.Messages;
using ActorSsd.Protocol.Requests;
using ActorSsd.Protocol.Results;

namespace ActorSsd.Actors.Lanes;

/// <summary>
/// A die that works for the mapper, with a track for each plane. It does the mapper's jobs in order, and asks for a step of GC
/// when its mode says so. A needed step queues like a job: it goes behind those that wait when the last step ends.
/// Where the mode defers GC, programming copies waits for its leave too, and the host's word lines pass them.
/// </summary>
internal sealed class LineLane : Lane
{
    private readonly ClassQueue<(LaneRequest Job, long ArrivedNs)> _jobs = new();
    private readonly Queue<(ProgramWordLine Job, long ArrivedNs)> _heldCopies = new();
    private readonly bool _readsFirst;
    private readonly int _pagesPerBlock;
    private GcStanding _standing;
    private int _copyJobs, _jobsBeforeStep;
    private bool _asking, _folding, _owesProgram, _holdsCopies;
    private Activity _plannedFor;

    // The program or step under way, which ends with the last of its tracks.
    private (long Ticket, bool IsStep, int TracksLeft, PageData Read) _wide;

    public LineLane(Drive drive, LanePlace place, ActorPort actor, Tally tally)
        : base(drive.Layout.LaneAt(place), place, actor, tally)
    {
        int planes = drive.Layout.PlanesPerDie;
        Tracks =
        [
            .. Enumerable.Range(place.Position * planes, planes).Select(plane => new Track(this, [plane], new FlashPlan(tally))),
        ];
        _readsFirst = drive.Settings.Device.ReadsFirst;
        (_holdsCopies, _pagesPerBlock) = (drive.Schemes.ModeTraits.DefersGc, drive.Settings.Device.PagesPerBlock);
        _standing = new GcStanding(Index, FreeLines: 0, Next: null, Needed: false, CanFold: false);
    }

    public override ImmutableArray<Track> Tracks { get; }

    public override Batching Allows => Batching.None;

    public override bool IsBusy => _asking || Tracks.Any(static track => track.IsBusy);

    public override bool AwaitsPlan => _asking;

    public override bool HasRequests => _jobs.Count > _copyJobs;

    public override bool ActsOnNews => true;

    public override bool HasUrgentReads => Tracks.Any(static track => track.HasUrgentReads);

    public override int FreeBlocks => _standing.FreeLines;

    public override bool WantsToFold => _standing.CanFold;

    public override int WaitingReads =>
        _jobs.CountOf(static waiting => waiting.Job is ReadUnits) + Tracks.Sum(static track => track.UrgentReads);

    public override int WaitingWrites =>
        _jobs.CountOf(static waiting => waiting.Job is ProgramWordLine { Purpose: Purpose.Host });

    public override double? VictimCost => _standing.VictimValidShare;

    public override bool IsAtFloor => _standing.AtFloor;

    public override GcStepKind? NeededStep => _standing.Needed || _heldCopies.Count > 0 ? NextEarlyStep : null;

    public override GcStepKind? NextEarlyStep =>
        _heldCopies.Count > 0 ? GcStepKind.Copy : _standing.Next ?? (_copyJobs > 0 ? GcStepKind.Copy : null);

    public override Activity PlanActivity => _folding ? Activity.Folding : _plannedFor;

    public override bool IsInBackground => _plannedFor == Activity.BackgroundGc;

    public override bool Enqueue(LaneRequest request)
    {
        PublishQueued(request);
        if (_readsFirst && request is ReadUnits read)
        {
            Tracks[read.Plane].AddUrgent(FlashOperation.Read(read.Page), read.Tag.Priority) = ServiceOf(read, Actor.NowNs);
            return true;
        }

        if (_heldCopies.Count > 0 && _heldCopies.Any(held => FillSameBlock(held.Job, request)))
        {
            QueueHeldCopies();
        }

        QueueJob(request, Actor.NowNs);
        return false;
    }

    public override void Hear(LaneNews news)
    {
        switch (news)
        {
            case GcStanding standing:
                _jobsBeforeStep = _standing.Needed || _heldCopies.Count > 0 ? _jobsBeforeStep : _jobs.Count;
                _standing = standing;
                break;
            case CopiesToProgram copies:
                OnCopies(copies.Job);
                break;
            case StepGranted step when _asking:
                _asking = false;
                PlanStep(step);
                break;
            default:
                throw new InvalidOperationException($"It has no use for {news}.");
        }
    }

    public override void PlanNextRequest()
    {
        if (_jobsBeforeStep > 0 || (_heldCopies.Count == 0 && _standing is not { Needed: true, Next: not null }))
        {
            PlanRequestPastGc();
        }
    }

    // The mapper has given each job its space already, so none has to wait at the floor.
    public override void PlanRequestPastGc()
    {
        if (_jobs.Count > 0 && !IsBusy)
        {
            PlanFirstJobs();
        }
    }

    // No protocol has a reason to let them go any more, and the mapper waits for them.
    public override bool OnWindowClosed()
    {
        bool held = _heldCopies.Count > 0;
        _holdsCopies = false;
        QueueHeldCopies();
        return held;
    }

    public override void PlanNeededStep() => Collect();

    // Lanes that collect in step must take about as long for each, so this one goes on reading until it has programmed.
    public override int PlanNeededSteps()
    {
        _owesProgram = true;
        GoOnWithStep();
        return 1;
    }

    public override bool TryPlanRestOfStep()
    {
        _owesProgram &= _copyJobs + _heldCopies.Count > 0 || _standing.Next == GcStepKind.Copy;
        if (!_owesProgram)
        {
            return false;
        }

        GoOnWithStep();
        return true;
    }

    public override void PlanEarlyStep(GcStepKind kind) => Collect();

    // It has one victim at a time, so waiting for a step of its own kind would halt it for a whole cycle before each erase.
    public override int PlanEarlySteps(GcStepKind kind, int most) => NextEarlyStep is null ? 0 : PlanNeededSteps();

    public override void OnPlayed(Track track, in ServedRequest served)
    {
        long ticket = served.Ticket!.Value;
        PageData read = served.DataRead;
        if (ticket == _wide.Ticket)
        {
            read = _wide.Read = _wide.Read.OverwrittenBy(read);
            if (--_wide.TracksLeft > 0)
            {
                return;
            }

            _jobsBeforeStep = _wide.IsStep ? _jobs.Count : _jobsBeforeStep;
        }

        Actor.Send(ActorId.Mapper, new JobDone(Index, ticket, read));
        if (ticket != _wide.Ticket || _plannedFor == Activity.Host)
        {
            PublishEnded(ticket, served);
        }
    }

    public override IEnumerable<string> Waits()
    {
        if (IsBusy || HasUrgentReads)
        {
            yield return $"lane {Index} waits for {(_asking ? "the mapper" : "its planes")}";
        }

        if (_jobs.Count > 0)
        {
            yield return $"lane {Index} has not started {_jobs.Peek().Job}";
        }
    }

    private static ServedRequest ServiceOf(ReadUnits read, long arrivedNs) =>
        new() { Ticket = read.Ticket, Job = read, BytesWanted = read.Bytes, Slc = read.Slc, WaitingSinceNs = arrivedNs };

    // A block fills in order, so only reads pass other jobs. A word line ranks as the most urgent of its units.
    private void QueueJob(LaneRequest job, long arrivedNs)
    {
        Priority? priority = job is ProgramWordLine { Owners.IsEmpty: false } program
            ? program.Owners.Min(static units => units.Tag.Priority)
            : job.Tag.Priority;
        int place = _jobs.Enqueue((job, arrivedNs), priority, settled: job is ReadUnits ? 0 : _jobs.Count);
        _jobsBeforeStep += place < _jobsBeforeStep ? 1 : 0;
    }

    // Programming copies is a step too: a die that its mode holds for GC must do them, and the jobs that lie before them.
    private void Collect()
    {
        if (_copyJobs > 0 && (_jobsBeforeStep > 0 || _standing.Next is null))
        {
            PlanFirstJobs();
        }
        else if (_heldCopies.TryDequeue(out (ProgramWordLine Job, long ArrivedNs) held))
        {
            _copyJobs++;
            PlanProgram(held.Job, held.ArrivedNs);
            _wide.IsStep = true;
        }
        else
        {
            Ask();
        }
    }

    private void OnCopies(ProgramWordLine job)
    {
        _jobsBeforeStep = _holdsCopies && NeededStep is null ? _jobs.Count : _jobsBeforeStep;
        _heldCopies.Enqueue((job, Actor.NowNs));
        if (!_holdsCopies || _jobs.CountOf(waiting => FillSameBlock(job, waiting.Job)) > 0)
        {
            QueueHeldCopies();
        }
    }

    // A block fills in order, so copies that lie among the host's word lines cannot wait for the mode.
    private bool FillSameBlock(ProgramWordLine one, LaneRequest other) =>
        other is ProgramWordLine program && program.FirstPage / _pagesPerBlock == one.FirstPage / _pagesPerBlock;

    private void QueueHeldCopies()
    {
        while (_heldCopies.TryDequeue(out (ProgramWordLine Job, long ArrivedNs) held))
        {
            QueueJob(held.Job, held.ArrivedNs);
            _copyJobs++;
        }
    }

    private void GoOnWithStep()
    {
        _jobsBeforeStep = _jobs.Count;
        Collect();
    }

    private void Ask()
    {
        // A follower of a cycle plans its first step before it begins its GC.
        (_asking, _plannedFor) = (true, Activity == Activity.Host ? Activity.EarlyGc : Activity);
        Actor.Send(ActorId.Mapper, new AskForStep(Index, _plannedFor));
    }

    private void PlanFirstJobs()
    {
        (_plannedFor, _folding) = (Activity.Host, false);
        if (_jobs.Peek().Job is ProgramWordLine program)
        {
            PlanProgram(program, arrivedNs: TakeJob());
            return;
        }

        while (_jobs.Count > 0 && _jobs.Peek().Job is ReadUnits read && !Tracks[read.Plane].IsBusy)
        {
            Tracks[read.Plane].Plan.Add(FlashOperation.Read(read.Page));
            Tracks[read.Plane].Serve(ServiceOf(read, arrivedNs: TakeJob()));
        }
    }

    /// <summary>Returns when it came.</summary>
    private long TakeJob()
    {
        _jobsBeforeStep = Math.Max(0, _jobsBeforeStep - 1);
        return _jobs.Dequeue().ArrivedNs;
    }

    private void PlanProgram(ProgramWordLine job, long arrivedNs)
    {
        if (job.ReportsStart)
        {
            Actor.Send(ActorId.Mapper, new JobStarted(Index, job.Ticket));
        }

        _copyJobs -= job.Purpose == Purpose.Host ? 0 : 1;
        _owesProgram &= job.Purpose == Purpose.Host;
        (_plannedFor, _folding, _wide) = (job.Activity, job.Purpose == Purpose.Fold, (job.Ticket, false, Tracks.Length, default));
        for (int plane = 0; plane < Tracks.Length; plane++)
        {
            for (int level = 0; level < job.PagesPerPlane; level++)
            {
                Purpose purpose = job.IsParity ? Purpose.Parity
                    : (level * Tracks.Length) + plane < job.PagesWithData ? job.Purpose
                    : Purpose.Padding;
                Tracks[plane].Plan.Add(FlashOperation.Program(job.FirstPage + level, purpose));
            }

            Tracks[plane].Serve(new ServedRequest
            {
                Ticket = job.Ticket,
                Job = job,
                OneShot = true,
                Slc = job.Slc,
                PagesToWrite = PagesOf(job, plane),
                WaitingSinceNs = arrivedNs,
            });
        }
    }

    private ImmutableArray<PageData> PagesOf(ProgramWordLine job, int plane) =>
        job.Pages.IsDefault ? default : [.. job.Pages.Where((_, page) => page % Tracks.Length == plane)];

    private void PlanStep(StepGranted step)
    {
        (_wide, _jobsBeforeStep) = ((step.Ticket, true, 0, default), _jobs.Count);
        _owesProgram &= step.Operations is [(_, { Kind: OperationKind.Read }), ..];
        foreach ((int plane, FlashOperation operation) in step.Operations)
        {
            Tracks[plane].Plan.Add(operation);
            _folding = operation.Purpose == Purpose.Fold;
        }

        foreach (Track track in Tracks.Where(static track => track.IsBusy))
        {
            _wide.TracksLeft++;
            track.Serve(new ServedRequest { Ticket = step.Ticket, Job = step, Slc = step.Slc, WaitingSinceNs = Actor.NowNs });
        }
    }
}
