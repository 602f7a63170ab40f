using static ActorSsd.Benchmarks.Scorecard.Claims.Comparisons;
using static ActorSsd.Benchmarks.Scorecard.Claims.GcArmExplanations;
using static ActorSsd.Benchmarks.Scorecard.Claims.HuExperiments;
using static ActorSsd.Benchmarks.Scorecard.Findings;

namespace ActorSsd.Benchmarks.Scorecard.Claims;

/// <summary>Hu, chapter 3. A figure is the range over the paper's RAM sizes. AP is adaptive partitioning.</summary>
internal static class GcArmClaims
{
    private const string Little = "little", WholeMap = "whole-map";

    // The map entries of this volume take less than 1 MiB, and would never overflow the paper's sizes.
    public static readonly Experiment Real = Financial1(GcArm).Drained().With("little-ram=1MiB; half-little-ram=512KiB");

    private static readonly Experiment Financial2 = AtNamedSizes("Financial2");
    private static readonly Experiment Msn = StandIn(GcArm, "MSN").With($"{Ram}={WholeMap}");

    // In the usual periods, its map entries would not overflow 16 MiB.
    private static readonly Experiment SmallMsn =
        StandIn(LongGcArm, "MSN").With($"sweep.{Ram}.{WholeMap}=null").Only(GcArm, Dftl, Adaptive);

    private static readonly Experiment Exchange = AtNamedSizes("Exchange"), TpcE = AtNamedSizes("TPC-E");

    public static IEnumerable<Claim> All() => [.. OnFinancial1(), .. OnFinancial2(), .. OnExchange(), .. OnMsn(), .. OnTpcE()];

    private static IEnumerable<Claim> OnFinancial1()
    {
        yield return new("On Financial1, GC-ARM has a small lead over BPLRU", "Fig. 3.6", InWords, Real, Beats([GcArm], Bplru))
        { Explanation = GcRemains };
        yield return new("Both beat DFTL, even if its whole map is in RAM", "Fig. 3.6", InWords, Real,
            Beats([GcArm, Bplru], Dftl));
        yield return new("Both beat AP", "Fig. 3.6", InWords, Real, Beats([GcArm, Bplru], Adaptive));
        yield return new("GC is more efficient under GC-ARM than under DFTL and AP", "Fig. 3.6", InWords, Real, MoreEfficient);
        yield return new("GC-ARM's programs are mostly the host's data", "Fig. 3.11", "90%", Real,
            results => Shares(ShareOf(results, GcArm, "flash.host_programs"), 0.9))
        { Explanation = GcRemains };
        yield return new("It writes fewer translation pages than DFTL and AP", "Fig. 3.11", InWords, Real,
            results => FewerTranslations(Sizes(results)))
        { Explanation = MapFits };
    }

    private static IEnumerable<Claim> OnFinancial2()
    {
        yield return new("On Financial2, GC-ARM, AP and DFTL beat BPLRU", "Fig. 3.7", InWords, Financial2,
            Beats([GcArm, Adaptive, Dftl], Bplru))
        { Explanation = TooFull };
        yield return new("GC-ARM beats DFTL and AP", "Fig. 3.7", InWords, Financial2, Beats([GcArm], Dftl, Adaptive))
        { Explanation = RandomReads };
        yield return new("It writes fewer translation pages than they do", "Fig. 3.12", InWords, Financial2,
            results => FewerTranslations(Sizes(results)))
        { Explanation = RandomReads };
    }

    private static IEnumerable<Claim> OnExchange()
    {
        yield return new("On Exchange, GC-ARM and BPLRU beat DFTL and AP", "Fig. 3.8", InWords, Exchange,
            Beats([GcArm, Bplru], Dftl, Adaptive))
        { Explanation = RandomReads };
        yield return new("GC-ARM is close to BPLRU", "Fig. 3.8", InWords, Exchange,
            results => Alike(Sizes(results), GcArm, Bplru))
        { Explanation = HalfEmptyBlocks };
        yield return new("GC is more efficient under GC-ARM than under DFTL and AP", "Fig. 3.8", InWords, Exchange, MoreEfficient)
        { Explanation = RandomReads };
    }

