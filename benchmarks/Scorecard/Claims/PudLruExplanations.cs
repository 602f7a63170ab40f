namespace ActorSsd.Benchmarks.Scorecard.Claims;

/// <summary>Why claims of Hu's chapter 2 fall short. The tables are in <see cref="HuTables"/>.</summary>
internal static class PudLruExplanations
{
    public const string LittleToSave = """
        PUD-LRU saves padding, and on this volume there is little to save: BPLRU's blocks are already 68% full with 8 MiB, and 94%
        with 64 MiB (Table A). With 32 MiB or more, PUD-LRU loses more than it saves. It evicts full blocks that are still being
        rewritten, and so sends up to 12% more of the host's pages to flash. It is a conjecture that the whole trace, with all its
        volumes, would leave more to save.
        """;

    public const string RecencyAlone = """
        The threshold of 0.1% protects too few blocks, so PUD-LRU evicts large ones that are still in use. With 10%, it is within
        5% of BPLRU on the three stand-ins of Table B. Our conjecture is that the stand-ins are to blame: in them, only a block's
        recency decides whether it is written again, and that suits an LRU order. The Financial1 stand-in supports this. It has
        the locality figures of the real volume, and yet reverses its result, so these rows say little about the real traces.
        """;

    public const string Unbuffered = """
        The gain is larger than the paper's. Page mapping and DFTL have no write buffer here, as in the paper, so each of
        Financial1's small writes programs every page that it touches: 480,000 pages, of which a buffer absorbs over 70% (Table
        A). It is a conjecture that this volume rewrites its pages more often than the whole trace does.
        """;

    public const string GcAndNotMap = """
        In the paper, DFTL is slow because of its map, and recovers once that fits in RAM. Here translation pages are only 5% of
        its programs with 8 MiB, and GC's copies are 87%. More RAM does nothing about those. So the row on PUD-LRU's lead over
        DFTL holds for another reason than the paper's.
        """;

    public const string FlatThresholds = """
        From 0.01% to 10%, the programs are within 1% of each other, and 3 to 4% below BPLRU's. So no threshold is clearly the
        best. PUD-LRU loses only at 50%; the text does not name the paper's thresholds, which may not go so high.
        """;
}
