using ActorSsd.Experiments.Preparation;
using ActorSsd.Experiments.Settings;
using ActorSsd.Protocol.Results;
using ActorSsd.Protocol.Settings;
using ActorSsd.Workloads.Basics;
using ActorSsd.Workloads.Settings;
using static ActorSsd.Experiments.Basics.Figures;

namespace ActorSsd.Host.Output;

/// <summary>The labelled lines at the top of a summary. A figure that most runs lack appears only where it is not zero.</summary>
internal static class SummaryLines
{
    public static IEnumerable<(string Label, string Value)> Setup(PreparedRun run, RunResult result)
    {
        SimulationSettings settings = run.Drive.Settings;
        DeviceSettings device = settings.Device;
        yield return ("Drive", $"{Bytes(result.Drive.CapacityBytes)} + {Percent(result.Drive.OverProvisioning)} spare, "
            + $"{Wording.Count(device.Channels, "channel")} of {Wording.Count(run.Drive.Layout.PlanesPerChannel, "plane")}, "
            + SettingTypes.NameOf(device.Precondition));
        if (result.Zones is { } zones)
        {
            yield return ("",
                $"{Wording.Count(zones.Count, "zone")} of {Bytes(zones.SizeBytes)}, "
                + $"of which {Bytes(zones.CapacityBytes)} can be written");
        }
        else if (device.Precondition == Precondition.Steady)
        {
            (long valid, long invalid, long free) = result.Precondition;
            string Share(long pages) => Percent((double)pages / (valid + invalid + free));
            yield return ("",
                $"at the start, {Share(valid)} of the pages were valid, {Share(invalid)} invalid and {Share(free)} free");
        }

        string buffer = settings.Buffer.SizeBytes == 0 ? "no" : $"{Bytes(settings.Buffer.SizeBytes)} {settings.Buffer.Policy}";
        string coordination = settings.Gc.Coordination;
        yield return ("Firmware", $"{settings.Ftl.Type} FTL, {coordination} coordination, {buffer} buffer");
        foreach (PlacedWorkload workload in run.Workloads)
        {
            yield return ("Workload", workload.Labelled([workload.Built.Report.File ?? Generator(workload.Entry)]).Single());
            foreach (string note in workload.Built.Notes)
            {
                yield return ("", note);
            }
        }
    }

