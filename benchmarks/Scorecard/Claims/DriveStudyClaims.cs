using static ActorSsd.Benchmarks.Scorecard.Claims.Comparisons;
using static ActorSsd.Benchmarks.Scorecard.Claims.DriveStudyExplanations;
using static ActorSsd.Benchmarks.Scorecard.Findings;

namespace ActorSsd.Benchmarks.Scorecard.Claims;

/// <summary>Hu, chapter 4, which measured real drives.</summary>
internal static class DriveStudyClaims
{
    public const string AddressRange = "workload.range", Depth = "host.queue-depth", RequestSize = "workload.request-size";
    private const string Widest = $"{AddressRange}=100%", Papers = "The paper's";

    public static readonly Experiment Ranges = new("hu/address-range", Papers), Reads = new("hu/read-latency", Papers);

    public static readonly Experiment LogBlocks = new("hu/log-block", $"{Papers}, on 300 MiB")
    {
        ScoredAt = Size.Reduced,
        NeedsHistory = true,
    };

    public static readonly Experiment Depths = new("hu/queue-depth", Papers)
    {
        Settings = $"sweep.{Depth}=[8, 64]; sweep.{RequestSize}=[1KiB, 4KiB, 16KiB, 64KiB, 256KiB]",
    };

    public static IEnumerable<Claim> All() => [.. Writes(), .. ReadLatency(), .. QueueDepth()];

    private static IEnumerable<Claim> Writes()
    {
        static double[] Kept(Results results) => results.Along(AddressRange).Ratios("sixth", "first", Bandwidth);
        static Finding Falling(double[] figures, Func<double, string> show) =>
            new(string.Join(", ", figures.Select(show)), Rules.All(figures.Zip(figures.Skip(1), Rules.Greater)));

        yield return new("Until the drive is full, the range does not affect bandwidth", "Figs. 3.1, 4.1", InWords, Ranges,
            results => NearOne(OverWidest(results.At("first"), Bandwidth)));
        yield return new("In 10% of the addresses, bandwidth stays", "Fig. 4.1", InWords, Ranges,
            results => NearOne(Kept(results)[0]));
        yield return new("In all of them, little of it is left", "Fig. 4.1", "12% to 30%", Ranges,
            results => Shares([Kept(results)[^1]], 0.12, 0.3));
        yield return new("50%, 70% and 90% fall between", "Fig. 4.1", InWords, Ranges,
            results => Falling(Kept(results), Show.Share));
        yield return new("Writes take far longer in the whole range than in 10%", "Fig. 4.3", InWords, Ranges,
            results => AboveOne(1 / OverWidest(results.At("sixth"), Response)[0]));
        yield return new("With log blocks, the range does not affect bandwidth", "Fig. 4.4", InWords, LogBlocks,
            results => results.Each("ftl.type", ftl => NearOne(OverWidest(ftl, LastThird))))
        { Explanation = SharedLogs };
        yield return new("With log blocks, bandwidth stays as more is written", "Fig. 4.4", InWords, LogBlocks,
            results => results.Each("ftl.type", ftl => NearOne(ftl.Along(AddressRange).Select(ThirdOverFirst))))
        { Explanation = ErasedStart };
        yield return new("A narrower range makes the drive last longer", "Fig. 4.5", InWords, Ranges,
            results => Falling(OverWidest(results.At("sixth"), Lifetime), Show.Times));
        yield return new("The drive takes the writes that Equation 4.1 predicts", "Section 4.2.4", "1.00x", Ranges,
            results => NearOne(OverEquation(results.At("sixth"))))
        { Explanation = AverageVictim };
    }

