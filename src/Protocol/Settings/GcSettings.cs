namespace ActorSsd.Protocol.Settings;

internal enum Coordination
{
    Sync,
    Fi,
    Gca,
    Cf,
}

/// <summary>A number of a lane's blocks: a count, or a share of them (0.02 is 2%).</summary>
internal readonly record struct BlockThreshold(decimal Value, bool IsShare)
{
    public static BlockThreshold Count(int blocks) => new(blocks, IsShare: false);

    public static BlockThreshold Share(decimal share) => new(share, IsShare: true);

    public long Of(long blocks) => (long)decimal.Ceiling(IsShare ? Value * blocks : Value);
}

internal sealed record GcSettings
{
    public Coordination Coordination { get; init; } = Coordination.Fi;

    /// <summary>A user's protocol. It runs on the lanes of <c>fi</c>, which is then the mode.</summary>
    public Plugin? CoordinationPlugin { get; init; }

    /// <summary>A write that needs a new block while fewer than this are free waits for mandatory GC.</summary>
    public BlockThreshold StartBelow { get; init; } = BlockThreshold.Count(2);

    /// <summary>Whether early GC under GCA stops at its next preemption point when a page arrives.</summary>
    public bool Preemption { get; init; } = true;

    /// <summary>Chang and Wen's Ns: a lane with more free blocks than this starts no early GC.</summary>
    public int SpareThreshold { get; init; } = 200;

    /// <summary>An idle lane collects while it has fewer free blocks than this. Zero is never.</summary>
    public BlockThreshold BackgroundBelow { get; init; } = BlockThreshold.Count(0);

    /// <summary>How long a die must have been idle before background GC starts on it.</summary>
    public long BackgroundDelayNs { get; init; } = 10 * VirtualTime.Millisecond;

    /// <summary>A name from the victim catalog.</summary>
    public string Victim { get; init; } = "greedy";

    /// <summary>The class of that name, if it is a user's.</summary>
    public Plugin? VictimPlugin { get; init; }

    /// <summary>The d of d-choices: how many blocks are drawn for each victim.</summary>
    public int VictimChoices { get; init; } = 8;

    /// <summary>
    /// Whether GC's copies fill blocks of their own, apart from the host's writes. Only where pages are mapped.
    /// </summary>
    public bool OwnWritePoint { get; init; }

    /// <summary>
    /// Whether the free block with the fewest erases is used first, and not the one that has been free longest.
    /// </summary>
    public bool DynamicWearLevelling { get; init; }

    /// <summary>Cold data moves when the erase counts of a lane's blocks differ by more than this. Null is never.</summary>
    public int? StaticWearThreshold { get; init; }
}