    public static IEnumerable<(string Label, string Value)> Outcome(RunResult result)
    {
        (HostFigures host, FlashFigures flash, FtlFigures ftl, WearFigures wear) =
            (result.Host, result.Flash, result.Ftl, result.Wear);
        (string Label, string Value)[] lines =
        [
            ("Throughput",
                $"{Number(host.Iops)} IOPS, {Bytes(host.BytesPerSecond)}/s, "
                + $"over {Time(host.ElapsedSeconds * 1e6)} of simulated time"),
            ("Requests", $"{Count(host.Requests)}: {Wording.Count(host.Reads, "read")} ({Bytes(host.ReadBytes)}), "
                + $"{Wording.Count(host.Writes, "write")} ({Bytes(host.WriteBytes)}), {Wording.Count(host.Trims, "trim")}"
                + IfAny(result.Zones?.Appends ?? 0, "of the writes as appends")
                + IfAny(host.Flushes, host.Flushes == 1 ? "flush besides" : "flushes besides")),
            ("Offered", result.Load.OfferedIops is null
                ? ""
                : $"{Number(result.Load.OfferedIops)} IOPS" + IfAny(result.Load.UnissuedRequests, "due and never issued")),
            ("Flash", $"write amplification {Number(flash.WriteAmplification)}, {Count(flash.GcCopies)} pages copied by GC"
                + IfAny(flash.PaddingPrograms, "padded") + IfAny(flash.TranslationPrograms, "of the map written")
                + IfAny(flash.WearMoves, "moved to level wear") + IfAny(flash.Suspensions, "operations suspended")
                + IfAny(flash.ReadRetries, "read retries")),
            ("Parity", flash.ParityPrograms + ftl.RebuiltReads == 0
                ? ""
                : $"{Count(flash.ParityPrograms)} pages programmed, {Count(ftl.RebuiltReads)} reads rebuilt from other dies"),
            ("Controller", result.Controller.Busy > 0 ? $"cores busy {Percent(result.Controller.Busy)}" : ""),
            ("Read-ahead", result.Controller.ReadAheadBytes == 0
                ? ""
                : $"{Bytes(result.Controller.ReadAheadBytes)} fetched, {Bytes(result.Controller.ReadAheadHitBytes)} of it used"),
            ("GC runs", result.Zones is not null
                ? ""
                : $"{Count(result.Gc.MandatoryRuns)} mandatory, {Count(result.Gc.EarlyRuns)} early"
                    + IfAny(result.Gc.BackgroundRuns, "in the background")
                    + (result.Gc is { MandatoryRuns: 0, EarlyRuns: 0, BackgroundRuns: 0 } && flash.GcCopies > 0
                        ? "; GC was already under way"
                        : "")),
            ("Merges", ftl.SwitchMerges + ftl.PartialMerges + ftl.FullMerges == 0
                ? ""
                : $"{Count(ftl.SwitchMerges)} switch, {Count(ftl.PartialMerges)} partial, {Count(ftl.FullMerges)} full"),
            ("SLC cache", ftl.SlcBytes + flash.FoldPrograms == 0
                ? ""
                : $"{Bytes(ftl.SlcBytes)} written to it, {Count(flash.FoldPrograms)} pages folded out of it"),
            ("Map cache", ftl.MapHitRatio is null ? "" : $"hit ratio {Percent(ftl.MapHitRatio)}"),
            ("Buffer", $"hit ratio {Percent(result.Buffer.HitRatio)}"),
            ("Lanes", Imbalance(result)),
            ("Wear", wear.MaxErases == 0
                ? ""
                : $"{Count(wear.MinErases)} to {Count(wear.MaxErases)} erases a block{WearingOut(wear)}"),
            ("Energy", result.Energy.TotalJoules == 0
                ? ""
                : $"{Energy(result.Energy.TotalJoules)}, {Energy(result.Energy.JoulesPerRequest)} a request"),
            ("Verified", result.Verify is VerifyFigures verify
                ? $"{Wording.Count(verify.ReadsChecked, "read")}, and {Bytes(verify.BytesReadBack)} read back"
                : ""),
        ];
        return lines.Where(line => line.Value != "");
    }

    private static string WearingOut(WearFigures wear) => wear.LifetimeWriteBytes is null
        ? ""
        : wear is { MinErases: 0, MaxErases: 1 }
        ? $", too few to show how evenly; worn evenly, it would take {Bytes(wear.LevelledLifetimeWriteBytes)} of writes"
        : $"; at this rate the first wears out after {Bytes(wear.LifetimeWriteBytes)} of writes, "
            + $"in {Lifetime(wear.LifetimeSeconds)}";

    // The table of channels cannot show this.
    private static string Imbalance(RunResult result) =>
        result.Lanes.Length > result.Channels.Length && result.LaneBalance.HostProgramsCv is > 0.1 and double variation
            ? $"{Count(result.Lanes.Min(lane => lane.HostPrograms))} to {Count(result.Lanes.Max(lane => lane.HostPrograms))} "
                + $"host pages programmed in a lane, a variation of {Number(variation)}"
            : "";

    private static string IfAny(long count, string what) => count == 0 ? "" : $", {Count(count)} {what}";

    private static string Generator(WorkloadEntry workload) =>
        $"{string.Join(", then ", workload.Settings.Generators.Select(Pattern))}, queue depth {workload.Settings.QueueDepth}";

    private static string Pattern(GeneratorSettings generator) =>
        SettingTypes.NameOf(generator.Pattern) + (generator.Locality.IsEmpty ? "" : " with locality");
}
