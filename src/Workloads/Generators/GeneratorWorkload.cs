using System.Collections.Immutable;
using ActorSsd.Protocol;
using ActorSsd.Protocol.Errors;
using ActorSsd.Protocol.Requests;
using ActorSsd.Workloads.Basics;
using ActorSsd.Workloads.Settings;
using ActorSsd.Workloads.Zones;

namespace ActorSsd.Workloads.Generators;

/// <summary>One endless generator, or phases of generators one after another.</summary>
internal sealed class GeneratorWorkload(WorkloadSettings settings) : PreparedWorkload
{
    private readonly ImmutableArray<StandIn> _standIns =
        [.. settings.Generators.Select(generator => StandIn.For(generator.Pattern)).OfType<StandIn>().Distinct()];

    public override long? RequiredBytes => _standIns.Max(standIn => (long?)standIn.VolumeBytes);

    public override BuiltWorkload Build(
        long capacityBytes, long seed, RangeStart start = default, CancellationToken cancellation = default)
    {
        WorkloadReport report = new("generator")
        {
            StandIn = _standIns.IsEmpty ? null : string.Join("; ", _standIns.Select(standIn => standIn.Label)),
        };
        var zones = GeneratorZones.Of(settings, capacityBytes, start);
        BuiltWorkload BuildAnew() => settings.Phases.IsEmpty
            ? BuildEndless(capacityBytes, new Run(seed, zones, zones?.NewRecord()), report)
            : BuildPhases(capacityBytes, new Run(seed, zones, zones?.NewRecord()), report);

        BuiltWorkload built = BuildAnew();
        return built with
        {
            Plan = built.Plan with { FreshPhases = zones is null ? null : () => BuildAnew().Plan.Phases },
            Notes = [.. _standIns.Select(standIn =>
                $"this is a {standIn.Label}: a generator fitted to the figures of their paper, not their trace")],
        };
    }

    private BuiltWorkload BuildEndless(long capacityBytes, Run run, WorkloadReport report)
    {
        GeneratorSettings generator = settings.Generator;
        long rangeBytes = run.HeldBytes(generator, "workload", RangeBytes(generator, "workload", capacityBytes), isFirst: true);
        long usualBytes = StandIn.For(generator.Pattern)?.TotalBytesFor(rangeBytes)
            ?? (2 * (run.Zones?.CapacityOf(capacityBytes) ?? capacityBytes));
        long? totalBytes = settings.TotalBytes ?? (settings.EndsByTime ? null : usualBytes);
        CheckDuration(generator, "workload", settings.WarmUpBytes + (settings.EndsByTime ? 0 : totalBytes ?? 0));
        WorkloadPhase phase = new([Stream(generator, rangeBytes, limitBytes: null, run, phaseIndex: 0)]);
        return RunLength.Bound(settings with { TotalBytes = totalBytes }, [phase], availableBytes: null, report);
    }

    private BuiltWorkload BuildPhases(long capacityBytes, Run run, WorkloadReport report)
    {
        List<WorkloadPhase> phases = [];
        long? availableBytes = 0;
        foreach ((int index, PhaseSettings phase) in settings.Phases.Index())
        {
            string block = WorkloadSettings.PhaseKey(index);
            long rangeBytes =
                run.HeldBytes(phase.Generator, block, RangeBytes(phase.Generator, block, capacityBytes), index == 0);
            long? limitBytes = phase.TotalBytes;
            if (phase.DurationNs is null)
            {
                limitBytes ??= StandIn.For(phase.Generator.Pattern)?.TotalBytesFor(rangeBytes) ?? rangeBytes;
                CheckDuration(phase.Generator, block, limitBytes.Value);
            }

            RequestStream stream = Stream(phase.Generator, rangeBytes, limitBytes, run, index);
            phases.Add(new([stream with { TimeLimitNs = phase.DurationNs, Placement = phase.Placement }]));

            // The end of a zone cuts a write short, and on an ordinary drive the trims of zones come on top.
            availableBytes += phase.Generator.Pattern == AccessPattern.Zones ? null : limitBytes;
        }

        return RunLength.Bound(
            settings, [.. phases], availableBytes, report, flushes: settings.Phases[^1].Generator.FlushEvery > 0);
    }

