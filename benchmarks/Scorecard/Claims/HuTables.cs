using static ActorSsd.Benchmarks.Scorecard.Claims.Comparisons;
using static ActorSsd.Benchmarks.Scorecard.Claims.DriveStudyClaims;
using static ActorSsd.Benchmarks.Scorecard.Claims.HuExperiments;

namespace ActorSsd.Benchmarks.Scorecard.Claims;

/// <summary>The figures and the changed runs on which the explanations rest. Those name a table by its letter.</summary>
internal static class HuTables
{
    private const string ReadPattern = "workload.read-pattern", SmallerDrive = "on 1.5 GiB";

    private static readonly string[] Purposes = ["host_programs", "gc_copies", "padding_programs", "translation_programs"];

    public static IReadOnlyList<Table> All() =>
    [
        .. OfSimulatedDrives().Concat(OfRealDrives())
            .Select((table, at) => table with { Caption = $"**Table {(char)('A' + at)}.** {table.Caption}" }),
    ];

    private static IEnumerable<Table> OfSimulatedDrives()
    {
        yield return new(
            "Pages programmed, and in brackets the share of them that are the host's.",
            PudLruClaims.Real,
            results => Grid(results, "Scheme", Variants, Ram, point =>
                $"{Show.Count(Programs(point))} ({Show.Share(PudLruClaims.Filled(point))})"));
        yield return new(
            "Pages programmed with 16 MiB of RAM, by BPLRU and by PUD-LRU at each threshold.",
            PudLruClaims.Thresholded,
            results => Grid(results, "Stand-in", StandIns, Variants, point => Show.Count(Programs(point))));
        yield return new(
            "Pages programmed, by their purpose. Little RAM is 1 MiB here, medium 16 MiB, and the whole map 64 MiB.",
            GcArmClaims.Real,
            results => ByPurpose(results, ("RAM", Ram)));
        yield return new(
            "The same with 16 MiB, if the reads are random, as in the rows, or sequential.",
            StandIn(GcArm, "Financial2", "Exchange").Only(GcArm, Adaptive)
                .Changed("two kinds of reads", $"sweep.{ReadPattern}=[same, sequential]; {Ram}=medium"),
            results => ByPurpose(results, ("Stand-in", StandIns), ("Reads", ReadPattern)));
        yield return new(
            "Programs with 64 MiB of RAM, if the drive has the 1% of spare blocks of chapter 2.",
            StandIn(GcArm, "MSN")
                .Changed("1% spare", $"spare=1%; spare-with-map=1.394%; {Ram}=whole-map").Only(GcArm, Dftl, Adaptive),
            results => Row(results, "Scheme", Variants, "Programs", point => Show.Count(Programs(point))));
        yield return new(
            "Pages programmed with 16 MiB of RAM, if both periods are twice as long.",
            StandIn(LongGcArm, "TPC-E").With($"{Ram}=medium").Only(Bplru, GcArm, Adaptive),
            results => ByPurpose(results));
    }

    private static IEnumerable<Table> OfRealDrives()
    {
        yield return new(
            "Bandwidth of the log-block FTLs while the third capacity's worth is written, over that in the first.",
            LogBlocks.Changed("filled", "device.precondition=filled"),
            results => Grid(results, "FTL, by range", "ftl.type", AddressRange, point => Show.Times(ThirdOverFirst(point))));
        yield return new(
            "Simulated lifetime over that of Equation 4.1, if GC draws its victims at random.",
            Ranges.Reduced(SmallerDrive).Changed(
                "random victims", $"gc.victim=random; period-variants=sixth; sweep.{AddressRange}=[90%, 100%]"),
            results => [["Range", .. results.Values(AddressRange)], ["Ratio", .. OverEquation(results).Select(Show.Times)]]);
        yield return new(
            "Mean read latency in us, if reads go ahead of waiting writes and between the operations of GC.",
            Reads.Reduced(SmallerDrive).Changed("reads first", "device.reads-first=on").Only("fresh", "100%"),
            results => Row(results, "Range", Variants, "Latency", point => Show.Count(point["latency.read.mean_us"])));
        yield return new(
            "MB/s of reads at depth 64, if the controller spends all of the rated 75 us on each.",
            Depths.Changed(
                "slow reads",
                $"controller.read-command=75us; variants=read; {Depth}=64; sweep.{RequestSize}=[4KiB, 16KiB, 64KiB]"),
            results => Row(results, "Request size", RequestSize, "MB/s", Megabytes));
        yield return new(
            "MB/s of the mix, if the controller takes 250 us to turn from reads to writes or back.",
            HostSchedulerClaims.Mixing.Changed("with a turnaround", "controller.turnaround=250us"),
            results => Row(results, "Reads", Variants, "MB/s", Megabytes));
        yield return new(
            "MB/s under noop, noop without merging and 8 zones, and in brackets the controller's busy time.",
            StandIn("zones", "Financial2", "Exchange", "Build").Only("unmerged", "noop", "8"),
            results => Grid(results, "Stand-in", StandIns, Variants, WithController));
        yield return new(
            "MB/s and the controller's busy time, as in Table L, on the real trace.",
            Financial1("zones").Only("unmerged", "noop", "8") with { Workload = "Financial1, volume 9, also unmerged" },
            results => Row(results, "Scheduler", Variants, "MB/s", WithController));
        yield return new(
            "The same figures, if the controller takes 250 us to turn from reads to writes or back.",
            StandIn("zones", "Financial1", "Financial2")
                .Changed("with a turnaround", "controller.turnaround=250us").Only("noop", "8"),
            results => Grid(results, "Stand-in", StandIns, Variants, WithController));
    }

    private static string[][] ByPurpose(Results results, params (string Heading, string Key)[] axes)
    {
        IEnumerable<string[]> Rows(Results part, string[] keys) => keys is [var key, .. var rest]
            ? part.Values(key).Zip(part.Along(key))
                .SelectMany(step => Rows(step.Second, rest).Select(row => (string[])[step.First, .. row]))
            : [[.. Purposes.Select(purpose => Show.Count(part[$"flash.{purpose}"]))]];

        return
        [
            [.. axes.Select(axis => axis.Heading), "Scheme", "The host's", "GC's copies", "Padding", "Translation"],
            .. Rows(results, [.. axes.Select(axis => axis.Key), Variants]),
        ];
    }

    private static string Megabytes(Results point) => Show.Count(Bandwidth(point) / 1e6);

    private static string WithController(Results point) => $"{Megabytes(point)} ({Show.Share(point["controller.busy"])})";

    private static string[][] Row(Results results, string corner, string axis, string name, Func<Results, string> cell) =>
        [[corner, .. results.Values(axis)], [name, .. results.Along(axis).Select(cell)]];

    private static string[][] Grid(Results results, string corner, string down, string across, Func<Results, string> cell) =>
    [
        [corner, .. results.Values(across)],
        .. results.Values(down).Zip(results.Along(down), (name, row) => (string[])[name, .. row.Along(across).Select(cell)]),
    ];
}
