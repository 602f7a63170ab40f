using System.CommandLine;
using ActorSsd.Experiments.Hocon;
using ActorSsd.Experiments.Settings;
using ActorSsd.Firmware;
using ActorSsd.Firmware.Buffers;
using ActorSsd.Firmware.Ftls;
using ActorSsd.Firmware.Schedulers;
using ActorSsd.Firmware.Victims;
using ActorSsd.Protocol.Settings;
using ActorSsd.Workloads.Traces;

namespace ActorSsd.Host.Commands;

/// <summary>A line for each scheme: the key that chooses it, its name, and what it is.</summary>
internal static class ListCommand
{
    public static Command Create(Surroundings surroundings)
    {
        var command =
            new Command("list", "Name the FTLs, coordination modes, policies, schedulers, formats, presets and examples");
        command.SetAction(_ =>
        {
            (string Key, string Name, string Description)[] schemes = Schemes();
            int keyWidth = schemes.Max(scheme => scheme.Key.Length);
            int nameWidth = schemes.Max(scheme => scheme.Name.Length);
            foreach ((string key, string name, string description) in schemes)
            {
                surroundings.Output.Write($"{key.PadRight(keyWidth)}  {name.PadRight(nameWidth)}  {description}\n");
            }
        });
        return command;
    }

    public static (string Key, string Name, string Description)[] Schemes() =>
    [
        .. Under("ftl.type", FtlCatalog.All),
        .. Enum.GetValues<Coordination>().Select(mode => ("gc.coordination", SettingTypes.NameOf(mode), Describe(mode))),
        .. Under("gc.victim", VictimCatalog.All),
        .. Under("buffer.policy", BufferPolicyCatalog.All),
        .. Under("host.scheduler", SchedulerCatalog.All),
        .. TraceFormats.All.Select(format => ("workload.format", format.Name, format.Description)),
        .. Preset.All.Select(preset => ("preset", preset.Name, preset.Description)),
        .. Example.All.Select(example => ("example", example.Name, example.Description)),
    ];

    private static IEnumerable<(string, string, string)> Under(string key, IEnumerable<CatalogEntry> catalog) =>
        catalog.Select(entry => (key, entry.Name, entry.Description));

    private static string Describe(Coordination mode) => mode switch
    {
        Coordination.Sync => "Synchronized: every channel gets the same command at the same address",
        Coordination.Fi => "Fully independent: each channel collects when it must",
        Coordination.Gca => "GC advancing: a channel that another's GC leaves idle collects early",
        Coordination.Cf => "Cycle filling: all channels follow the GC steps of the one that must collect",
        _ => throw new ArgumentOutOfRangeException(nameof(mode)),
    };
}
