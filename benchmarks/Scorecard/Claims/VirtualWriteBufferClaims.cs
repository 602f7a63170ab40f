using static ActorSsd.Benchmarks.Scorecard.Claims.Comparisons;
using static ActorSsd.Benchmarks.Scorecard.Findings;

namespace ActorSsd.Benchmarks.Scorecard.Claims;

/// <summary>
/// Chen, Liu and Du, NPC 2011, section 4. A case is a workload with a buffer size. Wear is counted in programs, since the schemes
/// start with different numbers of free blocks, which would decide the erases of a short trace.
/// </summary>
internal static class VirtualWriteBufferClaims
{
    private const string Buffer = "buffer.size", Workloads = "workload-variants";
    private const string Bplru = "bplru", PudLru = "pud-lru", Vwb = "vwb-all-spare", OnMost = "on most workloads";
    private const string Caption = "Pages programmed, in thousands.";
    private const string MovesCaption = "Pages in thousands, and the hit ratio, with all spare blocks as logs.";

    private const string Reclaiming = """
        The paper does not say how the reorder area is reclaimed. We count that work, which merges whole blocks. It decides the
        verdict: in the tables, the larger the area, the fewer the programs, and with all spare blocks the paper's lead is there.
        An excerpt whose figure is the same for two sizes never fills the area, so there the reclaiming is never paid for.
        """;

    private const string Padding = """
        FAST's log takes a page for one program, and pays only when the log is full. The Virtual Write Buffer pads as it goes, and
        programs a page again when it fetches it from the reorder area. The tables show it ahead only on Develop, and only where
        FAST's log is too small for the trace. With all spare blocks, no excerpt fills that log, so FAST never pays there. The
        stand-in fills it several times, and FAST still wins.
        """;

    private const string NotEverywhere = """
        The paper states this without "most", so every case counts. The block-level policies migrate far less as the buffer grows,
        and the Virtual Write Buffer only somewhat less, so it fails with the large buffers (last tables).
        """;

    private const string Reordered = """
        A page goes to the reorder area whenever an earlier page of its block is still buffered, or has been passed. The last
        tables show how many do.
        """;

    private const string SameHits = """
        In most cases the policies' hit ratios are within a few per cent of each other. Our conjecture is that most pages which
        come again do so soon, while any policy still holds them.
        """;

    private const string LargestBlock = """
        PUD-LRU evicts the largest block. Our conjecture is that in a small buffer this is often the one still being written: on
        the excerpts, it loses mostly with 1 MiB. It also loses on the stand-ins of [its own paper](hu.md).
        """;

    private const string SmallFootprints = """
        It holds on Develop, the only one of these workloads that the paper used (last tables). Our conjecture is that the others
        rewrite their pages sooner than the paper's traces do.
        """;

    private static readonly Experiment StandIn = new("virtual-write-buffer/buffer-size", "SRC1 stand-in");

    // With 1,024 log blocks, the case that decides is at a verdict's threshold.
    private static readonly Experiment RepeatedStandIn = StandIn.With($"variants=[{Bplru}, {PudLru}, vwb-medium]").Repeated();

    private static readonly Experiment Excerpts =
        new("virtual-write-buffer/excerpts", "Five real excerpts") { NeedsTraces = true };

    private static readonly (string Name, string Words)[] Areas =
        [("small", "128 log blocks"), ("medium", "1,024 log blocks"), ("all-spare", "all spare blocks as logs")];

    public static Paper Paper { get; } = new("virtual-write-buffer", TestedOnGenerators(Claims()))
    {
        Tables =
        [
            new(Caption, Excerpts, ProgramsByCase), new(Caption, StandIn, ProgramsByCase),
            new(MovesCaption, Excerpts, MovesByCase), new(MovesCaption, StandIn, MovesByCase),
        ],
    };

