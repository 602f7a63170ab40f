using System.Collections.Immutable;
using ActorSsd.Firmware.Plugins;
using ActorSsd.Protocol;
using ActorSsd.Protocol.Settings;

namespace ActorSsd.Firmware.Victims;

internal sealed record VictimEntry(
    string Name, string Description, Func<LaneGeometry, GcSettings, SeededRandom, IVictimPolicy> Create)
    : CatalogEntry(Name, Description);

internal static class VictimCatalog
{
    public static ImmutableArray<VictimEntry> All { get; } =
    [
        new("greedy", "The block with the fewest valid pages", (pool, _, _) => new GreedyVictims(pool)),
        new(
            "cost-benefit",
            "The block with the best product of age and invalid pages per valid one (Kawaguchi et al., 1995)",
            (pool, _, _) => new CostBenefitVictims(pool)),
        new("fifo", "The block that was filled first", (pool, _, _) => new FifoVictims(pool)),
        new("random", "Any block with an invalid page", (pool, _, random) => new SampledVictims(pool, draws: 1, random)),
        new(
            "d-choices",
            "The block with the fewest valid pages among gc.choices random ones (Van Houdt, 2013)",
            (pool, gc, random) => new SampledVictims(pool, gc.VictimChoices, random)),
    ];

    public static VictimEntry Find(string name) => All.Named(name, "gc.victim");

    public static VictimEntry Of(GcSettings gc) =>
        gc.VictimPlugin is { } plugin ? PluggedVictims.EntryOf(plugin) : Find(gc.Victim);
}
