using ActorSsd.Protocol;

namespace ActorSsd.Firmware.Buffers;

/// <summary>
/// Offers an <see cref="IBufferPolicy"/> as <c>buffer.policy</c>. Its constructor may take the <see cref="BufferGeometry"/>
/// and a <see cref="SeededRandom"/>.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class BufferPolicyAttribute(string name) : PluginAttribute(name)
{
    /// <summary>Whether it sets <see cref="Victim.Pad"/>, which needs static striping.</summary>
    public bool Pads { get; init; }

    /// <summary>Whether it sets <see cref="Victim.Lane"/>, which needs dynamic striping and makes that the default.</summary>
    public bool ChoosesLanes { get; init; }

    internal override string Key => "buffer.policy";

    internal override Type Contract => typeof(IBufferPolicy);

    internal override Type[] Supplies => [typeof(BufferGeometry), typeof(SeededRandom)];
}
