using ActorSsd.Protocol;
using ActorSsd.Protocol.Errors;
using ActorSsd.Protocol.Settings;
using ActorSsd.Workloads.Basics;

namespace ActorSsd.Workloads.Settings;

/// <summary>What the generator keys ask of each other, and when each has an effect.</summary>
internal static class GeneratorRules
{
    // The keys that have an effect only under a condition.
    private static readonly Dictionary<string, Condition> Conditions = new()
    {
        [nameof(GeneratorSettings.RequestSize)] = Plain,
        [nameof(GeneratorSettings.ReadShare)] = Plain,
        [nameof(GeneratorSettings.TrimShare)] = Plain,
        [nameof(GeneratorSettings.FlushEvery)] = new(Writes, "needs writes, and the shares leave none"),
        [nameof(GeneratorSettings.ZipfExponent)] = new(each => each.Pattern == AccessPattern.Zipf, "needs pattern = zipf"),
        [nameof(GeneratorSettings.ReadPattern)] = new(
            each => each is { ReadShare: > 0, IsStandIn: false, Pattern: not AccessPattern.Zones },
            "needs a read-share, and a pattern other than zones"),
        [nameof(GeneratorSettings.ShuffleBytes)] =
            new(each => each.Pattern == AccessPattern.Shuffled, "needs pattern = shuffled"),
        [nameof(GeneratorSettings.HotRange)] = HotCold,
        [nameof(GeneratorSettings.HotShare)] = HotCold,
        [nameof(GeneratorSettings.Locality)] = new(
            each => Writes(each) && each.Pattern
                is AccessPattern.Random or AccessPattern.Zipf or AccessPattern.HotCold or AccessPattern.DesktopStandIn,
            "needs writes under pattern = random, zipf, hot-cold or desktop-stand-in"),
        [nameof(GeneratorSettings.RegionBytes)] = new(each => !each.Locality.IsEmpty, "needs a locality"),
        [nameof(GeneratorSettings.OpenZones)] = WritesZones,
        [nameof(GeneratorSettings.ZoneOrder)] = WritesZones,
        [nameof(GeneratorSettings.ZoneFill)] = WritesZones,
        [nameof(GeneratorSettings.Append)] = WritesZones,
        [nameof(GeneratorSettings.ZoneSizeBytes)] = new(each => each.Pattern == AccessPattern.Zones, "needs pattern = zones"),
        [nameof(GeneratorSettings.Arrivals)] = new(each => each.RatePerSecond is not null, "needs a rate"),
    };

    private static Condition Plain =>
        new(each => !each.IsStandIn, "does not apply to a stand-in, which has its own sizes and only writes");

    private static Condition HotCold => new(each => each.Pattern == AccessPattern.HotCold, "needs pattern = hot-cold");

    private static Condition WritesZones =>
        new(each => each.Pattern == AccessPattern.Zones && Writes(each), "needs writes under pattern = zones");

    public static void Validate(WorkloadSettings settings)
    {
        GeneratorSettings block = settings.Generator;
        CheckValues(block, "workload");
        foreach ((int index, PhaseSettings phase) in settings.Phases.Index())
        {
            CheckPhase(phase, block, WorkloadSettings.PhaseKey(index));
        }

        // A phase inherits keys that it has no use for, so a key of the block only has to serve one of them.
        foreach (RecordSetting key in GeneratorSettings.Declared.Where(key => !key.IsDefaultIn(block)))
        {
            GeneratorSettings[] heirs = [.. settings.Generators.Where(generator => key.IsSameIn(generator, block))];
            Require(heirs.Length > 0, "workload", key.Declared.Key, "has no effect, since every phase sets its own");
            RequireEffect(key, "workload", heirs);
        }
    }

    private static void CheckPhase(PhaseSettings phase, GeneratorSettings inherited, string block)
    {
        GeneratorSettings generator = phase.Generator;
        CheckValues(generator, block);
        foreach (RecordSetting key in GeneratorSettings.Declared
            .Where(key => !key.IsSameIn(generator, inherited) && !key.IsDefaultIn(generator)))
        {
            RequireEffect(key, block, generator);
        }

        long leastBytes = generator.LeastRangeBytes;
        Require(
            phase.TotalBytes is null || (phase.TotalBytes >= leastBytes && phase.TotalBytes <= WorkloadSettings.MostBytes),
            block,
            "total",
            $"must be from {ByteSize.Format(leastBytes)} to {ByteSize.Format(WorkloadSettings.MostBytes)}");
        PhaseSettings.Declared.Check(phase, block);
    }

    private static void CheckValues(GeneratorSettings generator, string block)
    {
        GeneratorSettings.Declared.Check(generator, block);
        Require(generator.ReadShare + generator.TrimShare <= 1, block, "trim-share", "and read-share sum to more than 100%");
        Require(
            generator.Pattern != AccessPattern.Zones || generator.TrimShare == 0,
            block,
            "trim-share",
            "does not apply to pattern = zones, which frees each zone before it writes it again");
    }

    private static void RequireEffect(RecordSetting key, string block, params IEnumerable<GeneratorSettings> generators)
    {
        if (Conditions.TryGetValue(key.Path[^1].Name, out Condition? condition))
        {
            Require(generators.Any(condition.Holds), block, key.Declared.Key, condition.Otherwise);
        }
    }

    private static void Require(bool holds, string block, string name, string cause) =>
        SettingException.ThrowUnless(holds, $"{block}.{name}", cause, "workload.phases");

    private static bool Writes(GeneratorSettings generator) =>
        generator.IsStandIn || generator.ReadShare + generator.TrimShare < 1;

    private sealed record Condition(Func<GeneratorSettings, bool> Holds, string Otherwise);
}
