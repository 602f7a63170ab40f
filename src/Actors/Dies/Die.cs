using System.Collections.Immutable;
using System.Numerics;
using ActorSsd.Actors.Runtime;
using ActorSsd.Firmware;
using ActorSsd.Protocol.Events;
using ActorSsd.Protocol.Flash;
using ActorSsd.Protocol.Messages;
using ActorSsd.Protocol.Settings;
using ActorSsd.Protocol.Work;

namespace ActorSsd.Actors.Dies;

internal enum DieState
{
    Free,
    WaitsToStart,
    Working,
    WaitsToUnload,
    Unloading,
    Suspending,
}

/// <summary>
/// Plays its tracks, one <see cref="Turn"/> after another: it gets the bus, commands the planes, and gets the bus again for what
/// they have read. It knows nothing of where the plans come from.
/// </summary>
internal sealed class Die
{
    private readonly ActorPort _actor;
    private readonly int _channel;
    private readonly TurnChooser _chooser;
    private readonly DieBus _bus;
    private readonly ReadPriority _priority;
    private readonly CacheRegister? _cache;
    private readonly bool _inRuns;
    private readonly bool _notesEveryRead;
    private readonly ReadIsWaiting _readIsWaiting;
    private readonly int[] _planesAtWork;
    private TransferOut? _lastTransfer;
    private Turn _turn;
    private long _arrayStartsNs;
    private long _headStartNs;

    public Die(
        SimulationSettings settings, DriveLayout layout, int index, ImmutableArray<Track> tracks, Bus? bus, ActorPort actor)
    {
        (Index, Tracks, _actor, _channel) = (index, tracks, actor, actor.Id.Place.Channel);
        _chooser = new TurnChooser(tracks, settings.Device);
        _bus = new DieBus(settings.Device, layout, bus, tracks);
        _priority = new ReadPriority(settings.Device, _chooser, tracks);
        CacheRegister cache = new(settings.Device, bus, tracks);
        _cache = cache.IsUsed ? cache : null;
        IDiePart[] parts =
            [_chooser, _bus, _priority, cache, new RetryingPlanes(settings.Device), .. tracks.Select(track => track.Source)];
        Batching = parts.Aggregate(settings.WithoutBatching ? Batching.None : Batching.All, (all, part) => all & part.Allows);
        _inRuns = Batching.HasFlag(Batching.Operations);
        (_notesEveryRead, _readIsWaiting) = (settings.WithoutBatching, new ReadIsWaiting(index));
        _planesAtWork = new int[tracks.Length];
    }

    /// <summary>Its position in the channel.</summary>
    public int Index { get; }

    public ImmutableArray<Track> Tracks { get; }

    public Batching Batching { get; }

    public DieState State { get; private set; }

    /// <summary>The one under way, unless the die is free.</summary>
    public Turn Turn => _turn;

    /// <summary>Whether it has plans to play. Urgent reads do not count: they are no concern of the coordination mode.</summary>
    public bool IsBusy { get; private set; }

    private Track FirstPlayer => Tracks[BitOperations.TrailingZeroCount(_turn.Players)];

    private OperationKind KindOfTurn => FirstPlayer.Unplayed(_turn.Urgent)[0].Kind;

    /// <summary>Whether a plane of one of these tracks has a command.</summary>
    public bool IsAtWork(int players)
    {
        while (players != 0 && _planesAtWork[BitOperations.TrailingZeroCount(players)] == 0)
        {
            players &= players - 1;
        }

        return players != 0;
    }

    /// <summary>Takes the plans that its tracks have been given.</summary>
    public void Play()
    {
        IsBusy = false;
        foreach (Track track in Tracks)
        {
            IsBusy |= track.IsBusy;
        }

        TakeNextTurn();
    }

    /// <summary>
    /// A track has an urgent read. The die acts when the instant's other reads have come and its operations have ended.
    /// </summary>
    public void OnUrgentRead()
    {
        // A die at work that has nothing to suspend finds the read when its turn ends.
        if (State == DieState.Free || _notesEveryRead || (_priority.Suspends && IsBusy))
        {
            _actor.Send(_actor.Id, _readIsWaiting, Math.Max(0, _arrayStartsNs - _actor.NowNs));
        }
    }

    public void OnReadIsWaiting()
    {
        if (State == DieState.Free)
        {
            TakeNextTurn();
        }
        else if (State == DieState.Working && _actor.NowNs >= _arrayStartsNs && !_turn.Urgent
            && _priority.MaySuspend(KindOfTurn) && !_chooser.OfUrgentReads().IsEmpty)
        {
            Suspend();
        }
    }

    public void OnBusGranted()
    {
        bool unloads = State == DieState.WaitsToUnload;
        _bus.Charge(_turn, unloads, _actor.NowNs);
        if (_actor.Events.Wants(EventKinds.Work) && _bus.Holds(unloads))
        {
            _actor.Events.Publish(new BusTaken(_actor.NowNs, _actor.Path, _channel, Index));
        }

        if (unloads)
        {
            State = DieState.Unloading;
            SendToPlayers(static (die, track) => die.TransferFor(track));
            return;
        }

        _arrayStartsNs = _actor.NowNs + _bus.BeforeNs;
        _cache?.OnArrayStarts(KindOfTurn, _arrayStartsNs);
        StartWork(static (die, track) => die.CommandFor(track));
    }

