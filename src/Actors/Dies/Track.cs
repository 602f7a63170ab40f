using System.Collections.Immutable;
using ActorSsd.Firmware.Collections;
using ActorSsd.Firmware.Ftls;
using ActorSsd.Protocol.Events;
using ActorSsd.Protocol.Flash;
using ActorSsd.Protocol.Requests;

namespace ActorSsd.Actors.Dies;

/// <summary>Whatever gives a die its plans. It decides where data goes; the die only plays them.</summary>
internal interface IPlanSource : IDiePart
{
    /// <summary>What its present plans are for.</summary>
    Activity PlanActivity { get; }

    /// <summary>A plan or an urgent read has been played to its end.</summary>
    void OnPlayed(Track track, in ServedRequest served);
}

/// <summary>
/// What one plane of a die has to do, or several that share one address: a plan, played in order, and urgent reads that go
/// between its operations.
/// </summary>
internal sealed class Track(IPlanSource source, ImmutableArray<int> planes, FlashPlan plan)
{
    private readonly List<UrgentRead> _urgent = [];
    private ServedRequest _served;
    private UrgentRead? _reading;
    private ClassRanks? _ranks;
    private int _played;

    // The oldest so many urgent reads make up the batch that is being served.
    private int _inBatch;

    public IPlanSource Source => source;

    /// <summary>Numbered within the channel.</summary>
    public ImmutableArray<int> Planes => planes;

    /// <summary>The source appends to it, while the track is not busy.</summary>
    public FlashPlan Plan => plan;

    public bool IsBusy => !plan.Operations.IsEmpty;

    /// <summary>The operations of the plan that its next command must have.</summary>
    public int NextCommandLength => _served.OneShot ? plan.Operations.Length : 1;

    public bool HasUrgentReads => _urgent.Count > 0;

    public int UrgentReads => _urgent.Count;

    /// <summary>Says which request the plan serves. An empty plan has served it already.</summary>
    public void Serve(in ServedRequest request)
    {
        _served = request;
        EndPlanIfPlayed();
    }

    /// <summary>The same for one that has been written into <see cref="Served"/>, which saves copying it.</summary>
    public void Serve() => EndPlanIfPlayed();

    /// <summary>
    /// The map runs ahead of the flash, so the read waits for the plan's last program of its page. Returns the request that it
    /// serves, for the caller to fill in.
    /// </summary>
    public ref ServedRequest AddUrgent(FlashOperation read, Priority? priority)
    {
        int after = plan.Operations.Length;
        while (after > _played
            && plan.Operations[after - 1] with { Purpose = Purpose.Host } != FlashOperation.Program(read.Address))
        {
            after--;
        }

        long rank = priority is { } own ? (_ranks ??= new ClassRanks()).Next(own) : 0;
        int place = _urgent.Count;
        while (rank != 0 && place > _inBatch && _urgent[place - 1].Rank > rank)
        {
            place--;
        }

        UrgentRead urgent = new(read, rank) { AfterOperations = after };
        _urgent.Insert(place, urgent);
        return ref urgent.Served;
    }

    /// <summary>Picks the first urgent read whose page is in place, if there is one.</summary>
    public bool ChooseUrgentRead(bool ofBatch)
    {
        _reading = null;
        for (int index = 0; _reading is null && index < (ofBatch ? _inBatch : _urgent.Count); index++)
        {
            _reading = _urgent[index].AfterOperations <= _played ? _urgent[index] : null;
        }

        return _reading is not null;
    }

    /// <summary>Makes a batch of the urgent reads that wait now, or of none.</summary>
    public void SetBatch(bool open) => _inBatch = open ? _urgent.Count : 0;

    /// <summary>Since when its next operation could have begun. One that follows a read of the map needed that first.</summary>
    public long? ReadySinceNs(bool urgent) =>
        !urgent && _played > 0 && plan.Operations[_played - 1] is { Kind: OperationKind.Read, Purpose: Purpose.Translation }
            ? null
            : Served(urgent).WaitingSinceNs;

    /// <summary>What is left of the plan, or the chosen urgent read.</summary>
    public ReadOnlySpan<FlashOperation> Unplayed(bool urgent) =>
        !urgent ? plan.Operations[_played..] : _reading is null ? [] : new(in _reading.Operation);

    /// <summary>The request that <see cref="Unplayed"/> serves.</summary>
    public ref ServedRequest Served(bool urgent) => ref urgent ? ref _reading!.Served : ref _served;

    public Activity ActivityOf(bool urgent) => urgent ? Activity.Host : source.PlanActivity;

    public void OnPlayed(bool urgent, int operations)
    {
        if (urgent)
        {
            int index = _urgent[0] == _reading ? 0 : _urgent.IndexOf(_reading!);
            _urgent.RemoveAt(index);
            _ranks?.OnServed(_reading!.Rank);
            _inBatch -= index < _inBatch ? 1 : 0;
            source.OnPlayed(this, _reading!.Served);
        }
        else
        {
            _played += operations;
            EndPlanIfPlayed();
        }
    }

    private void EndPlanIfPlayed()
    {
        if (_played < plan.Operations.Length)
        {
            return;
        }

        plan.Clear();
        _played = 0;
        foreach (UrgentRead read in _urgent)
        {
            read.AfterOperations = 0;
        }

        source.OnPlayed(this, _served);
        _served = default;
    }

    private sealed class UrgentRead(FlashOperation operation, long rank)
    {
        public readonly FlashOperation Operation = operation;
        public readonly long Rank = rank;
        public ServedRequest Served;
        public int AfterOperations;
    }
}
