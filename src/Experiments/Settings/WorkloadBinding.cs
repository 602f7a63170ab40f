using System.Collections.Immutable;
using ActorSsd.Experiments.Hocon;
using ActorSsd.Protocol.Settings;
using ActorSsd.Workloads.Settings;
using ActorSsd.Workloads.Traces;
using ActorSsd.Workloads.Traces.Formats;
using static ActorSsd.Experiments.Settings.DeclaredTypes;
using static ActorSsd.Experiments.Settings.SettingTypes;

namespace ActorSsd.Experiments.Settings;

/// <summary>Reads every declared setting of the workloads and their queues. A new one needs no change here.</summary>
internal static class WorkloadBinding
{
    private static readonly SettingType<ImmutableArray<int>> AllOrListed = new(
        "all, or a list such as [0, 1]",
        value => value is HoconScalar scalar && IsWord(scalar.Text, "all") ? []
            : ListOf(Count).Parse(value) is { IsEmpty: false } listed ? listed
            : throw new WrongValueException(),
        channels => channels.IsEmpty ? "all" : ListOf(Count).Write(channels));

    private static readonly Dictionary<RecordSetting, Func<SettingsReader, string, object?>> Readers = WorkloadSettings.QueueKeys
        .Concat(WorkloadSettings.BlockKeys)
        .Concat(GeneratorSettings.Declared)
        .Concat(PhaseSettings.Declared)
        .Concat(WorkloadEntry.Declared)
        .ToDictionary(setting => setting, setting => ReaderOf(setting.Declared));

    /// <summary>Where there are named workloads, the <c>workload</c> block only holds their defaults.</summary>
    public static ImmutableArray<WorkloadEntry> Bind(SettingsReader root)
    {
        WorkloadSettings lone = root.Block("host", read => Fill(new WorkloadSettings(), WorkloadSettings.QueueKeys, read));
        root.Block("workload", read => Fill(lone, WorkloadSettings.BlockKeys, read));
        ImmutableArray<WorkloadEntry> named = root.NamedBlocks("workloads", inheritFrom: ["workload", "host"], Named);
        return named.IsEmpty ? [new WorkloadEntry(Name: null, lone)] : named;
    }

    private static WorkloadEntry Named(string name, SettingsReader read)
    {
        WorkloadSettings settings =
            Fill(new WorkloadSettings(), [.. WorkloadSettings.QueueKeys, .. WorkloadSettings.BlockKeys], read);
        WorkloadEntry entry = Fill(new WorkloadEntry(name, settings), WorkloadEntry.Declared, read);
        return entry with { Settings = settings with { UntilOthersEnd = entry.UntilOthersEnd } };
    }

    private static PhaseSettings Phase(SettingsReader read) =>
        Fill(new PhaseSettings(Fill(new GeneratorSettings(), GeneratorSettings.Declared, read)), PhaseSettings.Declared, read);

    private static LocalityBand Band(SettingsReader read) => new(
        read.Get("recent", Count),
        read.GetOwn("next", Share, "0%"),
        read.GetOwn("again", Share, "0%"),
        read.GetOwn("near", Share, "0%"));

    private static T Fill<T>(T fresh, ImmutableArray<RecordSetting> settings, SettingsReader read)
        where T : class
    {
        foreach (RecordSetting setting in settings)
        {
            setting.Initialise(fresh, read.At(setting.Declared.Key, Readers[setting]));
        }

        return fresh;
    }

    private static Func<SettingsReader, string, object?> ReaderOf(SettingDeclaration setting)
    {
        switch (setting.Default)
        {
            case ImmutableArray<PhaseSettings>:
                return (read, key) => read.Blocks(key, Phase);
            case ImmutableArray<SizeShare>:
                return (read, key) => read.IsList(key)
                    ? read.Blocks(key, item => new SizeShare(item.Get("size", Size), item.Get("share", Share)))
                    : GeneratorSettings.OneSize(read.Get(key, Size));
            case ImmutableArray<LocalityBand>:
                return (read, key) => read.Blocks(key, Band);
            default:
                SettingType<object?> type = TypeOf(setting);
                bool isInherited = setting.Owner != typeof(PhaseSettings) && setting.Owner != typeof(WorkloadEntry);
                return (read, key) => isInherited
                    ? read.Get(key, type)
                    : read.GetOwn(key, type, $"{type.Write(setting.Default)}");
        }
    }

    private static SettingType<object?> TypeOf(SettingDeclaration setting) => setting.Default switch
    {
        ImmutableArray<int> => Boxed(AllOrListed),
        ImmutableArray<string> => Boxed(ListOf(Text)),
        ImmutableArray<CsvColumn> => Boxed(ListOf(Choice<CsvColumn>())),
        null when setting.Type == typeof(string) => Boxed(OptionalFile),
        _ when setting.Key == TraceSetting.Format.Name =>
            Boxed(OneOf([TraceOptions.AutoFormat, .. TraceFormats.All.Select(format => format.Name)])),
        _ => DeclaredTypes.Of(setting),
    };
}
