using ActorSsd.Protocol;

namespace ActorSsd.Firmware.Protocols;

/// <summary>
/// Offers an <see cref="ICoordinationProtocol"/> as <c>gc.coordination</c>. Its constructor may take the
/// <see cref="LaneGeometry"/> and a <see cref="SeededRandom"/>. Each channel has an instance.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class CoordinationAttribute(string name) : PluginAttribute(name)
{
    internal override string Key => "gc.coordination";

    internal override Type Contract => typeof(ICoordinationProtocol);

    internal override Type[] Supplies => [typeof(LaneGeometry), typeof(SeededRandom)];
}
