namespace ActorSsd.Benchmarks.Scorecard.Claims;

/// <summary>Why some of Chang and Wen's claims fall short. The tables are <see cref="ChangWenTables"/>.</summary>
internal static class ChangWenExplanations
{
    public const string FiGains = """
        The paper's own Figure 9 implies a gain: eight channels that idle for 70% to 80% of the time still do the work of 1.6 to
        2.4. With FAST our gain is less than that. With DFTL the channels idle less, and gain more (Tables A and B).
        """;

    public const string CloseRace = """
        The two tie here. GCA idles less than CF, but its write amplification is higher (Table B).
        """;

    public const string LittleIdling = """
        GCA idles for only 5% of the time here, which leaves CF little to win (Table J).
        """;

    public const string SequentialDftl = """
        Our DFTL writes a page of its map for every changed entry that leaves its cache, as its authors' simulator does. That
        costs long sequential writes the most (Table J), and the paper's DFTL shows no such cost. When evictions are batched, all
        modes gain about sixfold or more, GC takes at most 7% of the time, and GCA ties with CF (Table D).
        """;

    public const string ShortStalls = """
        It holds with FAST. With DFTL the channels idle less, under either rule of eviction (Table C). Our conjecture is that
        this is because a victim of DFTL holds its channel for one block's copies, and one of FAST for many blocks'. The paper
        does not give its DFTL's cache size or victim rule.
        """;

    public const string MapWrites = """
        It holds with FAST. DFTL's writes of its map count as the host's time when a host's write causes them, and take a tenth of
        it all. When evictions are batched, more of the time is GC's (Table C).
        """;

    public const string OtherLocality = """
        The paper's Desktop merges 1.47 data blocks for a log block, and our two desktops over twice as many (Tables B and G), so
        FAST collects more here. Our conjecture is that this, and DFTL's shares too, come from a locality that we cannot match.
        """;

    public const string AssumedFiles = """
        The stand-in's file sizes are assumed. Our conjecture is that they decide this row, since they decide how many sequential
        logs are interrupted, and so how many full merges FI has to wait for.
        """;

    public const string DftlPreemption = """
        Without preemption, a page that arrives waits for the rest of a victim, and the buffer of eight pages fills behind it.
        With the whole map in RAM, preemption gains only an eighth. Our DFTL also rewrites the map for each victim, and loses
        far more (Table E).
        """;

    public const string LargeBuffer = """
        With 8 MiB, FI's channels hardly idle, which leaves GCA and CF nothing to win (Tables F and G). Early GC also takes
        victims while they hold more valid pages, so CF can fall behind FI, as its write amplification in Table G shows.
        """;

    public const string ShortRuns = """
        It holds on the real desktop trace. The stand-in has that trace's share of sequential writes, but draws each write anew.
        Our conjecture is that it so lacks the long runs from which BPLRU gathers whole blocks.
        """;

    public const string CyclesHalt = """
        It holds with FAST. With DFTL, CF's lanes halt for each other's GC steps and idle, while those of FI and GCA do not, and
        its write amplification is no lower (Table H).
        """;

    public const string FiOrSync = """
        It fails only for FI with 64 KiB, which idles for two thirds to three quarters of the time, and so loses more than SYNC
        wastes on its super pages (Table H).
        """;

    public const string FastGainsMore = """
        With 64 KiB, FI idles more with FAST than with DFTL, as the paper says. With 32 MiB it idles with neither, so FAST has the
        more to gain (Table H). The paper may mean a smaller step than this row's, from the smallest buffer to the largest.
        """;

    public const string MergesDiffer = """
        It holds with FAST. With DFTL, the modes differ through its writes of single map entries: with batched eviction they are
        alike (Table I).
        """;

    public const string Alignment = """
        The trace came from Windows XP, whose partitions start at sector 63, so every 4 KiB write would straddle two pages. With
        that shift both figures match, as the next row shows. The shift is our inference; the paper does not mention it.
        """;

    public const string StandInAlignment = """
        The stand-in's 64 KiB writes fill whole super pages if they are aligned, and leave two partial ones each if they are
        shifted. The paper's trace came from an SD card, whose alignment it does not give. Its gain lies between the two cases.
        """;
}
