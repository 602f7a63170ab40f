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

    private const string Reclaiming = """
        The paper does not say how the reorder area is reclaimed. We count that work, which merges whole blocks. It decides the
        verdict: in the tables, the larger the area, the fewer the programs, and with all spare blocks the paper's lead is there.
        """;

    private const string Padding = """
        FAST's log takes a page for one program, and pays only when the log is full. The Virtual Write Buffer pads as it goes, and
        programs a page again when it fetches it from the reorder area. The tables show it ahead only on Develop, and only where
        FAST's log is too small for the trace. With all spare blocks, no excerpt fills that log, so FAST never pays there. The
        stand-in fills it several times, and FAST still wins.
        """;

    private const string NotEverywhere = """
        The paper states this without "most", so every case counts. It fails with large buffers, in which the block-level policies
        gather nearly whole blocks and have little to pad.
        """;

    private const string Reordered = """
        A page goes to the reorder area whenever an earlier page of its block is still buffered, or has been passed. That happens
        to between a tenth and nine tenths of the pages that leave the buffer.
        """;

    private const string SameHits = """
        In most cases the policies' hit ratios are within a few per cent of each other. Our conjecture is that most pages which
        come again do so soon, while any policy still holds them.
        """;

    private const string LargestBlock = """
        PUD-LRU evicts the largest block. Our conjecture is that in a small buffer this is often the one still being written: on
        the excerpts, it loses mostly with 1 MiB. It also loses on the stand-ins of [its own paper](hu.md).
        """;

    private static readonly Experiment StandIn = new("virtual-write-buffer/buffer-size", "SRC1 stand-in");

    private static readonly Experiment Excerpts =
        new("virtual-write-buffer/excerpts", "Five real excerpts") { NeedsTraces = true };

    private static readonly (string Name, string Words)[] Areas =
        [("small", "128 log blocks"), ("medium", "1,024 log blocks"), ("all-spare", "all spare blocks as logs")];

    public static Paper Paper { get; } = new("virtual-write-buffer", TestedOnGenerators(Claims()))
    {
        Tables = [new(Caption, Excerpts, ProgramsByCase), new(Caption, StandIn, ProgramsByCase)],
    };

    private static IEnumerable<Claim> Claims()
    {
        foreach (Experiment run in (Experiment[])[Excerpts, StandIn])
        {
            foreach ((string area, string words) in Areas)
            {
                yield return new($"With {words}, it wears the flash less than BPLRU and PUD-LRU", "Fig. 4", OnMost, run,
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
            yield return new("The reorder area's own writes are negligible", "Section 4.2", InWords, run, results => Of(
                Cases(results).Select(one => one.At(Vwb)).Select(point => point["ftl.reordered_pages"] / Programs(point)),
                Show.Share,
                share => Rules.Alike(1, 1 - share)).Named("share of all programs"))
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
        }

        yield return new("On Develop, even 64 MiB saves little write traffic", "Fig. 5", InWords, Excerpts, results =>
        {
            double hits = HitRatio(results.At("develop", Vwb).Along(Buffer)[^1]);
            return new($"{Show.Share(hits)} hits", Rules.Alike(1, 1 - hits));
        });
        yield return new("On Proxy, a larger buffer does save wear", "Fig. 4", InWords, Excerpts, results =>
        {
            IReadOnlyList<Results> sizes = results.At("proxy", Vwb).Along(Buffer);
            return Less([Programs(sizes[^1]) / Programs(sizes[0])]);
        });
    }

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
}
