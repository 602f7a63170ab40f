namespace ActorSsd.Firmware.Ftls;

/// <summary>What only an FTL can count, for the <c>ftl</c> figures of a result.</summary>
public enum FtlEvent
{
    /// <summary>A log block became a data block with no copy.</summary>
    SwitchMerge,

    /// <summary>A log block became a data block once the rest of its pages were copied in.</summary>
    PartialMerge,

    /// <summary>A data block was rebuilt in a free block.</summary>
    FullMerge,

    /// <summary>A log block took at least one full merge to empty.</summary>
    FullyMergedLog,

    /// <summary>A map entry was in the cache.</summary>
    MapHit,

    /// <summary>A map entry was not in the cache.</summary>
    MapMiss,
}