    private static IEnumerable<Claim> ReadLatency()
    {
        const string Source = "Figs. 4.6 to 4.8", Mean = "latency.read.mean_us", Deviation = "latency.read.deviation_us";
        static double Growth(Results results, string range, string figure) =>
            results.At(range)[figure] / results.At("fresh")[figure];

        yield return new("In 10% of the addresses, the mean read latency stays", Source, InWords, Reads,
            results => NearOne(Growth(results, "10%", Mean)));
        yield return new("So does its standard deviation", Source, InWords, Reads,
            results => NearOne(Growth(results, "10%", Deviation)));
        yield return new("In all of them, reads get slower than on a fresh drive", "Fig. 4.7", "5x on the Intel 320", Reads,
            results => Of([Growth(results, "100%", Mean)], Show.Times, ratio => Rules.Change(ratio, 5)))
        { Explanation = ReadsWait };
        yield return new("Their standard deviation grows too", Source, InWords, Reads,
            results => AboveOne(Growth(results, "100%", Deviation)));
        yield return new("It grows in 50% of the addresses already, and more in 70%", "Fig. 4.9", InWords, Reads, results =>
        {
            (double half, double more) = (Growth(results, "50%", Deviation), Growth(results, "70%", Deviation));
            return new($"{Show.Times(half)}, {Show.Times(more)}", Rules.All(Rules.Greater(half, 1), Rules.Greater(more, half)));
        });
    }

    private static IEnumerable<Claim> QueueDepth()
    {
        static Results At(Results results, string size, int depth) => results.At($"{RequestSize}={size}", $"{Depth}={depth}");
        static Func<Results, Finding> Both(Func<Results, Finding> judge) => results => results.Each("variants", judge);
        const string Source = "Figs. 4.10 to 4.12";

        yield return new("The request size sets the peak: 64 KiB has more than 4 KiB at depth 64", Source, InWords, Depths,
            Both(kind => AboveOne(Bandwidth(At(kind, "64KiB", 64)) / Bandwidth(At(kind, "4KiB", 64)))))
        { Explanation = LinkLimitsReads };
        yield return new("The peak still rises from 16 to 64 KiB", Source, InWords, Depths,
            Both(kind => AboveOne(Bandwidth(At(kind, "64KiB", 64)) / Bandwidth(At(kind, "16KiB", 64)))))
        { Explanation = LinkLimitsReads };
        yield return new("Depth 8 reaches the peak of every size", Source, InWords, Depths, Both(kind =>
            NearOne(kind.Values(RequestSize).Select(size => Bandwidth(At(kind, size, 8)) / Bandwidth(At(kind, size, 64))))));
        yield return new("64 KiB at depth 8 has the bandwidth of 256 KiB at depth 64", Source, InWords, Depths,
            Both(kind => NearOne(Bandwidth(At(kind, "64KiB", 8)) / Bandwidth(At(kind, "256KiB", 64)))));
        yield return new("Response time is linear in the depth: 64 over 8, at 64 KiB", Source, "8x", Depths, Both(kind =>
            Of([Response(At(kind, "64KiB", 64)) / Response(At(kind, "64KiB", 8))], Show.Times, ratio => Rules.Value(ratio, 8))));
        yield return new("It grows faster for larger requests: 256 KiB over 64 KiB", Source, InWords, Depths, Both(kind =>
        {
            double Slope(string size) => Response(At(kind, size, 64)) - Response(At(kind, size, 8));
            return AboveOne(Slope("256KiB") / Slope("64KiB"));
        }));
    }

    private static double[] OverWidest(Results results, Func<Results, double> figure) =>
        [.. results.Along(AddressRange).Select(point => figure(point) / figure(results.At(Widest)))];

    private static double LastThird(Results point) => point.WriteBandwidth(2 / 3.0, 1);

    public static double ThirdOverFirst(Results point) => LastThird(point) / point.WriteBandwidth(0, 1 / 3.0);

    private static double Lifetime(Results point) => point["wear.levelled_lifetime_write_bytes"];

    // The result's own hu_lifetime_write_bytes takes the whole capacity to be in use.
    public static IEnumerable<double> OverEquation(Results results) => results.Values(AddressRange).Select(range =>
    {
        Results point = results.At($"{AddressRange}={range}");
        double physical = 1 + point["drive.over_provisioning"], inUse = double.Parse(range.TrimEnd('%')) / 100 / physical;
        double cycles = inUse + ((1 - inUse) * point["config.device.endurance"]);
        return Lifetime(point) / (point["drive.capacity_bytes"] * physical * cycles);
    });
}
