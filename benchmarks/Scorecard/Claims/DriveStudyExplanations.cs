namespace ActorSsd.Benchmarks.Scorecard.Claims;

/// <summary>Why claims of Hu's chapters 4 and 5 fall short. The tables are in <see cref="HuTables"/>.</summary>
internal static class DriveStudyExplanations
{
    public const string SharedLogs = """
        It holds for BAST, the log-block FTL of the dissertation's own simulator, and not for FAST. Our conjecture is that in a
        narrow range, FAST's shared log blocks hold several pages of each data block, which one merge then clears together.
        """;

    public const string ErasedStart = """
        On an erased drive a merge has few pages to copy, so the first period is faster, and the more so the wider the range. On a
        filled drive, bandwidth stays within 3% (Table G).
        """;

    public const string AverageVictim = """
        Equation 4.1 assumes that GC erases blocks with an average share of valid pages. Greedy GC finds emptier ones, which
        matters most on a full drive. With victims drawn at random, the equation is right to within 8% in the two widest ranges
        (Table H).
        """;

    public const string ReadsWait = """
        Here a read waits for a whole GC on its die. If reads go ahead of GC, they do not slow down at all (Table I). The paper's
        figure lies between the two, and it is a conjecture that the real drive lets some reads pass.
        """;

    public const string LinkLimitsReads = """
        It holds for writes. For reads, the 15 us that the ratings leave for the controller are just the time of 4 KiB on the
        link, so reads of that size already fill the link. With 75 us for each read, the peak rises up to 64 KiB, as in the paper
        (Table J).
        """;

    public const string NoTurnaround = """
        This drive turns from reads to writes at no cost, since the dissertation gives no time for that. A mix then lies between
        reads alone and writes alone. With a turnaround of 250 us, a figure of ours, a mix is up to 56% slower than either, though
        at 25% reads and not at 50% (Table K). That such a cost slows the real drives is a conjecture.
        """;

    public const string NoopMergesToo = """
        Merging does pay: on the real volume, zones have 48% more bandwidth than a noop that does not merge. But Linux's noop
        merges too, and gains as much (Tables L and M). What is left to the zones is to keep reads and writes apart, and this
        drive charges nothing for mixing them. If it does, they more than double the bandwidth (Table N). It is a conjecture that
        the paper's gain has one of these two causes: a noop that merged little, or such a charge.
        """;

    public const string ControllerIsBusy = """
        With even turns the controller already works 89 to 95% of the time (Tables L and M). Longer turns can save little more
        than the pauses between batches.
        """;

    public const string BuildMerges = """
        The stand-in has small writes, most of which continue the one before, and merging them saves the controller's time (Table
        L). It is a conjecture that zones merge more than noop because they see 64 waiting requests, and not 32. The dissertation
        describes Build's requests in two ways: as 4 KB and rather random in chapter 2, and as large and hard to merge in chapter
        5.
        """;
}
