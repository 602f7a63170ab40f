using static ActorSsd.Benchmarks.Scorecard.Claims.Comparisons;
using static ActorSsd.Benchmarks.Scorecard.Claims.HuExperiments;
using static ActorSsd.Benchmarks.Scorecard.Claims.PudLruExplanations;
using static ActorSsd.Benchmarks.Scorecard.Findings;

namespace ActorSsd.Benchmarks.Scorecard.Claims;

/// <summary>Hu, chapter 2. A figure is the range over the RAM sizes, or the best of them where the paper says "up to".</summary>
internal static class PudLruClaims
{
    private const string Threshold = "pud-lru-threshold", Usual = "0.1%";

    public static readonly Experiment Real = Financial1(PudLru).Drained();
    public static readonly Experiment Thresholded = StandIn(Threshold, "Financial2", "Exchange", "Build");

    private static readonly Experiment Financial2 = Buffers("Financial2"), Exchange = Buffers("Exchange");
    private static readonly Experiment Build = StandIn(PudLru, "Build").Only(PudLru, Bplru, Page);
    private static readonly Experiment TpcE = StandIn(PudLru, "TPC-E").Only(PudLru, Bplru, Page);
    private static readonly Experiment WithUpdates = Buffers("Financial2", "Exchange", "Build");
    private static readonly Experiment LongExchange = StandIn("small-map", "Exchange");

    public static IEnumerable<Claim> All() => [.. AgainstBplru(), .. AgainstPageMapping(), .. Thresholds(), .. Destaging()];

    /// <summary>The host's share of a destaged block. Every destage programs a whole one.</summary>
    public static double Filled(Results point) => point["flash.host_programs"] / Programs(point);

    private static Experiment Buffers(params string[] traces) => StandIn(PudLru, traces).Only(PudLru, Bplru);

    private static IEnumerable<Claim> AgainstBplru()
    {
        const string Always = "PUD-LRU beats BPLRU at every RAM size";

        yield return Saves("Financial1", "Fig. 2.3", Real, Bplru, 30, 56) with { Explanation = LittleToSave };
        yield return Saves("Financial1", "Fig. 2.3", Buffers("Financial1"), Bplru, 30, 56) with { Explanation = RecencyAlone };
        yield return Saves("Financial2", "Fig. 2.4", Financial2, Bplru, 42, 39) with { Explanation = RecencyAlone };
        yield return Saves("Exchange", "Fig. 2.5", Exchange, Bplru, 7, 5) with { Explanation = RecencyAlone };
        yield return Saves("Build", "Fig. 2.6", Buffers("Build").Repeated(), Bplru, 7, 8) with { Explanation = RecencyAlone };
        yield return new("On TPC-E, PUD-LRU and BPLRU are alike", "Fig. 2.7", InWords, TpcE,
            results => Alike(results.Along(Ram), PudLru, Bplru));
        yield return new(Always, "Section 2.3.5", InWords, Real, results => Beat(results.Along(Ram), [PudLru], Bplru))
        { Explanation = LittleToSave };
        yield return new(Always, "Section 2.3.5", InWords, WithUpdates, results => Beat(Cases(results), [PudLru], Bplru))
        { Explanation = RecencyAlone };
    }

    private static IEnumerable<Claim> AgainstPageMapping()
    {
        yield return new("BPLRU beats page mapping with 32 MiB of RAM", "Table 2.1", "erases -55%, response -51%", Real,
            results => UpTo([results.At("32MiB")], Bplru, Page, 22908.0 / 51373, 3.9 / 7.9))
        { Explanation = Unbuffered };
        yield return Saves("Financial1", "Fig. 2.3", Real, Dftl, 33, 32) with { Explanation = Unbuffered };
        yield return new("On Financial1, PUD-LRU wears less than page mapping with over 24 MiB, and is always faster", "Fig. 2.3",
            InWords, Real, results => Join(
                Less(results.Along(Ram).TakeLast(2).Ratios(PudLru, Page, Programs)).Named("programs"),
                Less(results.Along(Ram).Ratios(PudLru, Page, Response)).Named("response")));
        yield return new("On Exchange, PUD-LRU beats a DFTL whose map entries overflow its RAM", "Fig. 2.5",
            "erases -73%, response -75%", LongExchange, results => UpTo([results], PudLru, Dftl, 0.27, 0.25));
        yield return new("Once they fit, DFTL is like page mapping", "Fig. 2.5", InWords, LongExchange,
            results => Alike([results], "whole-map", Page));
        yield return new("It is then also like PUD-LRU", "Fig. 2.5", InWords, LongExchange,
            results => Alike([results], "whole-map", PudLru))
        { Explanation = GcAndNotMap };
        foreach ((string trace, string source, Experiment run) in
            ((string, string, Experiment)[])[("Build", "Fig. 2.6", Build), ("TPC-E", "Fig. 2.7", TpcE)])
        {
            yield return new($"On {trace}, both buffers beat page mapping", source, InWords, run,
                results => Beat(results.Along(Ram), [PudLru, Bplru], Page));
        }
    }

