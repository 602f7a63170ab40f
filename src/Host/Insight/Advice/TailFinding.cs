using ActorSsd.Experiments.Attribution;
using ActorSsd.Firmware;
using ActorSsd.Host.Insight.Latency;
using ActorSsd.Protocol.Results;
using ActorSsd.Protocol.Settings;
using static ActorSsd.Experiments.Basics.Figures;

namespace ActorSsd.Host.Insight.Advice;

/// <summary>
/// One sentence on what causes the tail of the latency: another workload if any does, and else a part of the drive.
/// </summary>
internal static class TailFinding
{
    /// <summary>Background GC needs lanes with time to spare.</summary>
    private const double LeastIdleShare = 0.05;

    /// <summary>Null if no request took any time.</summary>
    public static string? Of(RunProfile run, Tenancy tenancy) => OfNeighbour(run, tenancy) ?? OfDrive(run);

    private static string? OfDrive(RunProfile run)
    {
        if (run.Insight.Latency.All is not LatencySplit split || split.SlowestUs.Values.Sum() is not (> 0 and double slowestUs))
        {
            return null;
        }

        LatencyCause cause = Enum.GetValues<LatencyCause>().MaxBy(split.MeanOfSlowestUs);
        return $"The slowest 1% of requests take {Time(slowestUs)}, "
            + $"of which {Percent(split.MeanOfSlowestUs(cause) / slowestUs)} is "
            + $"{(cause == LatencyCause.OwnWork ? "" : "a wait for ")}{WordsFor(cause)}; see {SettingFor(cause, run, split)}.";
    }

    // The victim is the workload whose tail owes most to others, if that is more than a quarter.
    private static string? OfNeighbour(RunProfile run, Tenancy tenancy)
    {
        static double Owed(WorkloadFigures workload) =>
            workload.Waits?.Slowest is { LatencyUs: > 0 } tail ? tail.ByOthers.TotalUs / tail.LatencyUs : 0;

        if (run.Result.Workloads.MaxBy(Owed) is not { Waits.Slowest: { } tail } victim || Owed(victim) <= 0.25)
        {
            return null;
        }

        (int culprit, Delays delays) =
            tail.By.Index().Where(each => each.Item.Name != victim.Name).MaxBy(each => each.Item.TotalUs);
        LatencyCause cause = LatencyCause.Buffer + delays.PartsUs().Index().MaxBy(part => part.Item).Index;
        return $"The slowest 1% of {victim.Name}'s requests take {Time(tail.LatencyUs)}, and {delays.Name} causes "
            + $"{Percent(delays.TotalUs / tail.LatencyUs)} of that, most of all through {WordsFor(cause)}; "
            + $"{RemedyFor(cause, run, tenancy, run.Result.Workloads.IndexOf(victim), culprit)}.";
    }

    private static string RemedyFor(LatencyCause cause, RunProfile run, Tenancy tenancy, int victim, int culprit)
    {
        string name = run.Result.Workloads[victim].Name;
        bool usesSlots = run.Drive.Layout.BufferSlots > 0
            && (run.Settings.Buffer.CacheReads || run.Result.Workloads[victim].Host.Writes > 0);
        bool inDrive = cause is not (LatencyCause.Controller or LatencyCause.Link or LatencyCause.Host);
        string?[] lacking =
        [
            inDrive && usesSlots && tenancy.ShareOf(victim) == tenancy.ShareOf(culprit) ? "a buffer-share" : null,
            inDrive && (cause == LatencyCause.Bus || tenancy.RegionOf(victim) == tenancy.RegionOf(culprit))
                && !run.Drive.Layout.Synchronized ? "channels of its own" : null,
        ];
        return lacking.Any(remedy => remedy is not null) ? $"give {name} {string.Join(" and ", lacking.OfType<string>())}"
            : inDrive && run.Settings.Host.DriveDepth is not null ? "raise host.drive-depth"
            : $"lower the queue-depth or the rate of {run.Result.Workloads[culprit].Name}";
    }

    private static string WordsFor(LatencyCause cause) => cause switch
    {
        LatencyCause.OwnWork => "their own work",
        LatencyCause.Buffer => "a buffer that drains too slowly",
        LatencyCause.Bus => "the bus",
        LatencyCause.Die => "dies that serve other requests",
        LatencyCause.Gc => "GC",
        LatencyCause.Folding => "folding of the SLC cache",
        LatencyCause.Controller => "the controller",
        LatencyCause.Link => "the host link",
        LatencyCause.Host => "the host",
    };

    private static string SettingFor(LatencyCause cause, RunProfile run, LatencySplit split) => cause switch
    {
        LatencyCause.OwnWork => SettingForWork(split),
        LatencyCause.Buffer => run.FlushesHoldBuffer ? "how often the workload flushes" : "buffer.size and device.channels",
        LatencyCause.Bus => "device.timing.bus",
        LatencyCause.Die => "device.channels",
        LatencyCause.Gc when run.Result.Zones is not null => "device.suspension, since that is the erase after a reset",
        LatencyCause.Gc => SettingForGc(run, split),
        LatencyCause.Folding => "ftl.lines.slc and gc.background.after-idle",
        LatencyCause.Controller => "the times and cores of the controller block",
        LatencyCause.Link => "host.link",
        LatencyCause.Host => "host.scheduler",
    };

    private static string SettingForWork(LatencySplit split) => new (LatencyPart Part, string Setting)[]
    {
        (LatencyPart.Flash, "device.timing"), (LatencyPart.Bus, "device.timing.bus"), (LatencyPart.HostLink, "host.link"),
        (LatencyPart.Controller, "the times of the controller block"), (LatencyPart.Retries, "device.wear and device.retries"),
    }.MaxBy(each => split.MeanOfSlowestUs(each.Part)).Setting;

    private static string SettingForGc(RunProfile run, LatencySplit split) =>
        run.Result.Host.Reads > 0 && split.MeanOfSlowestUs(LatencyPart.BehindGc) > split.MeanOfSlowestUs(LatencyPart.BufferSpace)
            && run.Settings.Device.Suspension != Suspension.Both
            ? "device.reads-first and device.suspension"
            : run.Drive.Schemes.Use(GcSettings.PacingKey) && !run.Settings.Gc.Pacing
            ? "gc.pacing and device.over-provisioning"
            : run.Unneeded > LeastIdleShare ? "device.over-provisioning and gc.background.below"
            : "device.over-provisioning";
}
