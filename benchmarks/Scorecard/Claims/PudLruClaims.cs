using static ActorSsd.Benchmarks.Scorecard.Claims.Comparisons;
using static ActorSsd.Benchmarks.Scorecard.Claims.HuExperiments;
using static ActorSsd.Benchmarks.Scorecard.Findings;

namespace ActorSsd.Benchmarks.Scorecard.Claims;

/// <summary>Hu, chapter 2. A figure is the range over the RAM sizes, or the best of them where the paper says "up to".</summary>
internal static class PudLruClaims
{
    private const string Threshold = "pud-lru-threshold", Variants = "variants";

    private const string StalePages = """
        At 0.1%, PUD-LRU protects hardly any block, and so evicts the largest. A stand-in's cold writes are single pages, which
        are never the largest: they stay and fill the buffer, while hot blocks leave. A higher threshold, which protects more
        blocks, removes the loss on the Financial1 stand-in. The quick size is not the cause: at the paper's, PUD-LRU has 1.8 to
        2.4 times BPLRU's erases on that stand-in, with 8 to 32 MiB. Both real traces show the paper's gain in erases.
        """;

    private const string NoBuffer = """
        The paper's DFTL and page mapping have no write buffer. Financial1's writes are small and unaligned, so here each then
        costs a read and a program for every page that it touches, and a buffered write costs nothing until it is evicted.
        """;

    private static readonly Experiment Real = Financial1(PudLru), Exchange = CloudPhysics(PudLru);
    private static readonly Experiment TpcE = StandIn(PudLru, "TPC-E");

    public static Table BlocksProgrammed { get; } = new(
        "Erases, and in brackets the blocks' worth of pages programmed. The drive starts with 655 free blocks, which on so short "
        + "a trace makes differences in erases look larger than those in wear.",
        Real,
        results =>
        [
            ["RAM", .. results.Values(Ram)],
            .. results.Values(Variants).Select(scheme => (string[])[scheme, .. results.At(scheme).Along(Ram).Select(point =>
                $"{Show.Count(Erases(point))} ({Show.Count(Programs(point) / point["config.device.pages-per-block"])})")]),
        ]);

    public static IEnumerable<Claim> All() => [.. AgainstOthers(), .. Thresholds(), .. Destaging()];

    private static IEnumerable<Claim> AgainstOthers()
    {
        yield return new("BPLRU beats page mapping with 32 MiB of RAM", "Table 2.1", "erases -55%, response -51%", Real,
            results => UpTo([results.At("32MiB")], Bplru, Page, 22908.0 / 51373, 3.9 / 7.9));
        yield return Saves("Financial1", "Fig. 2.3", Real, Bplru, 30, 56);
        yield return Saves("Financial1", "Fig. 2.3", StandIn(PudLru, "Financial1"), Bplru, 30, 56)
            with
        { Explanation = StalePages };
        yield return Saves("Financial1", "Fig. 2.3", Real, Dftl, 33, 32) with { Explanation = NoBuffer };
        yield return new("With over 24 MiB, PUD-LRU beats page mapping", "Fig. 2.3", InWords, Real,
            results => BothMeasures(results.Along(Ram).TakeLast(2), [PudLru], [Page], Less));
        yield return Saves("Financial2", "Fig. 2.4", StandIn(PudLru, "Financial2"), Bplru, 42, 39)
            with
        { Explanation = StalePages };
        yield return new("DFTL's cache hits, with 16 MiB", "Section 2.3.2", "53%", StandIn(PudLru, "Financial2"),
            results => Shares([results.At(Dftl).Along(Ram)[0]["ftl.map_hit_ratio"]], 0.53))
        { Explanation = NoBlockLocality };
        yield return Saves("Exchange", "Fig. 2.5", Exchange, Bplru, 7, 5) with { Explanation = NotExchange };
        yield return Saves("Exchange", "Fig. 2.5", StandIn(PudLru, "Exchange"), Bplru, 7, 5) with { Explanation = StalePages };
        yield return Saves("Exchange", "Fig. 2.5", Exchange, Dftl, 73, 75) with { Explanation = NotExchange };
        yield return new("With over 40 MiB, DFTL is like page mapping", "Fig. 2.5", InWords, Exchange,
            results => BothMeasures(results.Along(Ram).TakeLast(1), [Dftl], [Page], NearOne))
        { Explanation = "DFTL starts with an empty cache, and reads a translation page for each entry that it first needs." };
        yield return Saves("Build", "Fig. 2.6", StandIn(PudLru, "Build"), Bplru, 7, 8) with { Explanation = StalePages };
        yield return new("On Build, both buffers beat page mapping", "Fig. 2.6", InWords, StandIn(PudLru, "Build"),
            Beats([PudLru, Bplru], [Page]))
        { Explanation = NoBlockLocality };
        yield return new("On TPC-E, PUD-LRU and BPLRU are alike", "Fig. 2.7", InWords, TpcE,
            results => BothMeasures(results.Along(Ram), [PudLru], [Bplru], NearOne));
        yield return new("On TPC-E, both buffers beat page mapping", "Fig. 2.7", InWords, TpcE, Beats([PudLru, Bplru], [Page]));
    }

