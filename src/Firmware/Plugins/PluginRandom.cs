using ActorSsd.Protocol;

namespace ActorSsd.Firmware.Plugins;

/// <summary>The generators that plug-ins get, unrelated to each other and to those of the rest of a run.</summary>
internal static class PluginRandom
{
    private const long FirstPart = 1L << 50;

    public static SeededRandom ForPolicy(long seed) => SeededRandom.ForPart(seed, FirstPart);

    public static SeededRandom ForFtl(long seed) => SeededRandom.ForPart(seed, FirstPart + 1);

    public static SeededRandom ForChannel(long seed, int channel) => SeededRandom.ForPart(seed, FirstPart + 2 + channel);
}
