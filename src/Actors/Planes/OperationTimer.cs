using ActorSsd.Firmware.Flash;
using ActorSsd.Protocol.Flash;
using ActorSsd.Protocol.Messages;
using ActorSsd.Protocol.Settings;

namespace ActorSsd.Actors.Planes;

/// <summary>The one place that says how long an operation takes. All others are told.</summary>
internal sealed class OperationTimer(FlashTiming timing, int pagesPerBlock, ReadRetries? retries)
{
    private const int ShortRun = 8;

    private static readonly int Kinds = Enum.GetValues<OperationKind>().Length, Purposes = Enum.GetValues<Purpose>().Length;

    private readonly bool _addressMatters = timing.VariesByPage || retries is not null;

    /// <summary>From the command on. The first operation has the command's lead, and its head start.</summary>
    public OperationTime TimeOf(PlaneCommand command, int index)
    {
        OperationTime time = TimeOf(command.Operations[index], command, RetriesOf(command.Operations[index], command));
        return index == 0 ? AfterHeadStart(time, command) + new OperationTime(command.LeadNs, 0, 0) : time;
    }

    /// <summary>What the meter counts for an operation: all its work, with what was done before the command.</summary>
    public CountedOperation Counted(PlaneCommand command, int index)
    {
        FlashOperation operation = command.Operations[index];
        int again = RetriesOf(operation, command);
        return new CountedOperation(operation, TimeOf(operation, command, again).ArrayNs, again);
    }

    public long TimeToSuspend(OperationKind kind) =>
        kind == OperationKind.Erase ? timing.EraseSuspendNs : timing.ProgramSuspendNs;

    /// <summary>Has the meter count the operations, and returns their time without the lead.</summary>
    public OperationTime Begin(PlaneCommand command, PlaneMeter meter)
    {
        if (command.Operations.Length > ShortRun && !_addressMatters && command.HeadStartNs == 0)
        {
            return BeginByClass(command, meter);
        }

        OperationTime total = default;
        for (int index = 0; index < command.Operations.Length; index++)
        {
            FlashOperation operation = command.Operations[index];
            int again = RetriesOf(operation, command);
            OperationTime time = TimeOf(operation, command, again);
            meter.Count(operation, time.ArrayNs, again);
            meter.Wear(operation);
            if (operation.Kind == OperationKind.Erase)
            {
                retries?.OnErased(operation.Address);
            }

            total += index == 0 ? AfterHeadStart(time, command) : time;
        }

        return total;
    }

    private static OperationTime AfterHeadStart(OperationTime time, PlaneCommand command)
    {
        if (command.HeadStartNs == 0 || command.Operations[0].Kind != OperationKind.Read)
        {
            return time;
        }

        long leftNs = Math.Max(0, time.ArrayNs - command.HeadStartNs);
        return time with { ArrayNs = leftNs, RetryNs = Math.Min(time.RetryNs, leftNs) };
    }

    // Cells that hold one bit have margin enough.
    private int RetriesOf(FlashOperation operation, PlaneCommand command) =>
        retries is not null && operation.Kind == OperationKind.Read && !command.Slc ? retries.Of(operation.Address) : 0;

    private OperationTime TimeOf(FlashOperation operation, PlaneCommand command, int again)
    {
        long onceNs = timing.ArrayNs(operation, pagesPerBlock, command.Slc);
        long retryNs = again * onceNs;
        return new(command.Bus.BeforeNs(operation), onceNs + retryNs, command.Bus.AfterNs(operation)) { RetryNs = retryNs };
    }

    // Operations of one kind and purpose cost the same where pages do.
    private OperationTime BeginByClass(PlaneCommand command, PlaneMeter meter)
    {
        Span<int> counts = stackalloc int[Kinds * Purposes];
        foreach (FlashOperation operation in command.Operations.AsSpan())
        {
            counts.Slice((int)operation.Kind * Purposes, Purposes)[(int)operation.Purpose]++;
            meter.Wear(operation);
        }

        OperationTime total = default;
        for (int index = 0; index < counts.Length; index++)
        {
            if (counts[index] is > 0 and int count)
            {
                FlashOperation any = new((OperationKind)(index / Purposes), (Purpose)(index % Purposes), Address: 0);
                OperationTime time = count * TimeOf(any, command, again: 0);
                meter.Count(any, time.ArrayNs, retries: 0, count);
                total += time;
            }
        }

        return total;
    }
}
