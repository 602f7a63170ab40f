namespace ActorSsd.Benchmarks.Scorecard.Claims;

/// <summary>Why some of Chang and Wen's claims fall short. Its figures were measured at the size that the rows name.</summary>
internal static class ChangWenExplanations
{
    public const string FiGains = """
        The paper's own Figure 9 implies a gain: eight channels that idle for 70% to 80% of the time still do the work of 1.6 to
        2.4. FI gains more than that only with DFTL, where we find less idling (see the rows for Figure 9).
        """;

    public const string CloseRace = """
        The order is the paper's, by less than the rule asks. Both modes keep the channels busy for over 80% of the time, which
        leaves either little to win.
        """;

    public const string ShortStalls = """
        A victim of DFTL blocks its channel for one block's copies at most, and FAST's for many blocks', so FI waits less with
        DFTL. The paper finds the two alike, and does not give its DFTL's cache size or victim rule. Smaller blocks shorten the
        stall further: at the reduced size, FI with DFTL idles for 52% of the time under Random.
        """;

    public const string OtherLocality = """
        These shares depend on the trace's locality, which we cannot match. The paper's Desktop has 1.47 data blocks in a full
        merge, and the stand-in and the Windows trace have about 5. So FAST collects more here, and early GC finds more to do.
        With DFTL, the stand-in's random overwrites cost more than the paper's trace, and the short Windows trace less.
        """;

    public const string AssumedFiles = """
        The stand-in's file sizes are assumed. They decide how many sequential logs are interrupted, and so how many full merges
        FI has to wait for.
        """;

    public const string UnevenWaiting = """
        Every channel waits, as the paper says, and the most idle one a sixth longer than the least, which is just beyond the
        rule. The workload favours no channel, so the spread is this seed's.
        """;

    public const string SyncWithFast = """
        SYNC loses with eight channels. Its one lane sees eight times as many writes to the first page of a block, and each opens
        a sequential log that soon becomes a nearly empty random log. Without a sequential log, as in the next row, SYNC is flat.
        """;

    public const string DftlPreemption = """
        Without preemption, a page that arrives waits for the rest of a victim, and the buffer of eight pages fills behind it.
        With `ftl.type = page` that costs little: preemption gains 10% under Random. Our DFTL also rewrites the map for each
        victim, which makes the wait longer. Part of the loss is that whole victims pile up free blocks, which raises write
        amplification from 7.5 to 8.9; with Ns = 4 it is 7.4, and IOPS rise from 622 to 697.
        """;

    public const string GainShrinks = """
        A large buffer halves FI's idling, from 84% to 41%. What remains comes from FAST's sequential log, whose reuse makes the
        channels collect at different times: without it, FI has 737 IOPS with 8 MiB, and CF 766. So the paper's finding that a
        large buffer does not end the contention depends on that detail of its FAST.
        """;

    public const string BufferCoversMerges = """
        FI idles for 20% of the time with 32 KiB, and for 1% with 8 MiB, which leaves CF nothing to win.
        """;

    public const string LargeBuffer = """
        FI idles for at most 16% of the time here, which leaves little to win, and early GC takes victims sooner, when they hold
        more valid pages. Both drives are small, and the reduced one has no sequential log, so neither shows what the rows at full
        size do.
        """;

    public const string NoReuse = """
        The stand-in spreads its hot writes evenly over a fifth of the volume, so under 1% of its pages hit the buffer, and BPLRU
        has nothing to gather. The Windows trace has that locality.
        """;

    public const string BestThreshold = """
        The best padding threshold here is no padding. With a threshold of 50%, which is 2% slower, a full merge has 19% more
        blocks than under FIFO, as in the paper.
        """;

    public const string CyclesHalt = """
        With DFTL, CF's 16 lanes copy fewer pages than the ganged modes, but they halt for each other's GC steps, and idle for 16%
        of the time. The two effects cancel.
        """;

    public const string FiOrSync = """
        It fails only for FI with FAST and 64 KiB, which idles for three quarters of the time, and so loses more than SYNC wastes
        on its super pages.
        """;

    public const string FastGainsMore = """
        The paper's reason is right. On Random, 2 MiB cut FI's idling from 68% to 2% with DFTL, and only from 84% to 60% with
        FAST, so up to there DFTL gains more: 3.1 times against 2.5. But FAST starts with more idling, and the row compares the
        largest buffer with the smallest.
        """;

    public const string MergesDiffer = """
        With FAST, SYNC falls behind: its super blocks are seldom written whole, and its write amplification is 1.9, against 1.6.
        The other three are within 4% of each other, and with DFTL all four are alike.
        """;

    public const string Alignment = """
        The traces came from Windows XP, whose partitions start at sector 63, so every 4 KiB write would straddle two pages. With
        that shift CF is 2.54 times as fast as SYNC, where the paper has 2.55; aligned, it is 4.1 times. The shift is our
        inference, and the paper does not mention it.
        """;

    public const string ShiftedLogs = """
        Both figures are 22% to 23% low. Shifted writes reach a block's first page twice as often, and each time our FAST opens a
        sequential log that it then wastes. Without that log both match, as the next row shows. The paper's firmware keeps
        the smallest writes from opening one; it does not say so of its simulator.
        """;

    public const string StandInAlignment = """
        The stand-in's 64 KiB writes fill whole super pages if they are aligned, and leave two partial ones each if they are
        shifted. The paper's gain lies between the two cases.
        """;
}
