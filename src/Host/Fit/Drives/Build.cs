using System.Collections.Immutable;
using ActorSsd.Protocol.Settings;

namespace ActorSsd.Host.Fit.Drives;

/// <summary>What a search chooses among whole numbers. The link is in MB/s, and <c>ByAddress</c> is 0 or 1.</summary>
internal readonly record struct Build(
    int Channels, int DiesPerChannel, int Planes, int Cores, int ByAddress, int Link, bool HasCache)
{
    public int Dies => Channels * DiesPerChannel;

    /// <summary>How unusual it is for its capacity, on the scale of a squared standard deviation.</summary>
    public double Oddness(long capacityBytes)
    {
        // Planes that read independently, as those of current dies do, are modelled as more dies of one plane.
        double usualDies = (Planes == 1 ? 64 : 28) * Math.Sqrt(capacityBytes / (double)Protocol.ByteSize.TiB);
        return Math.Pow(Math.Log(Dies / usualDies) / 0.8, 2) + (Channels == 8 ? 0 : 1.5) + (Planes == 4 ? 0 : 0.5)
            + (0.5 * Math.Pow(Math.Log2(Cores / 8.0), 2)) + (2 * (1 - ByAddress))
            + (Link == Part.TwoLanes ? 8 : 0) + (1.5 * Math.Log2(Link / 600.0)) + (HasCache ? 4 : 0);
    }
}

/// <summary>One of a build's numbers, with the values that drives have.</summary>
internal sealed record Part(
    string Key,
    ImmutableArray<int> Values,
    Func<Build, int> Of,
    Func<Build, int, Build> With,
    Func<SimulationSettings, int> Given)
{
    /// <summary>Of PCIe 3.0.</summary>
    public const int TwoLanes = 1969;

    public static Part Channels { get; } = new(
        "device.channels",
        [4, 8, 16],
        build => build.Channels,
        (build, to) => build with { Channels = to },
        set => set.Device.Channels);

    public static Part DiesPerChannel { get; } = new(
        "device.dies-per-channel",
        [1, 2, 3, 4, 6, 8, 12, 16],
        build => build.DiesPerChannel,
        (build, to) => build with { DiesPerChannel = to },
        set => set.Device.DiesPerChannel);

    public static Part Planes { get; } = new(
        "device.planes-per-die",
        [1, 2, 4],
        build => build.Planes,
        (build, to) => build with { Planes = to },
        set => set.Device.PlanesPerDie);

    public static Part Cores { get; } = new(
        "controller.cores",
        [1, 2, 4, 8, 16],
        build => build.Cores,
        (build, to) => build with { Cores = to },
        set => set.Controller.Cores);

    public static Part Dispatch { get; } = new(
        "controller.dispatch",
        [0, 1],
        build => build.ByAddress,
        (build, to) => build with { ByAddress = to },
        set => set.Controller.Dispatch == CoreChoice.ByAddress ? 1 : 0);

    /// <summary>SATA, two lanes of PCIe 3.0, and four of 3.0, 4.0 and 5.0. An unlimited one counts as 1 TB/s.</summary>
    public static Part Link { get; } = new(
        "host.link",
        [600, TwoLanes, 3938, 7877, 15754],
        build => build.Link,
        (build, to) => build with { Link = to },
        set => set.Host.Link.BytesPerSecond is > 0 and long rate ? (int)(rate / 1_000_000) : 1_000_000);

    public static ImmutableArray<Part> All { get; } = [Channels, DiesPerChannel, Planes, Cores, Dispatch, Link];

    public string Spell(int value) => this == Dispatch
        ? value == 1 ? "by-address" : "first-free"
        : FormattableString.Invariant($"{value}{(this == Link ? "MB/s" : "")}");
}
