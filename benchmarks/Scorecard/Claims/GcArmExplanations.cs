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
        This volume's map entries take less than 1 MiB, so at the paper's sizes none is ever evicted, and only GC writes
        translation pages. With 1 MiB of RAM the claim holds (Table C).
        """;

    public const string TooFull = """
        With only 10 spare blocks, an erase frees 1 to 3% of a block under page mapping, while BPLRU's blocks are 6% full. So even
        padding is cheaper than GC. With the spare blocks of chapter 2, all three need only about 40% of BPLRU's 2.4 million
        programs on the MSN stand-in (Table E). That the paper's drive had more spare flash for these workloads is a conjecture.
        """;

    public const string RandomReads = """
        GC-ARM beats DFTL, and loses to AP. The stand-in's reads are uniformly random, so GC-ARM gives all but 4 pages of its
        buffer to the map. With sequential reads it keeps the buffer, and its programs fall from 10.2 million to within 4% of AP's
        (Table D), which is still no lead.
        """;

    public const string HalfEmptyBlocks = """
        GC-ARM destages a block only if over half of it is in the buffer, and on this stand-in few are: BPLRU's blocks are 16 to
        22% full. So it pads next to nothing, writes single pages as AP does, and GC's copies are over 90% of its programs.
        """;

    public const string GcDominates = """
        GC-ARM does write 40% fewer translation pages, as the next row shows. But GC's copies are 95% or more of every scheme's
        programs, and hide that gain.
        """;

    public const string AnyBufferWill = """
        The stand-in finishes one block before it begins the next. AP's LRU buffer evicts pages in that order too, so it also
        leaves GC nearly nothing to copy, and all three buffers program the same. Only DFTL, without a buffer, comes near the
        paper's share, with 96%. It is a conjecture that the paper's drive had so little spare flash that GC could not wait for a
        block to become wholly invalid.
        """;
}
