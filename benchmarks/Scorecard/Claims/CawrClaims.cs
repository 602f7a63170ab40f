using static ActorSsd.Benchmarks.Scorecard.Claims.Comparisons;
using static ActorSsd.Benchmarks.Scorecard.Findings;

namespace ActorSsd.Benchmarks.Scorecard.Claims;

/// <summary>Wang, Chen, Xiao, Zhang and Dong, "CAWR", section V.2. A mean is over the workloads' ratios.</summary>
internal static class CawrClaims
{
    private const string Workloads = "workload-variants", Buffer = "buffer.size";
    private const string Cawr = "cawr", Cave = "cave", Baseline = "ccf-lru";
    private const string Copies = "flash.gc_copies", Response = "latency.all.mean_us", ReadsCv = "balance.reads_cv";

    private const string FewRuns = """
        CAWR saves copies only where pages that were written together are later overwritten together. With writes of 16 KiB, its
        saving doubles if they keep to the same extents (the table on extents). A stand-in's overwrite draws its size anew, and
        our conjecture is that this is why it saves less than the paper's traces.
        """;

    private const string ParallelEviction = """
        Ours is many times the paper's saving. Under CCF-LRU a write that misses waits for one program; under CAWR with n
        channels only every n-th does. So four channels should save 75%, and more where requests queue, and the last table shows
        that this holds from one channel to eight. Our conjecture is that most of the paper's response time does not depend on
        evictions; it does not say what that time includes.
        """;

    private const string LittleToSave = """
        CAWR and CAVE evict alike, and differ in what GC has to copy. On the financial workloads CAWR saves at most 2.5% of
        the copies, but for one case in which the channels collect for 0.01% of the time. Our conjecture is that this is too
        little to move the mean.
        """;

    private const string FewVictims = """
        The gap is on rsrch_1 alone. It has 42 reads of its own, so nearly all reads are GC's. Our conjecture is that so short a
        trace has too few victims to even out.
        """;

    private static readonly Experiment Extents = new("cawr/whole-extents", "16 KiB writes");
    private static readonly Experiment StandIns = new("cawr/policies", "Stand-ins");
    private static readonly Experiment Traces = new("cawr/nearest-traces", "Real traces") { NeedsTraces = true };

    private static readonly Experiment FinancialSeeds =
        StandIns.With($"{Workloads}=[financial1-stand-in, financial2-stand-in]", $"variants=[{Cave}, {Cawr}]").Repeated();

    // The best saving in programs is on these, and at a verdict's threshold.
    private static readonly Experiment ServerSeeds = (StandIns with { Workload = "Server stand-ins" })
        .With($"sweep.{Workloads}.financial1-stand-in=null", $"sweep.{Workloads}.financial2-stand-in=null")
        .With($"variants=[{Baseline}, {Cawr}]").Repeated();

    private static readonly Experiment Channels = StandIns with
    {
        Workload = "The rsrch_0 stand-in, with 1 MiB",
        Settings = $"{Workloads}=rsrch0-stand-in; variants=[{Baseline}, {Cawr}]; {Buffer}=1MiB; "
            + "sweep.device.channels=[1, 2, 4, 8]",
    };

    public static Paper Paper { get; } = new(
        "cawr", TestedOnGenerators(On(StandIns).Zip(On(Traces)).SelectMany(pair => (Claim[])[pair.First, pair.Second])))
    {
        Tables = [ByWorkload(StandIns), ByWorkload(Traces), ByExtents(), ByChannels()],
    };

