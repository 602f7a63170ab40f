using static ActorSsd.Benchmarks.Scorecard.Claims.Comparisons;
using static ActorSsd.Benchmarks.Scorecard.Findings;

namespace ActorSsd.Benchmarks.Scorecard.Claims;

/// <summary>Kim and Kim, 2013, section IV.B. We read their gains in hit ratio as percentage points.</summary>
internal static class NcqAwareLruClaims
{
    private const string Sweep = "ncq-aware-lru/buffer-size", Buffer = "buffer.size", Workloads = "workload-variants";
    private const string Aware = "ncq-aware", Lru = "lru";

    private const string UnknownRange = """
        The gain is just under half of the paper's. Its size depends on the address range, which the paper does not give: a
        queued request can only save data that is already buffered. In a range of 1 GiB almost none is, as the last table shows.
        """;

    // Hits are few, so one run is too noisy.
    private static readonly Experiment Narrow = new(Sweep, "The paper's, in 32 MiB, five seeds")
    {
        Settings = "workload.range=32MiB; sweep.seed=[1, 2, 3, 4, 5]",
    };

    private static readonly Experiment Wide = new(Sweep, "The paper's, in 1 GiB") { Settings = "sweep.workload.range=[1GiB]" };

    public static Paper Paper { get; } = new("ncq-aware-lru", [.. Claims()])
    {
        Tables =
        [
            new("The gain in hit ratio, in percentage points, and in brackets how busy the flash is.", Narrow, GainsBySize),
            new("The same in a wide range.", Wide, GainsBySize),
        ],
    };

    private static IEnumerable<Claim> Claims()
    {
        foreach ((string workload, int points) in new[] { ("workload-1", 4), ("workload-2", 2) })
        {
            string name = workload.Replace('-', ' ');
            Results Smallest(Results results) => results.At(workload).Along(Buffer)[0];
            Results Large(Results results) => results.At(workload, "16MiB");

            yield return new($"With 1 MiB, the hit ratio of {name} is above LRU's", "Fig. 3", InWords, Narrow,
                results => AboveOne(new[] { Smallest(results) }.Ratios(Aware, Lru, HitRatio)));
            yield return new("The size of that gain", "Fig. 3", $"{points} points", Narrow, results =>
                new($"{Points(Smallest(results))} points", Rules.Change(1 + (100 * Gain(Smallest(results))), 1 + points)))
            { Explanation = UnknownRange };
            yield return new($"The gain of {name} is smaller in a large buffer", "Section IV.B", InWords, Narrow, results => new(
                $"{Points(Smallest(results))} points with 1 MiB, {Points(Large(results))} with 16 MiB",
                Rules.Greater(Gain(Smallest(results)), Gain(Large(results)))));
        }

        yield return new("Bandwidth rises, at best", "Fig. 4", "+5% and +2%", Narrow, results => Best(results, 1.05, 1.02))
        { Explanation = UnknownRange };
        yield return new("IOPS rise, at best", "Fig. 5", "+4% and +1%", Narrow, results => Best(results, 1.04, 1.01))
        { AtQuickSize = Verdict.DirectionOnly };
    }

    private static double Gain(Results pair) => HitRatio(pair.At(Aware)) - HitRatio(pair.At(Lru));

    private static string Points(Results pair) => $"{100 * Gain(pair):0.0;-0.0;0.0}";

    private static double Busy(Results point) => 1 - point["channel_time.idle"];

    // A drive that keeps up has the bandwidth of the arrivals under any policy, so only that while it works can differ.
    private static Finding Best(Results results, params double[] papers) => Join(results.Along(Workloads).Zip(
        papers,
        (workload, gain) => Change(
            workload.Along(Buffer).Where(size => Busy(size.At(Lru)) > 0).Ratios(Aware, Lru, run => run.Iops / Busy(run)).Max(),
            gain)));

    private static IEnumerable<string[]> GainsBySize(Results results) =>
    [
        ["Workload", .. results.Values(Buffer)],
        .. results.Values(Workloads).Select(workload => (string[])
        [
            workload, .. results.At(workload).Along(Buffer).Select(size => $"{Points(size)} ({Show.Share(Busy(size.At(Lru)))})"),
        ]),
    ];
}
