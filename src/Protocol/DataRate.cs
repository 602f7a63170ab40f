namespace ActorSsd.Protocol;

/// <summary>The rate of a bus or a link.</summary>
internal readonly record struct DataRate(long BytesPerSecond)
{
    public static DataRate Unlimited => default;

    /// <summary>Rounds up, so that throughput never passes the rate.</summary>
    public long TransferNs(long bytes) => this == Unlimited || bytes == 0 ? 0
        : (ulong)bytes <= uint.MaxValue ? (((bytes * VirtualTime.Second) - 1) / BytesPerSecond) + 1
        : LongTransferNs(bytes);

    // Dividing 128 bits is slow, and no request needs it.
    private long LongTransferNs(long bytes) =>
        checked((long)((((Int128)bytes * VirtualTime.Second) + BytesPerSecond - 1) / BytesPerSecond));
}