    private static IEnumerable<Claim> Thresholds()
    {
        static Results[] Each(Results results) => [.. results.Along(Variants).Skip(1)];
        static Finding BelowBplru(Results results) => Join(
            Less(Each(results).Select(point => Erases(point) / Erases(results.At(Bplru)))).Named("erases"),
            Less(Each(results).Select(point => Response(point) / Response(results.At(Bplru)))).Named("response"));
        static Finding Best(Results results)
        {
            string name = results.Values(Variants).Except([Bplru, "0.1%"]).MinBy(other => Erases(results.At(other)))!;
            double ratio = Erases(results.At("0.1%")) / Erases(results.At(name));
            return new($"{Show.Times(ratio)} the erases of {name}", Rules.Greater(1, ratio));
        }

        yield return new("PUD-LRU beats BPLRU at every threshold", "Fig. 2.8", InWords, Financial1(Threshold), BelowBplru)
        {
            Explanation = "It loses only at 50%. The paper's thresholds are not known, and may not go so high.",
        };
        yield return new("0.1% is the best threshold", "Fig. 2.8", InWords, Financial1(Threshold), Best)
        { Explanation = "Erases hardly change from 0.01% to 10%, so no threshold among them is clearly the best." };
        yield return new("0.1% is the best threshold", "Fig. 2.8", InWords, StandIn(Threshold, "Financial1"), Best)
        { Explanation = StalePages };
        yield return new("On TPC-E, the threshold does not matter", "Fig. 2.8", InWords, StandIn(Threshold, "TPC-E"),
            results => NearOne(Each(results).Select(point => Erases(point) / Erases(results.At("0.1%")))));
    }

    private static IEnumerable<Claim> Destaging()
    {
        // Every destage programs one whole block.
        static double Filled(Results point) => point["flash.host_programs"] / Programs(point);

        yield return new("PUD-LRU destages fuller blocks than BPLRU", "Fig. 2.9", InWords, Real,
            results => AboveOne(results.Along(Ram).Ratios(PudLru, Bplru, Filled)))
        { Explanation = "With 32 MiB or more both destage nearly full blocks, which leaves little to gain." };
        yield return new("Its blocks get fuller as the buffer grows", "Fig. 2.9", InWords, Real, results =>
        {
            double[] shares = [.. results.At(PudLru).Along(Ram).Select(Filled)];
            return new(string.Join(", ", shares.Select(Show.Share)), Rules.Greater(shares[^1], shares[0]));
        });
        yield return new("On TPC-E, both destage full blocks", "Fig. 2.9", "almost 100%", TpcE,
            results => Shares(((string[])[PudLru, Bplru]).SelectMany(policy => results.At(policy).Along(Ram)).Select(Filled), 1));
    }

    private static Claim Saves(string trace, string source, Experiment run, string baseline, int erases, int response) => new(
        $"On {trace}, PUD-LRU beats {baseline.ToUpperInvariant()}, at best",
        source,
        $"erases -{erases}%, response -{response}%",
        run,
        results => UpTo(results.Along(Ram), PudLru, baseline, 1 - (erases / 100.0), 1 - (response / 100.0)));

    private static Finding UpTo(IReadOnlyList<Results> sizes, string scheme, string baseline, double erases, double response) =>
        Join(
            Change(sizes.Ratios(scheme, baseline, Erases).Min(), erases).Named("erases"),
            Change(sizes.Ratios(scheme, baseline, Response).Min(), response).Named("response"));
}
