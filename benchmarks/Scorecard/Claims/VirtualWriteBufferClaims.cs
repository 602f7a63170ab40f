using static ActorSsd.Benchmarks.Scorecard.Claims.Comparisons;
using static ActorSsd.Benchmarks.Scorecard.Findings;

namespace ActorSsd.Benchmarks.Scorecard.Claims;

/// <summary>Chen, Liu and Du, NPC 2011, section 4. A figure is the range over the buffer sizes.</summary>
internal static class VirtualWriteBufferClaims
{
    private const string Sweep = "virtual-write-buffer/buffer-size", Buffer = "buffer.size";
    private const string Vwb = "virtual-write-buffer", Bplru = "bplru", PudLru = "pud-lru", Clc = "clc", Fast = "fast";

    private const string TwiceWritten = """
        The paper calls the reorder area's cost negligible, and does not say how it is reclaimed. We count both. A page that
        waits there is programmed twice, and reclaiming the area merges whole blocks. It then leads only at 1 MiB, if at all.
        When the area is so large that it is never reclaimed and no half-written block is ever completed, the paper's lead is
        back; see the table. The stand-in ran at the quick size only.
        """;

    private const string Runs = """
        FAST's log takes a page for one program, and pays only when it merges. It wins where writes are small or come again.
        The Virtual Write Buffer wins on Develop's large writes, which it can often put straight in place.
        """;

    private const string BlockLocality = """
        ARC leads only in the smallest buffers. In larger ones every policy holds the pages that come again, and
        the hit ratios are within a few percent of each other.
        """;

    private const string OneBlockBuffers = """
        PUD-LRU evicts the largest block. In a buffer of a few blocks that is often the one being written, while stale single
        pages stay. It passes BPLRU at 16 MiB on both larger excerpts.
        """;

    private static readonly Experiment StandIn = new(Sweep, "SRC1 stand-in") { ScoredAt = Size.Quick };
    private static readonly Experiment Develop = Trace("Develop, 127,043 requests", "ssdsim/DTRS100M.trace.gz");
    private static readonly Experiment Proxy = Trace("Proxy, 20,000 requests", "msr/prxy_0-20k.csv.gz");
    private static readonly Experiment Web = Trace("MSR web_0, 100,000 requests", "msr/web_0-100k.csv.gz");

    private static readonly Experiment NeverReclaimed = Web with
    {
        Workload = "MSR web_0, with a log that never fills",
        Settings = $"{Web.Settings}; ftl.log-blocks=auto; variants=[{Vwb}, {Bplru}, {PudLru}]",
    };

    public static Paper Paper { get; } = new("virtual-write-buffer", TestedOnGenerators(Claims()))
    {
        Tables = [new("Pages programmed, when nothing is reclaimed.", NeverReclaimed, ProgramsBySize)],
    };

    private static Experiment Trace(string name, string file) => new(Sweep, name)
    {
        Settings = $"trace=${{ACTORSSD_TRACES}}/{file}; workload.ignore-reads=on; device.capacity=auto",
        NeedsTraces = true,
    };

    private static IEnumerable<Claim> Claims()
    {
        Experiment[] all = [StandIn, Develop, Proxy, Web];
        foreach (Experiment run in all)
        {
            yield return new("It erases fewer blocks than BPLRU and PUD-LRU", "Fig. 4", "on most workloads", run,
                results => Below(results, Erases, Bplru, PudLru))
            { Explanation = TwiceWritten };
        }

        // CLC runs with one open block and so has no free ones to start with, which its erases would show and programs do not.
        yield return new("It wears the flash less than CLC, in programs", "Section 1", "on most workloads", Web,
            results => Below(results, Programs, Clc))
        { Explanation = TwiceWritten };
        yield return new("It migrates the fewest pages", "Fig. 6", InWords, Web,
            results => Below(results, Migrated, Bplru, PudLru, Fast))
        { Explanation = TwiceWritten };
        yield return new("The reorder area's own writes are negligible", "Section 4.2", InWords, Develop, results => Of(
            results.At(Vwb).Along(Buffer).Select(point => point["ftl.reordered_pages"] / point["flash.host_programs"]),
            share => $"{Show.Share(share)} more",
            share => Rules.Alike(1 + share, 1)))
        { Explanation = TwiceWritten };
        foreach (Experiment run in all)
        {
            yield return new("It erases fewer blocks than FAST with ARC", "Section 4.3", "usually", run,
                results => Below(results, Erases, Fast))
            { Explanation = run == Develop ? null : Runs };
        }

        foreach (Experiment run in (Experiment[])[StandIn, Proxy, Web])
        {
            yield return new("Its hit ratio is above BPLRU's and PUD-LRU's", "Fig. 5", "on most workloads", run,
                results => AboveOne([.. HitsOver(results, Bplru), .. HitsOver(results, PudLru)]))
            { Explanation = run == StandIn ? null : BlockLocality };
        }

        yield return new("Its hit ratio is FAST's", "Section 4.3", "the same", StandIn,
            results => NearOne(HitsOver(results, Fast)));
        yield return new("PUD-LRU erases fewer blocks than BPLRU", "Fig. 4", "usually", Web,
            results => Less(results.Along(Buffer).Ratios(PudLru, Bplru, Erases)))
        { Explanation = OneBlockBuffers };
        yield return new("Even 64 MiB saves little write traffic", "Fig. 5", InWords, Develop, results =>
        {
            double hits = HitRatio(results.At(Vwb).Along(Buffer)[^1]);
            return new($"{Show.Share(hits)} hits", Rules.Alike(1, 1 - hits));
        });
        yield return new("On Proxy, a larger buffer does save erases", "Fig. 4", InWords, Proxy, results =>
        {
            IReadOnlyList<Results> sizes = results.At(Vwb).Along(Buffer);
            return Less([Erases(sizes[^1]) / Erases(sizes[0])]);
        });
    }

    private static double[] HitsOver(Results results, string other) => results.Along(Buffer).Ratios(Vwb, other, HitRatio);

    private static double Migrated(Results point) => point["flash.padding_programs"] + point["flash.gc_copies"];

    private static Finding Below(Results results, Func<Results, double> figure, params string[] others) =>
        Join(others.Select(other => Less(results.Along(Buffer).Ratios(Vwb, other, figure)).Named(other)));

    private static IEnumerable<string[]> ProgramsBySize(Results results) =>
    [
        ["Buffer", .. results.Values(Buffer)],
        .. results.Values("variants")
            .Select(policy => (string[])[policy, .. results.At(policy).Along(Buffer).Select(Programs).Select(Show.Count)]),
    ];
}
