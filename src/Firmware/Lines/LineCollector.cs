using System.Collections.Immutable;
using ActorSsd.Protocol.Events;
using ActorSsd.Protocol.Flash;
using ActorSsd.Protocol.Messages;
using ActorSsd.Protocol.Results;

namespace ActorSsd.Firmware.Lines;

/// <summary>
/// Empties one line of a group at a time, and only when asked. Each die that asks is granted its next word line that holds valid
/// units, and at last the erase of its own blocks. The line is free when every die has erased.
/// </summary>
internal sealed class LineCollector(
    int group, LineShape shape, LinePool pool, LineSpace space, GroupFlash flash, GroupWriter writer, LineTables tables)
{
    private readonly int[] _rowsTaken = new int[shape.Dies];
    private readonly bool[] _erasing = new bool[shape.Dies];
    private readonly bool _borrows = shape.DynamicCacheLines > 0;
    private int? _victim;
    private Purpose _purpose;
    private int _diesErased;
    private int? _cold;

    public bool IsNeeded => space.RunsShort || writer.HostWaitsForSpace;

    /// <summary>Idle time also erases the lines that hold nothing, or a dynamic cache would soon have none to borrow.</summary>
    public bool CanFold => pool.OldestOfCache is not null || pool.EmptiedCacheLines > 0 || (_borrows && pool.Emptied is not null)
        || (_victim is { } line && (pool.IsSlc(line) || (_borrows && !pool.HoldsData(line))));

    /// <summary>Of the present victim, or of the line that would be next.</summary>
    public double? VictimValidShare =>
        (_victim ?? pool.Emptied ?? (pool.HasCandidate ? pool.Best : null)) is int line ? pool.ValidShareOf(line) : null;

    private bool MayFold => pool.OldestOfCache is not null && space.HasRoomToFold;

    public GcStepKind? NextStepOf(int die)
    {
        if (_victim is not { } line)
        {
            return pool.Emptied is { } emptied ? EraseOnceRead(emptied, die)
                : (pool.HasCandidate || MayFold) && writer.TakesCopies ? GcStepKind.Copy
                : null;
        }

        return _erasing[die] ? null
            : _rowsTaken[die] == shape.WordLinesPerBlock || !pool.HoldsData(line) ? EraseOnceRead(line, die)
            : writer.TakesCopies ? GcStepKind.Copy
            : null;
    }

    public StepGranted Grant(int die, Activity activity)
    {
        if (NextStepOf(die) is null || (activity == Activity.MandatoryGc && !IsNeeded))
        {
            return Nothing(die);
        }

        int line = _victim ??= Condemn(idle: activity == Activity.BackgroundGc);
        while (_rowsTaken[die] < shape.WordLinesPerBlock)
        {
            if (shape.WordLineAt(line, _rowsTaken[die]++, die) is not { } place)
            {
                continue;
            }

            if (ValidUnitsOf(place) is { Count: > 0 } units)
            {
                return GrantCopy(place, units, activity);
            }

            NoteProgress(copiedUnits: 0);
        }

        return EraseOnceRead(line, die) is null ? Nothing(die) : GrantErase(line, die);
    }

    // With parity, a die's blocks protect the valid data of the others too.
    private GcStepKind? EraseOnceRead(int line, int die) =>
        flash.IsBeingRead(line, die) || (shape.HasParity && pool.HoldsData(line)) ? null : GcStepKind.Erase;

    private StepGranted Nothing(int die) => new(flash.LaneOf(die), Ticket: 0, [], Slc: false);

    private int Condemn(bool idle)
    {
        bool folds = MayFold && (idle || space.CacheHasBorrowed || space.WaitsForFolds || !pool.HasCandidate);

        // Cold data gains no room, so it moves only directly after a victim that did.
        (int line, _purpose) = _cold is { } cold && pool.HoldsData(cold) ? (cold, Purpose.Wear)
            : pool.Emptied is { } emptied ? (emptied, pool.IsSlc(emptied) ? Purpose.Fold : Purpose.Gc)
            : folds ? (pool.OldestOfCache!.Value, Purpose.Fold)
            : (pool.Best, Purpose.Gc);
        pool.Condemn(line);
        space.Progress = 0;
        return line;
    }

    private List<(int Slot, long Unit)> ValidUnitsOf(WordLine place)
    {
        List<(int, long)> valid = [];
        long first = shape.AddressOf(place);
        int slots = pool.HoldsData(place.Line) ? shape.UnitsOfWordLine(pool.IsSlc(place.Line)) : 0;
        for (int slot = 0; slot < slots; slot++)
        {
            if (tables.Map.ValidUnitAt(place.Line, new UnitPlace(group, first + slot)) is long unit and not UnitMap.None)
            {
                valid.Add((slot, unit));
            }
        }

        return valid;
    }

    private StepGranted GrantCopy(WordLine place, List<(int Slot, long Unit)> units, Activity activity)
    {
        ImmutableArray<(int, FlashOperation)>.Builder reads = ImmutableArray.CreateBuilder<(int, FlashOperation)>();
        int next = 0;
        foreach ((int slot, _) in units)
        {
            int end = shape.PageOfSlot(slot) + shape.PagesToHold(shape.UnitBytes);
            for (next = Math.Max(next, shape.PageOfSlot(slot)); next < end; next++)
            {
                (int plane, int page) = shape.Locate(place, next);
                reads.Add((plane, FlashOperation.Read(page, _purpose)));
            }
        }

        long ticket = flash.Open(shape.DieOf(place), DieWork.Copy, data => OnRead(place, units, data, activity));
        return new StepGranted(flash.LaneOf(shape.DieOf(place)), ticket, reads.ToImmutable(), pool.IsSlc(place.Line))
        {
            Owners = tables.Owners.Count(units, static valid => valid.Unit),
        };
    }

    // The host may have overwritten a unit while it was being read.
    private void OnRead(WordLine place, List<(int Slot, long Unit)> units, PageData data, Activity activity)
    {
        (long first, int copied) = (shape.AddressOf(place), 0);
        foreach ((int slot, long unit) in units)
        {
            if (tables.Map.TryTake(unit, place.Line, new UnitPlace(group, first + slot)))
            {
                writer.Copy(unit, place.Line, flash.DataOf(unit, data), _purpose, activity);
                copied++;
            }
        }

        NoteProgress(copied);
    }

    private void NoteProgress(int copiedUnits)
    {
        space.Progress++;
        if (_purpose == Purpose.Gc)
        {
            tables.Outbox.Tally[Counter.GcPlaces] += shape.WordLineUnits;
            tables.Outbox.Tally[Counter.GcValidUnits] += copiedUnits;
        }
    }

    private StepGranted GrantErase(int line, int die)
    {
        _erasing[die] = true;
        FlashOperation erase = FlashOperation.Erase(line) with { Purpose = _purpose };
        return new StepGranted(
            flash.LaneOf(die),
            flash.Open(die, DieWork.Erase, _ => OnErased(line)),
            [.. Enumerable.Range(0, shape.Planes).Select(plane => (plane, erase))],
            pool.IsSlc(line));
    }

    private void OnErased(int line)
    {
        if (++_diesErased < shape.Dies)
        {
            return;
        }

        tables.Map.OnErased(group, line);
        pool.OnErased(line);
        (_victim, _diesErased, space.Progress) = (null, 0, 0);
        _cold = _purpose == Purpose.Gc ? pool.FindCold() : null;
        Array.Clear(_rowsTaken);
        Array.Clear(_erasing);
    }
}