    private static IEnumerable<Claim> On(Experiment run)
    {
        yield return new("The hit ratio is that of CCF-LRU", "Fig. 6", InWords, run,
            results => NearOne(Ratios(Cases(results), "buffer.hit_ratio")))
        { AtQuickSize = Verdict.DirectionOnly };
        yield return new("GC copies fewer pages, with the smallest buffer", "Fig. 7", "-7% on average", run,
            results => Change(Ratios(WithGc(results.Along(Buffer)[0]), Copies).Average(), 0.93))
        { Explanation = run == StandIns ? FewRuns : null };
        yield return new("GC copies fewer pages, with the largest buffer", "Fig. 7", "-10% on average", run,
            results => Change(Ratios(WithGc(results.Along(Buffer)[^1]), Copies).Average(), 0.9))
        { Explanation = run == StandIns ? FewRuns : null };
        yield return new("On the server workloads, the best saving in copies", "Fig. 7", "-15%", run,
            results => Change(Ratios(WithGc(results, financial: false), Copies).Min(), 0.85))
        { Explanation = run == StandIns ? FewRuns : null };
        yield return new("Wear falls a little, at best, in programs", "Section V.2.B", "-5% in erases",
            run == StandIns ? ServerSeeds : run,
            results => Change(Ratios(WithGc(results), "flash.programs").Min(), 0.95))
        { AtQuickSize = Verdict.DirectionOnly };
        yield return new("The response time is always below CCF-LRU's", "Fig. 8", InWords, run,
            results => Below(Ratios(Cases(results), Response)));
        yield return new("The response time falls", "Fig. 8", "-26% on average", run,
            results => Change(Ratios(Cases(results), Response).Average(), 0.74))
        { Explanation = ParallelEviction };
        yield return new("Most of that comes from evicting in parallel", "Section V.2.C", InWords, run, results =>
        {
            double Saving(string policy) => 1 - Ratios(Cases(results), Response, policy).Average();
            double share = Saving(Cave) / Saving(Cawr);
            return new($"CAVE has {Show.Share(share)} of the saving", Rules.Greater(share, 0.5));
        });
        const string Evenness = $"{InWords} (its CV: up to 0.005 and 0.035)";
        yield return new("Programs and erases are even over the channels", "Table 4", Evenness, run, results =>
        {
            Results[] points = [.. WithGc(results).Select(one => one.At(Cawr))];
            Verdict Even(string count) => Rules.All(points.Select(point =>
                Rules.Alike(point.OfChannels(count))));
            string Most(string count) => $"{points.Max(point => point[$"balance.{count}_cv"]):F3}";
            return new($"CV up to {Most("programs")} and {Most("erases")}", Rules.All(Even("programs"), Even("erases")));
        })
        { AtQuickSize = Verdict.DirectionOnly };
        yield return new("Reads vary more over the channels than programs do", "Table 4", "in 4 of 5 workloads", run,
            results => OfMost(
                WithGc(results).Select(one => one.At(Cawr)).Select(point => point[ReadsCv] / point["balance.programs_cv"]),
                Show.Times,
                ratio => Rules.Greater(ratio, 1)));
        yield return new("CAWR spreads reads as evenly as CCF-LRU does", "Table 4", "CVs within 0.01", run, results => Of(
            WithGc(results).Select(one => one.At(Cawr)[ReadsCv] - one.At(Baseline)[ReadsCv]),
            gap => $"{gap:+0.000;-0.000;0.000}",
            gap => Rules.Change(1 + Math.Max(0.01, gap), 1.01)))
        { Explanation = run == Traces ? FewVictims : null, AtQuickSize = Verdict.DirectionOnly };
        yield return new("CAVE copies as many pages as CCF-LRU", "Section V.2.E", InWords, run,
            results => NearOne(Ratios(WithGc(results), Copies, Cave)));
        yield return new("On the server workloads, CAWR responds as CAVE does", "Fig. 9", InWords, run,
            results => NearOne(Ratios(Cases(results, financial: false), Response, Cawr, Cave)));
        yield return new("On the financial ones, it responds sooner than CAVE", "Fig. 9", InWords,
            run == StandIns ? FinancialSeeds : run,
            results => Below(Ratios(Cases(results, financial: true), Response, Cawr, Cave)))
        { Explanation = LittleToSave };
    }

    private static Table ByWorkload(Experiment run) => new("CAWR and CAVE against CCF-LRU.", run, results =>
    [
        [
            "Workload", "Buffer", "CCF-LRU's copies", "CAWR: hit ratio", "CAWR: copies", "CAWR: response", "CAVE: copies",
            "CAVE: response",
        ],
        .. from workload in results.Values(Workloads)
           from size in results.Values(Buffer)
           let one = results.At(workload, size)
           let cawr = (double[])[Ratio(one, "buffer.hit_ratio"), Ratio(one, Copies), Ratio(one, Response)]
           let cave = (double[])[Ratio(one, Copies, Cave), Ratio(one, Response, Cave)]
           select (string[])[workload, size, Show.Count(one.At(Baseline)[Copies]), .. cawr.Concat(cave).Select(Cell)],
    ]);

    private static Table ByExtents() => new("CAWR's saving, by the extents that are written.", Extents, results =>
    [
        ["Writes go to", "CAWR: copies"],
        .. results.Values(Workloads).Select(name => (string[])[name, Cell(Ratio(results.At(name), Copies))]),
    ]);

    private static Table ByChannels() => new("CAWR's response time against CCF-LRU's, by the channels.", Channels, results =>
    [
        ["Channels", .. results.Values("device.channels")],
        ["CAWR: response", .. results.Along("device.channels").Select(one => Cell(Ratio(one, Response)))],
    ]);

    private static string Cell(double ratio) => double.IsNaN(ratio) ? "no GC" : Show.Change(ratio);

    /// <summary>Every workload, or those of one kind, at every buffer size.</summary>
    private static IEnumerable<Results> Cases(Results results, bool? financial = null) => results.Values(Workloads)
        .Where(name => financial is null || financial == name.StartsWith("financial", StringComparison.Ordinal))
        .SelectMany(name => results.At(name).Along(Buffer));

    private static IEnumerable<Results> WithGc(Results results, bool? financial = null) =>
        Cases(results, financial).Where(one => one.At(Baseline)[Copies] > 0);

    private static IEnumerable<double> Ratios(
        IEnumerable<Results> cases, string figure, string policy = Cawr, string to = Baseline) =>
        cases.Select(one => Ratio(one, figure, policy, to));

    private static double Ratio(Results one, string figure, string policy = Cawr, string to = Baseline) =>
        one.At(policy)[figure] / one.At(to)[figure];

    private static Finding Below(IEnumerable<double> ratios) => Of(ratios, Show.Change, ratio => Rules.Greater(1, ratio));
}