    private RequestStream Stream(GeneratorSettings generator, long rangeBytes, long? limitBytes, Run run, int phaseIndex)
    {
        (long seed, bool writesZones) = (run.Seed, generator.Pattern == AccessPattern.Zones);
        return new RequestStream(Open, settings.QueueDepth, Timed: generator.RatePerSecond is not null);

        IRequestSource Open()
        {
            // Times have a generator of their own, so that a sweep over the rate keeps the same requests. All phases scatter
            // alike, so that an address which is hot in one is hot in the next.
            SeededRandom random = SeededRandom.ForPart(seed, RandomPart.Phase, phaseIndex);
            SeededRandom timeRandom = new((long)random.NextBits());
            IRequestPattern pattern = StandIn.For(generator.Pattern)?.Create(generator, rangeBytes, random)
                ?? new MixedPattern(generator, rangeBytes, SeededRandom.ForPart(seed, RandomPart.Scatter).NextBits(), random);
            ArrivalClock? arrivals =
                generator.RatePerSecond is { } rate ? new((double)rate, generator.Arrivals, timeRandom) : null;
            pattern = settings.Zones is null || writesZones ? pattern : run.Zones!.Spread(pattern);
            IRequestSource source = new GeneratedSource(pattern, settings.OffsetBytes, arrivals, limitBytes);
            source = generator.FlushEvery > 0 ? new FlushingSource(source, generator.FlushEvery) : source;
            return writesZones ? run.Zones!.Steer(source, generator, run.Record!, rangeBytes, random) : source;
        }
    }

    private long RangeBytes(GeneratorSettings generator, string block, long capacityBytes)
    {
        long roomBytes = capacityBytes - settings.OffsetBytes;
        long rangeBytes = Math.Min(generator.Range.Of(capacityBytes), generator.Range.IsShare ? roomBytes : long.MaxValue);
        long leastBytes = generator.LeastRangeBytes;
        string[] related = ["workload.phases", "workload.range", "workload.request-size", "workload.offset", "device.capacity"];
        string drive = $"the drive of {ByteSize.Format(capacityBytes)}";
        if (roomBytes < leastBytes && settings.OffsetBytes > 0)
        {
            throw new SettingException("workload.offset", $"leaves less than {ByteSize.Format(leastBytes)} of {drive}", related);
        }

        if (rangeBytes > roomBytes)
        {
            throw new SettingException(
                $"{block}.range",
                $"ends beyond {drive}; it needs device.capacity = {Wording.AtLeast(settings.OffsetBytes + rangeBytes)}",
                related);
        }

        return rangeBytes >= leastBytes
            ? rangeBytes
            : throw new SettingException(
                $"{block}.range",
                $"covers {ByteSize.Format(rangeBytes)} of {drive}, and these requests need {ByteSize.Format(leastBytes)}",
                related);
    }

    private static void CheckDuration(GeneratorSettings generator, string block, long bytes)
    {
        decimal meanBytes = generator.RequestSize.Sum(size => size.SizeBytes * size.Share);
        if (bytes / meanBytes / generator.RatePerSecond > VirtualTime.LimitNs / VirtualTime.Second)
        {
            throw new SettingException(
                $"{block}.rate", "is so low that the run would last more than 100 years", "workload.phases", "workload.rate");
        }
    }

    /// <summary>What the phases of one run share.</summary>
    private sealed record Run(long Seed, GeneratorZones? Zones, HostZones? Record)
    {
        /// <summary>What a generator's range can hold.</summary>
        public long HeldBytes(GeneratorSettings generator, string block, long rangeBytes, bool isFirst)
        {
            if (Zones is null || !Zones.Govern(generator))
            {
                return rangeBytes;
            }

            Zones.Check(generator, block, rangeBytes, isFirst);
            return Zones.CapacityOf(rangeBytes);
        }
    }
}
