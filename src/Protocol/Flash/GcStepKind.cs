namespace ActorSsd.Protocol.Flash;

/// <summary>The work between two preemption points of GC (Chang and Wen, Figure 5).</summary>
public enum GcStepKind : byte
{
    /// <summary>Move one valid page out of a victim.</summary>
    Copy,

    /// <summary>Rebuild one data block and erase its old copy.</summary>
    Merge,

    /// <summary>Erase a block that holds nothing valid. This ends a victim.</summary>
    Erase,
}
