using System.Text.Json.Nodes;
using static ActorSsd.Benchmarks.Scorecard.Claims.ChangWenExperiments;

namespace ActorSsd.Benchmarks.Scorecard.Claims;

/// <summary>The runs behind the notes on Chang and Wen's claims.</summary>
internal static class ChangWenTables
{
    private const string OnlyDftl = "sweep.ftl.type=[dftl]", BothEvictions = "sweep.ftl.dftl.eviction=[single, batch]";
    private const string Smaller = "smaller";

    public static IReadOnlyList<Table> All { get; } =
    [
        Of("Table A: the figures behind Figure 9.", ChannelTime(Workload.Random)),
        Of("Table B: the same.", ChannelTime(Workload.Desktop)),
        Of("Table C: DFTL's two rules of eviction.", ChannelTime(Workload.Random).Reduced(Smaller)
            .With(OnlyDftl, BothEvictions, "variants=[fi, gca, cf]")),
        Of("Table D: the same.", ChannelTime(Workload.Multimedia).Reduced(Smaller).With(OnlyDftl, BothEvictions)),
        Of("Table E: preemption under GCA.", Run("preemption", Workload.Random).Reduced(Smaller)
            .With("sweep.ftl.type=[dftl, page]")),
        Of("Table F: larger buffers.", LeadOfCf(Workload.Random)),
        Of("Table G: a buffer of 8 MiB.", LargeBuffer(Workload.WindowsTrace)),
        Of("Table H: two planes.", TwoPlanes(Workload.Desktop)),
        Of("Table I: two planes, 32 MiB and batched eviction.", TwoPlanes(Workload.Multimedia).Reduced(Smaller)
            .With(OnlyDftl, "sweep.buffer.size=[32MiB]", "ftl.dftl.eviction=batch")),
        Of("Table J: the figures behind Figure 9, on long writes.", ChannelTime(Workload.Multimedia)),
    ];

    private static Table Of(string caption, Experiment run) => new(caption, run, results =>
    [
        ["Point", "IOPS", "Host", "GC", "Idle", "Write amp.", "Data blocks merged for a log block"],
        .. results.Each.Select(point => Row(point.Name, point.Json)),
    ]);

    private static string[] Row(string name, JsonNode result) =>
    [
        name,
        Show.Count((double)result["host"]!["iops"]!),
        .. ((string[])["host", "gc", "idle"]).Select(use => Show.Share((double)result["channel_time"]![use]!)),
        $"{(double)result["flash"]!["write_amplification"]!:F2}",
        $"{(double?)result["ftl"]!["full_merges_per_log_block"]:F1}",
    ];
}