    /// <summary>Returns true if that has finished all the plans.</summary>
    public bool OnCommandDone(CommandDone done)
    {
        int position = Tracks.Length == 1 ? 0 : (done.Plane - Tracks[0].Planes[0]) / Tracks[0].Planes.Length;
        if (--_planesAtWork[position] < 0)
        {
            throw new InvalidOperationException($"Plane {done.Plane} had no command.");
        }

        if (_planesAtWork[position] > 0)
        {
            return false;
        }

        Note(done, position);
        if (Tracks.Length > 1 && _planesAtWork.AsSpan().ContainsAnyExcept(0))
        {
            return false;
        }

        if (State == DieState.Working && _bus.AfterNs > 0)
        {
            _cache?.OnPageRead(_actor.NowNs);
            AskForBus(DieState.WaitsToUnload);
            return false;
        }

        _cache?.OnTurnEnded(_actor.NowNs);
        if (!_turn.Urgent && _priority.Suspended.IsEmpty)
        {
            _priority.OnOperationEnded();
        }

        EndTurn(State == DieState.Suspending ? _turn.Players & ~_priority.Suspended.Players : _turn.Players);
        State = DieState.Free;
        bool wasBusy = IsBusy;
        Play();
        return wasBusy && !IsBusy;
    }

    // The planes of one track all give the same answer.
    private void Note(CommandDone done, int position)
    {
        ref ServedRequest served = ref Tracks[position].Served(_turn.Urgent);
        served.FlashNs += done.Took.ArrayNs;
        served.RetryNs += done.Took.RetryNs;
        served.BusNs += done.Took.BusNs;
        if (!done.Data.IsEmpty)
        {
            served.DataRead = served.DataRead.OverwrittenBy(done.Data);
        }

        if (done.Suspended)
        {
            _priority.OnSuspended(_turn, position);
        }
    }

    private void TakeNextTurn()
    {
        if (State != DieState.Free)
        {
            return;
        }

        _bus.Clear();
        _turn = _priority.NextReads(plansWait: IsBusy);
        if (_turn.IsEmpty && !_priority.Suspended.IsEmpty)
        {
            _turn = _priority.TakeSuspended();
            PublishTurn(resumes: true);
            _cache?.OnArrayStarts(KindOfTurn, _actor.NowNs);
            StartWork(static (_, _) => new Resume());
            return;
        }

        _turn = _turn.IsEmpty ? _chooser.OfPlans(_inRuns) : _turn;
        if (_turn.IsEmpty)
        {
            return;
        }

        if (!_turn.Urgent)
        {
            _priority.OnOperationChosen();
        }

        if (!_inRuns)
        {
            _bus.Measure(_turn);
        }

        if (_cache is not null)
        {
            _headStartNs = _cache.TakeHeadStartNs(_turn, KindOfTurn, _bus.DataNs(_turn), _actor.NowNs);
            _bus.Deduct(KindOfTurn == OperationKind.Program ? _headStartNs : 0);
        }

        PublishTurn(resumes: false);
        AskForBus(DieState.WaitsToStart);
    }

    private void PublishTurn(bool resumes)
    {
        if (_actor.Events.Wants(EventKinds.Work))
        {
            ImmutableArray<TrackWork> work = resumes ? [] : TurnWork.Of(_turn, Tracks, _bus);
            _actor.Events.Publish(new TurnChosen(_actor.NowNs, _actor.Path, _channel, Index, work, _turn.Urgent));
        }
    }

    private void AskForBus(DieState waiting)
    {
        State = waiting;
        _bus.Ask(this, _turn, unloads: waiting == DieState.WaitsToUnload, _actor.NowNs);
    }

    private void StartWork(Func<Die, Track, Message> messageFor)
    {
        State = DieState.Working;
        SendToPlayers(messageFor);
        if (_priority.Suspends && !_turn.Urgent && Tracks.Any(track => track.HasUrgentReads))
        {
            OnUrgentRead();
        }
    }

    // A plane with a faster page may have finished already.
    private void Suspend()
    {
        State = DieState.Suspending;
        int atWork = _planesAtWork.Select((planes, position) => planes > 0 ? 1 << position : 0).Sum();
        EndTurn(_turn.Players & ~atWork);
        _turn = _turn with { Players = atWork };
        SendToPlayers(static (_, _) => new Suspend());
    }

    private void EndTurn(int players)
    {
        for (; players != 0; players &= players - 1)
        {
            Tracks[BitOperations.TrailingZeroCount(players)].OnPlayed(_turn.Urgent, _turn.Length);
        }
    }

    private PlaneCommand CommandFor(Track track)
    {
        ref ServedRequest served = ref track.Served(_turn.Urgent);
        return new PlaneCommand([.. track.Unplayed(_turn.Urgent)[.._turn.Length]], track.ActivityOf(_turn.Urgent))
        {
            Data = served.DataToWrite,
            Pages = served.PagesToWrite,
            Slc = served.Slc,
            Bus = _inRuns ? _bus.TimesOf(served) : default,
            LeadNs = _bus.BeforeNs,
            HeadStartNs = _headStartNs,
            FirstPlane = FirstPlayer.Planes[0],
        };
    }

    // Most transfers are like the one before.
    private TransferOut TransferFor(Track track)
    {
        (long durationNs, Activity activity, int first) = (_bus.AfterNs, track.ActivityOf(_turn.Urgent), FirstPlayer.Planes[0]);
        return _lastTransfer is { } last && (last.DurationNs, last.Activity, last.FirstPlane) == (durationNs, activity, first)
            ? last
            : _lastTransfer = new TransferOut(durationNs, activity, first);
    }

    private void SendToPlayers(Func<Die, Track, Message> messageFor)
    {
        for (int players = _turn.Players; players != 0; players &= players - 1)
        {
            int position = BitOperations.TrailingZeroCount(players);
            Track track = Tracks[position];
            Message message = messageFor(this, track);
            _planesAtWork[position] = track.Planes.Length;
            foreach (int plane in track.Planes)
            {
                _actor.Send(ActorId.Plane(_channel, plane), message);
            }
        }
    }
}