    private static IEnumerable<Claim> OnMsn()
    {
        yield return new("On MSN, with RAM for the whole map, GC-ARM, AP and DFTL beat BPLRU", "Fig. 3.9", InWords, Msn,
            results => Beat([results], [GcArm, Adaptive, Dftl], Bplru))
        { Explanation = TooFull };
        yield return new("With that much, GC-ARM is like DFTL and AP", "Fig. 3.9", InWords, Msn,
            results => BothMeasures([results], [GcArm], [Dftl, Adaptive], NearOne));
        yield return new("With under 48 MiB, GC-ARM beats DFTL and AP", "Fig. 3.9", InWords, SmallMsn,
            results => Beat(results.Along(Ram), [GcArm], Dftl, Adaptive))
        { Explanation = GcDominates };
        yield return new("It then writes fewer translation pages than they do", "Fig. 3.14", InWords, SmallMsn,
            results => FewerTranslations([.. results.Along(Ram)]));
    }

    private static IEnumerable<Claim> OnTpcE()
    {
        yield return new("On TPC-E, GC-ARM and BPLRU beat DFTL", "Fig. 3.10", InWords, TpcE, Beats([GcArm, Bplru], Dftl));
        yield return new("GC-ARM beats AP and BPLRU", "Fig. 3.10", InWords, TpcE, Beats([GcArm], Adaptive, Bplru))
        { Explanation = AnyBufferWill };
        yield return new("GC-ARM's victims are wholly invalid", "Fig. 3.10", "128 of 128 pages", TpcE,
            results => Shares(Sizes(results).Select(size => Efficiency(size.At(GcArm))), 1));
        yield return new("Nearly all programs of DFTL and AP are GC's", "Fig. 3.15", "99%", TpcE,
            results => Join(
                Shares(ShareOf(results, Dftl, "flash.gc_copies"), 0.99).Named("DFTL"),
                Shares(ShareOf(results, Adaptive, "flash.gc_copies"), 0.99).Named("AP")))
        { Explanation = AnyBufferWill };
    }

    private static Experiment AtNamedSizes(string trace) => StandIn(GcArm, trace).With($"sweep.{Ram}.{Little}=null");

    private static Results[] Sizes(Results results) => [.. results.Values(Ram).Except([Little]).Select(size => results.At(size))];

    private static Func<Results, Finding> Beats(string[] schemes, params string[] baselines) =>
        results => Beat(Sizes(results), schemes, baselines);

    private static IEnumerable<double> ShareOf(Results results, string scheme, string part) =>
        Sizes(results).Select(size => size.At(scheme)).Select(point => point[part] / Programs(point));

    private static double Efficiency(Results point) => point["gc.efficiency"];

    private static Finding MoreEfficient(Results results) =>
        Compare(Sizes(results), Efficiency, Show.Share, ratio => Rules.Greater(ratio, 1));

    private static Finding FewerTranslations(Results[] sizes) =>
        Compare(sizes, point => point["flash.translation_programs"], Show.Count, ratio => Rules.Greater(1, ratio));

    /// <summary>Shows the figures of GC-ARM, DFTL and AP, and judges GC-ARM's over each of the other two.</summary>
    private static Finding Compare(
        Results[] sizes, Func<Results, double> figure, Func<double, string> show, Func<double, Verdict> rule)
    {
        string Of(string scheme) => Show.Range(sizes.Select(size => figure(size.At(scheme))), show);

        double[] ratios = [.. sizes.Ratios(GcArm, Dftl, figure), .. sizes.Ratios(GcArm, Adaptive, figure)];
        return new($"GC-ARM: {Of(GcArm)}; DFTL: {Of(Dftl)}; AP: {Of(Adaptive)}", Rules.All(ratios.Select(rule)));
    }
}
