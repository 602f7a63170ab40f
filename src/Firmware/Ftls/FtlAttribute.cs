using ActorSsd.Protocol;

namespace ActorSsd.Firmware.Ftls;

/// <summary>
/// Offers an <see cref="IFtl"/> as <c>ftl.type</c>. Its constructor may take the <see cref="LaneGeometry"/> and a
/// <see cref="SeededRandom"/>. Each lane has an instance, and all draw the same numbers, as <c>sync</c> needs.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class FtlAttribute(string name) : PluginAttribute(name)
{
    /// <summary>Whether any page can lie anywhere, as dynamic striping needs.</summary>
    public bool MapsPages { get; init; }

    /// <summary>The spare blocks that it needs beyond those of page mapping. A drive with fewer is refused.</summary>
    public int ExtraSpareBlocks { get; init; }

    internal override string Key => "ftl.type";

    internal override Type Contract => typeof(IFtl);

    internal override Type[] Supplies => [typeof(LaneGeometry), typeof(SeededRandom)];
}
