namespace ActorSsd.Benchmarks.Scorecard.Claims;

/// <summary>Why claims of Hu's chapter 3 fall short. The tables are in <see cref="HuTables"/>.</summary>
internal static class GcArmExplanations
{
    public const string GcRemains = """
        BPLRU writes only whole blocks, and leaves GC nothing to copy. Under GC-ARM, GC still copies more pages than BPLRU pads,
        and those copies are nearly all of its programs that are not the host's (Table C). It is a conjecture that they come from
        the blocks that it destages page by page.
        """;

    public const string MapFits = """
        It fails only against AP with 16 MiB, where translation pages are under 1% of either's programs: this volume's map entries
        take less than 1 MiB. With only that much RAM, GC-ARM writes a sixth of AP's (Table C).
        """;

    public const string TooFull = """
        With only 10 spare blocks, an erase frees under 2% of a block under page mapping, while BPLRU's blocks are 5 to 6% full.
        So even padding is cheaper than GC. With the spare blocks of chapter 2, all three need 8 to 9% fewer than BPLRU's 22.3
        million programs on the MSN stand-in (Table E). That the paper's drive had more spare flash for these workloads is a
        conjecture.
        """;

    public const string RandomReads = """
        The stand-ins' reads are uniformly random, so GC-ARM moves its RAM from the buffer to the map, and sends more of the
        host's pages to flash than AP. With sequential reads it keeps its buffer (Table D). On Financial2 it then writes a seventh
        of AP's translation pages, and 4% fewer pages in all; on Exchange, 30% fewer in all. So it is the stand-ins' reads that
        put it behind.
        """;

    public const string HalfEmptyBlocks = """
        GC-ARM destages a block only if over half of it is in the buffer, and on this stand-in few are: BPLRU's blocks are 16 to
        22% full. So it pads next to nothing, writes single pages as AP does, and GC's copies are over 90% of its programs.
        """;

    public const string GcDominates = """
        GC-ARM does write 14 to 49% fewer translation pages, as the next row shows. But GC's copies are 88% or more of every
        scheme's programs, and hide that gain.
        """;

    public const string AnyBufferWill = """
        GC-ARM and BPLRU both write whole blocks here, and leave next to nothing to save. AP's GC copies little at first, and then
        more and more. In a run of twice the length it makes 94% of AP's programs, near the paper's share. GC-ARM has then begun
        to copy too, and falls behind BPLRU (Table F).
        """;
}
