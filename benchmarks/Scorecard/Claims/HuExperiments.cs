namespace ActorSsd.Benchmarks.Scorecard.Claims;

/// <summary>What plays the part of each trace of Hu's Table 2.2, and the names in the sweeps of chapters 2 and 3.</summary>
internal static class HuExperiments
{
    public const string Ram = "ram-variants";
    public const string PudLru = "pud-lru", Bplru = "bplru", Dftl = "dftl", Page = "page";
    public const string GcArm = "gc-arm", Adaptive = "adaptive-partition";

    public const string NoBlockLocality = """
        A stand-in has Table 2.2's figures, and those say nothing of locality within a block. All of ours but TPC-E's write
        single requests at random, in a hot range or beyond it, so they do not differ as the paper's traces do. They ran only
        at the quick size, which makes padding eight times cheaper. These rows test the stand-in more than the claim.
        """;

    public const string NotExchange = """
        The CloudPhysics sample is only the nearest trace at hand. Its map entries fit in the smallest RAM and GC has little to
        copy, so DFTL does well, while it leaves blocks partly written, which BPLRU and PUD-LRU pad. Its bursts also overload
        this one-channel drive, so response times are mostly queueing.
        """;

    public static Experiment StandIn(string name, string trace) => new($"hu/{name}", $"{trace} stand-in")
    {
        Settings = $"workload-variants={trace.ToLowerInvariant()}-stand-in",
        ScoredAt = Size.Quick,
    };

    public static Experiment Financial1(string name) => new($"hu/{name}", "Financial1, ASU 9")
    {
        Settings = "trace=${ACTORSSD_TRACES}/disksim/Financial1-asu9.trace.gz",
        NeedsTraces = true,
    };

    /// <summary>Like Exchange, it has three writes to two reads, large requests and many updates.</summary>
    public static Experiment CloudPhysics(string name) => new($"hu/{name}", "CloudPhysics for Exchange")
    {
        Settings = "trace=${ACTORSSD_TRACES}/cloudphysics/cloudPhysicsIO.csv.gz; device.capacity=32GiB; "
            + $"sweep.{Ram}.8MiB=null; sweep.{Ram}.32MiB=null",
        NeedsTraces = true,
    };

    /// <summary>Judges the ratios of erases, and those of response times, over the RAM sizes.</summary>
    public static Finding BothMeasures(
        IEnumerable<Results> sizes, string[] schemes, string[] baselines, Func<IEnumerable<double>, Finding> judge)
    {
        Finding Of(Func<Results, double> figure) =>
            judge(schemes.SelectMany(scheme => baselines.SelectMany(baseline => sizes.Ratios(scheme, baseline, figure))));

        return Findings.Join(Of(Comparisons.Erases).Named("erases"), Of(Comparisons.Response).Named("response"));
    }

    public static Func<Results, Finding> Beats(string[] schemes, string[] baselines) =>
        results => BothMeasures(results.Along(Ram), schemes, baselines, Comparisons.Less);
}
