namespace ActorSsd.Protocol;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood, 2014). <see cref="Random"/> may change its sequence between .NET versions,
/// and a stored seed has to give the same run for good.
/// </summary>
public sealed class SeededRandom(long seed)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private ulong _state = (ulong)seed;

    /// <summary>A generator for one part of a run, unrelated to those of the other parts.</summary>
    internal static SeededRandom ForPart(long seed, RandomPart part, int index = 0) =>
        new((long)Mix(Mix((ulong)seed) + ((ulong)((long)part + index) * GoldenGamma)));

    internal static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    internal ulong NextBits() => Mix(_state += GoldenGamma);

    /// <summary>Uniform in [0, bound), to within bound / 2^64.</summary>
    public long NextBelow(long bound)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(bound);
        return (long)Math.BigMul(NextBits(), (ulong)bound, out _);
    }

    /// <summary>Uniform in [0, 1).</summary>
    public double NextDouble() => (NextBits() >> 11) * (1.0 / (1L << 53));
}
