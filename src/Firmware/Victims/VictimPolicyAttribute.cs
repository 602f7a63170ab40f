using ActorSsd.Protocol;

namespace ActorSsd.Firmware.Victims;

/// <summary>
/// Offers an <see cref="IVictimPolicy"/> as <c>gc.victim</c>. Its constructor may take the <see cref="LaneGeometry"/> and a
/// <see cref="SeededRandom"/>. Each lane has an instance, and under DFTL a second for the blocks of its map.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class VictimPolicyAttribute(string name) : PluginAttribute(name)
{
    internal override string Key => "gc.victim";

    internal override Type Contract => typeof(IVictimPolicy);

    internal override Type[] Supplies => [typeof(LaneGeometry), typeof(SeededRandom)];
}
