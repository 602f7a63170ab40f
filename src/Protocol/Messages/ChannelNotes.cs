namespace ActorSsd.Protocol.Messages;

/// <summary>A channel's note to itself. It comes last in its instant, so that every die that wants the bus has asked.</summary>
internal sealed record BusFree : Message
{
    public static readonly BusFree Instance = new();

    internal override Phase GetPhase() => Phase.Decide;
}

/// <summary>
/// A channel's note to itself that a read waits for this die. An operation that ends in this instant has ended.
/// </summary>
internal sealed record ReadIsWaiting(int Die) : Message
{
    internal override Phase GetPhase() => Phase.Start;
}

/// <summary>A channel's note to itself to see whether this die has been idle for long enough to collect.</summary>
internal sealed record IdleCheck(int Die) : Message
{
    internal override Phase GetPhase() => Phase.Decide;
}
