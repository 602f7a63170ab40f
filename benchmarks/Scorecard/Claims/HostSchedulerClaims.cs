using static ActorSsd.Benchmarks.Scorecard.Claims.Comparisons;
using static ActorSsd.Benchmarks.Scorecard.Claims.DriveStudyExplanations;
using static ActorSsd.Benchmarks.Scorecard.Claims.HuExperiments;
using static ActorSsd.Benchmarks.Scorecard.Findings;

namespace ActorSsd.Benchmarks.Scorecard.Claims;

/// <summary>Hu, chapter 5, which measured real drives.</summary>
internal static class HostSchedulerClaims
{
    private const string Zones = "zones", Noop = "noop", Reads = "workload.read-share", Usual = "8";
    private const string MoreReads = "more-reads", MoreWrites = "more-writes";

    private static readonly string[] Counts = ["1", Usual, "16"];

    private static readonly Experiment Schedulers = new("hu/disk-schedulers", "The paper's");
    public static readonly Experiment Mixing = new("hu/mixing", "The paper's");

    private static readonly Experiment Real = Financial1(Zones).Only([Noop, .. Counts, MoreWrites]);
    private static readonly Experiment Financial2 = StandIn(Zones, "Financial2").Only([Noop, .. Counts, MoreReads]);

    public static IEnumerable<Claim> All() => [.. Motives(), .. Scheduler()];

    private static IEnumerable<Claim> Motives()
    {
        static Claim LikeNoop(string name, string scheduler) => new(
            $"{name} has the bandwidth of noop", "Figs. 5.1, 5.2", InWords, Schedulers, results => NearOne(
                results.Along("workload.pattern").SelectMany(pattern => pattern.Along(Reads))
                    .SelectMany(kind => kind.Along("workload.request-size")).Ratios(scheduler, Noop, Bandwidth)));

        yield return LikeNoop("CFQ", "cfq");
        yield return LikeNoop("Anticipatory", "anticipatory");
        yield return LikeNoop("Deadline", "deadline");
        yield return new("Half reads and half writes are slower than either alone", "Fig. 5.3", "-60% on the Intel 320", Mixing,
            results =>
            {
                double At(string share) => Bandwidth(results.At(share));
                return Change(At("50%") / Math.Min(At("0%"), At("100%")), 0.4);
            })
        { Explanation = NoTurnaround };
        yield return new("No other mix is as slow", "Fig. 5.3", InWords, Mixing, results =>
        {
            string rival = results.Values(Variants).Except(["50%"]).MinBy(share => Bandwidth(results.At(share)))!;
            double ratio = Bandwidth(results.At("50%")) / Bandwidth(results.At(rival));
            return new($"{Show.Times(ratio)} the bandwidth with {rival} reads", Rules.Greater(1, ratio));
        })
        { Explanation = NoTurnaround };
    }

    private static IEnumerable<Claim> Scheduler()
    {
        const string Little = "The number of zones matters little", Turns = "More turns for the commoner kind raise bandwidth";
        static Finding Flat(Results results) => NearOne(Counts.Select(count => Over(results, count, Usual, Bandwidth)));

        yield return new("On Financial1, zones beat noop, at best", "Fig. 5.6", "bandwidth +20%, response -20%", Real,
            results => Best(results, 1.2, 0.8))
        { Explanation = NoopMergesToo };
        yield return new("On Financial2, zones beat noop, at best", "Fig. 5.7", "bandwidth +50%, response -30%", Financial2,
            results => Best(results, 1.5, 0.7))
        { Explanation = NoopMergesToo };
        yield return new(Little, "Fig. 5.6", InWords, Real, Flat);
        yield return new(Little, "Fig. 5.7", InWords, Financial2, Flat);
        yield return new(Turns, "Section 5.2.2", InWords, Real, results => AboveOne(Over(results, MoreWrites, Usual, Bandwidth)))
        { Explanation = ControllerIsBusy };
        yield return new(Turns, "Section 5.2.2", InWords, Financial2,
            results => AboveOne(Over(results, MoreReads, Usual, Bandwidth)))
        { Explanation = ControllerIsBusy };
        yield return NoGain("Exchange", "Fig. 5.8");
        yield return NoGain("MSN", "Fig. 5.9");
        yield return NoGain("Build", "Fig. 5.10") with { Explanation = BuildMerges };
    }

    private static Claim NoGain(string trace, string source) => new(
        $"On {trace}, zones gain no bandwidth over noop", source, InWords, StandIn(Zones, trace).Only([Noop, .. Counts]),
        results => Of(OverNoop(results, Bandwidth), Show.Times, ratio => Rules.Alike(Math.Max(1, ratio), 1)));

    private static double Over(Results results, string variant, string baseline, Func<Results, double> figure) =>
        figure(results.At($"{Variants}={variant}")) / figure(results.At($"{Variants}={baseline}"));

    private static double[] OverNoop(Results results, Func<Results, double> figure) =>
        [.. Counts.Select(count => Over(results, count, Noop, figure))];

    private static Finding Best(Results results, double bandwidth, double response) => Join(
        Change(OverNoop(results, Bandwidth).Max(), bandwidth).Named("bandwidth"),
        Change(OverNoop(results, Response).Min(), response).Named("response"));
}
