using System.Collections.Immutable;
using ActorSsd.Experiments.Plugins;
using ActorSsd.Firmware;
using ActorSsd.Firmware.Buffers;
using ActorSsd.Firmware.Ftls;
using ActorSsd.Firmware.Schedulers;
using ActorSsd.Firmware.Victims;
using ActorSsd.Protocol.Settings;

namespace ActorSsd.Experiments.Settings;

/// <summary>A value of a setting that chooses an algorithm.</summary>
internal sealed record Scheme(string Key, string Name, string Description);

internal static class Schemes
{
    public static ImmutableArray<Scheme> BuiltIn { get; } =
    [
        .. Under("ftl.type", FtlCatalog.All),
        .. Enum.GetValues<Coordination>().Select(
            mode => new Scheme("gc.coordination", SettingTypes.NameOf(mode), Describe(mode))),
        .. Under("gc.victim", VictimCatalog.All),
        .. Under("buffer.policy", BufferPolicyCatalog.All),
        .. Under("host.scheduler", SchedulerCatalog.All),
    ];

    /// <summary>Each plug-in follows the built-in schemes of its key.</summary>
    public static IEnumerable<Scheme> With(PluginSet plugins) => BuiltIn
        .Concat(plugins.All.Select(plugin => new Scheme(plugin.Mark.Key, plugin.Name, $"Plug-in: {About(plugin)}")))
        .GroupBy(scheme => scheme.Key)
        .SelectMany(schemes => schemes);

    public static string CoordinationOf(GcSettings gc) => gc.CoordinationPlugin?.Name ?? SettingTypes.NameOf(gc.Coordination);

    private static string About(PluginClass plugin) =>
        string.IsNullOrEmpty(plugin.Mark.Description) ? plugin.Type.Name : plugin.Mark.Description;

    private static IEnumerable<Scheme> Under(string key, IEnumerable<CatalogEntry> catalog) =>
        catalog.Select(entry => new Scheme(key, entry.Name, entry.Description));

    private static string Describe(Coordination mode) => mode switch
    {
        Coordination.Sync => "Synchronized: every channel gets the same command at the same address",
        Coordination.Fi => "Fully independent: each channel collects when it must",
        Coordination.Gca => "GC advancing: a channel that another's GC leaves idle collects early",
        Coordination.Cf => "Cycle filling: all channels follow the GC steps of the one that must collect",
        _ => throw new ArgumentOutOfRangeException(nameof(mode)),
    };
}
