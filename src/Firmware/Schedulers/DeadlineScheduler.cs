using ActorSsd.Protocol;
using ActorSsd.Protocol.Settings;

namespace ActorSsd.Firmware.Schedulers;

/// <summary>
/// Linux's deadline elevator, with its default constants: batches of one direction in ascending address order, reads before
/// writes but not for more than two batches, and a batch starts at the oldest request once that has expired. Unlike
/// Linux's, it merges only if told to.
/// </summary>
[HostScheduler("deadline", Description = "Batches in address order, reads first, with an expiry for each request (Linux)")]
[BuiltIn]
internal sealed class DeadlineScheduler(
    [Setting("host.deadline.depth", Least = 1, Most = 65_536)] int depth = 8,
    [Setting("host.deadline.read-expire", Unit.Nanoseconds)] long readExpireNs = 500 * VirtualTime.Millisecond,
    [Setting("host.deadline.write-expire", Unit.Nanoseconds)] long writeExpireNs = 5 * VirtualTime.Second,
    [Setting("host.deadline.merge")] bool merge = false) : IHostScheduler
{
    private const int BatchLength = 16;
    private const int ReadBatchesPerWriteBatch = 2;

    private readonly PendingRequests _pending = new();
    private int _inDrive;
    private int _inBatch;
    private int _batchesThatPassedWrites;
    private PendingRequest? _last;

    public void Add(QueuedRequest request, long nowNs) => _pending.Add(request, nowNs);

    public Dispatch? TakeNext(long nowNs)
    {
        if (_inDrive == depth || (NextOfBatch() ?? FirstOfNewBatch(nowNs)) is not { } next)
        {
            return null;
        }

        _inDrive++;
        _inBatch++;
        _last = next;
        return merge ? _pending.TakeMerged(next) : new Dispatch([_pending.Take(next)]);
    }

    public void OnCompleted(Dispatch dispatch) => _inDrive--;

    private PendingRequest? NextOfBatch() => _last is not null && _inBatch < BatchLength ? NextUpward(_last.IsRead) : null;

    private PendingRequest? NextUpward(bool reads) => _last?.IsRead != reads
        ? null
        : _pending.Offered(reads)
            .Where(pending => pending.Request.Offset > _last.Request.Offset)
            .MinBy(pending => pending.Request.Offset);

    private PendingRequest? FirstOfNewBatch(long nowNs)
    {
        PendingRequest? oldestRead = _pending.Offered(reads: true).FirstOrDefault();
        PendingRequest? oldestWrite = _pending.Offered(reads: false).FirstOrDefault();
        bool reads = oldestRead is not null && (oldestWrite is null || _batchesThatPassedWrites < ReadBatchesPerWriteBatch);
        if ((reads ? oldestRead : oldestWrite) is not { } oldest)
        {
            return null;
        }

        _inBatch = 0;
        _batchesThatPassedWrites = !reads ? 0 : _batchesThatPassedWrites + (oldestWrite is null ? 0 : 1);
        bool expired = nowNs - oldest.ArrivalNs >= (reads ? readExpireNs : writeExpireNs);
        return expired ? oldest : NextUpward(reads) ?? oldest;
    }
}