    private static IEnumerable<Claim> Thresholds()
    {
        const string Always = "PUD-LRU beats BPLRU at every threshold", Best = $"{Usual} is the best threshold";
        static string[] Each(Results results) => [.. results.Values(Variants).Except([Bplru])];
        static Finding BelowBplru(Results results) => Beat([results], Each(results), Bplru);
        static Finding Lowest(Results results)
        {
            string rival = Each(results).Except([Usual]).MinBy(other => Programs(results.At(other)))!;
            double ratio = Programs(results.At(Usual)) / Programs(results.At(rival));
            return new($"{Show.Times(ratio)} the programs of {rival}", Rules.Greater(1, ratio));
        }

        Experiment real = Financial1(Threshold).Drained();
        yield return new(Always, "Fig. 2.8", InWords, real, BelowBplru)
        { Explanation = FlatThresholds };
        yield return new(Always, "Fig. 2.8", InWords, Thresholded,
            results => BelowBplru(results.At("financial2-stand-in")).Named("Financial2"))
        { Explanation = RecencyAlone };
        yield return new(Best, "Fig. 2.8", InWords, real, Lowest)
        { Explanation = FlatThresholds };
        yield return new(Best, "Fig. 2.8", InWords, Thresholded, results => results.Each(StandIns, Lowest))
        { Explanation = RecencyAlone };
        yield return new("On TPC-E, the threshold does not matter", "Fig. 2.8", InWords, StandIn(Threshold, "TPC-E"),
            results => BothMeasures([results], Each(results), [Usual], NearOne));
    }

    private static IEnumerable<Claim> Destaging()
    {
        const string Fuller = "PUD-LRU destages fuller blocks than BPLRU", Faster = "They do so faster than BPLRU's";
        static double Rise(Results policy) => Filled(policy.Along(Ram)[^1]) - Filled(policy.Along(Ram)[0]);
        static Finding FillsFaster(Results results) => AboveOne(Rise(results.At(PudLru)) / Rise(results.At(Bplru)));

        yield return new(Fuller, "Fig. 2.9", InWords, Real,
            results => AboveOne(results.Along(Ram).Ratios(PudLru, Bplru, Filled)))
        { Explanation = LittleToSave };
        yield return new(Fuller, "Fig. 2.9", InWords, WithUpdates,
            results => AboveOne(Cases(results).Ratios(PudLru, Bplru, Filled)))
        { Explanation = RecencyAlone };
        yield return new("Its blocks get fuller as the buffer grows", "Fig. 2.9", InWords, Real, results =>
        {
            double[] shares = [.. results.At(PudLru).Along(Ram).Select(Filled)];
            Verdict verdict = shares.Order().SequenceEqual(shares) ? Rules.Greater(shares[^1], shares[0]) : Verdict.DoesNotHold;
            return new(string.Join(", ", shares.Select(Show.Share)), verdict);
        });
        yield return new(Faster, "Fig. 2.9", InWords, Real, FillsFaster)
        { Explanation = LittleToSave };
        yield return new(Faster, "Fig. 2.9", InWords, WithUpdates, results => results.Each(StandIns, FillsFaster))
        { Explanation = RecencyAlone };
        yield return new("On TPC-E, both destage full blocks", "Fig. 2.9", "almost 100%", TpcE,
            results => Shares(((string[])[PudLru, Bplru]).SelectMany(policy => results.At(policy).Along(Ram)).Select(Filled), 1));
    }

    private static IEnumerable<Results> Cases(Results results) => results.Along(StandIns).SelectMany(trace => trace.Along(Ram));

    private static Claim Saves(string trace, string source, Experiment run, string baseline, int erases, int response) => new(
        $"On {trace}, PUD-LRU beats {baseline.ToUpperInvariant()}, at best",
        source,
        $"erases -{erases}%, response -{response}%",
        run,
        results => UpTo(results.Along(Ram), PudLru, baseline, 1 - (erases / 100.0), 1 - (response / 100.0)));

    private static Finding UpTo(IReadOnlyList<Results> sizes, string scheme, string baseline, double erases, double response) =>
        Join(
            Change(sizes.Ratios(scheme, baseline, Programs).Min(), erases).Named("programs"),
            Change(sizes.Ratios(scheme, baseline, Response).Min(), response).Named("response"));
}