    private static IEnumerable<Claim> Claims()
    {
        foreach (Experiment run in (Experiment[])[Excerpts, StandIn])
        {
            foreach ((string area, string words) in Areas)
            {
                yield return new($"With {words}, it wears the flash less than BPLRU and PUD-LRU", "Fig. 4", OnMost,
                    area == "medium" && run == StandIn ? RepeatedStandIn : run,
                    results => MostlyBelow(results, Programs, $"vwb-{area}", Bplru, PudLru))
                {
                    Explanation = area == "small" || (area == "medium" && run == StandIn) ? Reclaiming : null,
                };
            }

            foreach ((string area, string words) in Areas)
            {
                yield return new($"With {words}, it wears the flash less than FAST with ARC", "Section 4.3", "usually", run,
                    results => MostlyBelow(results, Programs, $"vwb-{area}", $"fast-{area}"))
                { Explanation = Padding };
            }

            yield return new("With all spare blocks as logs, it wears the flash less than CLC", "Section 1", OnMost, run,
                results => MostlyBelow(results, Programs, Vwb, "clc"));
            yield return new("It then migrates fewer pages than BPLRU and PUD-LRU", "Fig. 6", InWords, run,
                results => Less(OverLeast(results, Migrated, Vwb, Bplru, PudLru)))
            { Explanation = NotEverywhere };
            yield return new("The reorder area's own writes are negligible", "Section 4.2", InWords, run, results => Negligible(
                Cases(results).Select(one => one.At(Vwb)).Select(point => point["ftl.reordered_pages"] / Programs(point)))
                .Named("share of all programs"))
            { Explanation = Reordered };
            yield return new("Its hit ratio is above BPLRU's and PUD-LRU's", "Fig. 5", OnMost, run, results => OfMost(
                Cases(results).Select(one => HitRatio(one.At(Vwb)) / Math.Max(HitRatio(one.At(Bplru)), HitRatio(one.At(PudLru)))),
                Show.Times,
                ratio => Rules.Greater(ratio, 1)))
            { Explanation = SameHits };
            yield return new("Its hit ratio is FAST's", "Section 4.3", "the same", run,
                results => NearOne(Cases(results).Ratios(Vwb, "fast-all-spare", HitRatio)));
            yield return new("PUD-LRU wears the flash less than BPLRU", "Fig. 4", "usually", run,
                results => MostlyBelow(results, Programs, PudLru, Bplru))
            { Explanation = LargestBlock };
            yield return new("Except on Proxy, even 64 MiB saves little write traffic", "Fig. 5", InWords, run,
                results => Negligible(ButProxy(results).Select(sizes => HitRatio(sizes[^1]))).Named("hits"))
            { Explanation = SmallFootprints };
            yield return new("Except on Proxy, a larger buffer saves no wear", "Fig. 4", InWords, run,
                results => NearOne(ButProxy(results).Select(LargestOverSmallest)))
            { Explanation = SmallFootprints };
        }

        yield return new("On Proxy, a larger buffer does save wear", "Fig. 4", InWords, Excerpts,
            results => Less([LargestOverSmallest(results.At("proxy", Vwb).Along(Buffer))]));
    }

    private static IEnumerable<IReadOnlyList<Results>> ButProxy(Results results) =>
        results.Values(Workloads).Except(["proxy"]).Select(workload => results.At(workload, Vwb).Along(Buffer));

    private static double LargestOverSmallest(IReadOnlyList<Results> sizes) => Programs(sizes[^1]) / Programs(sizes[0]);

    private static IEnumerable<Results> Cases(Results results) =>
        results.Along(Workloads).SelectMany(workload => workload.Along(Buffer));

    private static double Migrated(Results point) => point["flash.padding_programs"] + point["flash.gc_copies"];

    /// <summary>In each case, a scheme's figure over the least of the others'.</summary>
    private static IEnumerable<double> OverLeast(
        Results results, Func<Results, double> figure, string scheme, params string[] others) =>
        Cases(results).Select(one => figure(one.At(scheme)) / others.Min(other => figure(one.At(other))));

    private static Finding MostlyBelow(Results results, Func<Results, double> figure, string scheme, params string[] others) =>
        OfMost(OverLeast(results, figure, scheme, others), Show.Times, ratio => Rules.Greater(1, ratio));

    private static IEnumerable<string[]> ProgramsByCase(Results results) =>
    [
        ["Workload", "Buffer", .. results.Values("variants")],
        .. from workload in results.Values(Workloads)
           from size in results.Values(Buffer)
           let schemes = results.At(workload, size).Along("variants")
           select (string[])[workload, size, .. schemes.Select(scheme => Show.Count(Programs(scheme) / 1000))],
    ];

    private static IEnumerable<string[]> MovesByCase(Results results) =>
    [
        ["Workload", "Buffer", "BPLRU migrates", "PUD-LRU migrates", "VWB migrates", "VWB reorders", "VWB's hits"],
        .. from workload in results.Values(Workloads)
           from size in results.Values(Buffer)
           let one = results.At(workload, size)
           let pages = (double[])
               [Migrated(one.At(Bplru)), Migrated(one.At(PudLru)), Migrated(one.At(Vwb)), one.At(Vwb)["ftl.reordered_pages"]]
           select (string[])
               [workload, size, .. pages.Select(count => Show.Count(count / 1000)), Show.Share(HitRatio(one.At(Vwb)))],
    ];
}
