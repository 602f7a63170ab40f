using System.Collections.Immutable;
using ActorSsd.Firmware.Flash;
using ActorSsd.Protocol.Events;
using ActorSsd.Protocol.Flash;
using ActorSsd.Protocol.Results;

namespace ActorSsd.Actors.Planes;

/// <summary>The part of a plane's present work that lies ahead.</summary>
internal sealed record WorkToCome(Activity Activity, long TimeNs, long BusNs, List<CountedOperation> Operations);

internal readonly record struct CountedOperation(FlashOperation Operation, long ArrayNs, int Retries);

/// <summary>
/// Counts a plane's operations and time as they begin. A reading takes off what is still to come, so it holds the operations that
/// the array has ended and the time that has passed, and batching changes no figure.
/// </summary>
internal sealed class PlaneMeter(int blocks)
{
    private readonly Tally _begun = new();
    private EraseCounts _wear = new(blocks);

    public void NoteFreePages(long pages) => _begun[Counter.FreePagesAtStart] = pages;

    public void CountTime(Activity activity, long timeNs) => _begun[TimeCounterOf(activity)] += timeNs;

    public void CountBus(long timeNs) => _begun[Counter.BusTimeNs] += timeNs;

    public void CountSuspension() => _begun[Counter.Suspensions]++;

    /// <summary>So many operations of this kind and purpose, and their time together.</summary>
    public void Count(FlashOperation operation, long arrayNs, int retries, int times = 1) =>
        Count(_begun, operation, arrayNs, retries, times);

    public void Wear(FlashOperation operation)
    {
        if (operation.Kind == OperationKind.Erase)
        {
            _wear.Add(operation.Address, 1);
        }
    }

    public Counters Read(WorkToCome work)
    {
        Tally toCome = new();
        (toCome[TimeCounterOf(work.Activity)], toCome[Counter.BusTimeNs]) = (work.TimeNs, work.BusNs);
        foreach (CountedOperation counted in work.Operations)
        {
            Count(toCome, counted.Operation, counted.ArrayNs, counted.Retries, times: 1);
        }

        return _begun.Read() - toCome.Read();
    }

    /// <summary>How many blocks were erased never, once, twice and so on, since the last such call.</summary>
    public ImmutableArray<long> TakeWear(WorkToCome work)
    {
        EraseCounts past = _wear;
        _wear = new EraseCounts(blocks);
        foreach ((FlashOperation erase, _, _) in work.Operations.Where(each => each.Operation.Kind == OperationKind.Erase))
        {
            past.Add(erase.Address, -1);
            _wear.Add(erase.Address, 1);
        }

        return past.BlocksByErases;
    }

    private static Counter TimeCounterOf(Activity activity) => activity switch
    {
        Activity.Host => Counter.HostTimeNs,
        Activity.MandatoryGc or Activity.EarlyGc or Activity.BackgroundGc or Activity.Folding => Counter.GcTimeNs,
    };

    private static Counter ProgramCounterOf(Purpose purpose) => purpose switch
    {
        Purpose.Gc => Counter.GcCopies,
        Purpose.Wear => Counter.WearMoves,
        Purpose.Fold => Counter.FoldPrograms,
        Purpose.Parity => Counter.ParityPrograms,
        Purpose.Padding => Counter.PaddingPrograms,
        Purpose.Translation => Counter.TranslationPrograms,
        Purpose.Host or Purpose.Modify => Counter.HostPrograms,
    };

    private static void Count(Tally tally, FlashOperation operation, long arrayNs, int retries, int times)
    {
        (Counter count, Counter time) = operation.Kind switch
        {
            OperationKind.Read => (Counter.FlashReads, Counter.ReadTimeNs),
            OperationKind.Erase => (Counter.Erases, Counter.EraseTimeNs),
            OperationKind.Program => (ProgramCounterOf(operation.Purpose), Counter.ProgramTimeNs),
        };
        tally[count] += times;
        tally[time] += arrayNs;
        tally[Counter.ReadRetries] += retries;
        if (operation is { Kind: OperationKind.Erase, Purpose: Purpose.Gc })
        {
            tally[Counter.GcErases] += times;
        }
    }
}
