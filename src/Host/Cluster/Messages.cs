using System.Collections.Immutable;

namespace ActorSsd.Host.Cluster;

/// <summary>
/// All that a worker and its coordinator say to each other. The worker asks and the coordinator answers. Nothing is sent twice,
/// because both take a broken connection for the loss of the other, and within a connection nothing goes missing.
/// </summary>
internal interface IWireMessage
{
    /// <summary>Files travel in pieces of this size, one at a time, so that a heartbeat never waits behind much.</summary>
    const int ChunkBytes = 512 * 1024;

    /// <summary>Akka drops a message that exceeds its frame. This much text fits even if every letter is escaped.</summary>
    const int MostText = 256 * 1024;

    static string Fitted(string text) => text[..Math.Min(text.Length, MostText)];
}

/// <summary>
/// Answered by <see cref="Accepted"/> or <see cref="Dismissed"/>. It must keep its form, since it tells versions apart.
/// </summary>
internal sealed record Hello(string Version, string Build, int Jobs) : IWireMessage;

internal sealed record Accepted : IWireMessage;

/// <summary>The worker is to leave. Without a reason, the sweep is complete.</summary>
internal sealed record Dismissed(string? Reason) : IWireMessage;

/// <summary>Answered by an <see cref="Assignment"/>, once there is one.</summary>
internal sealed record WantPoint : IWireMessage;

/// <summary>The settings are the point's whole tree as JSON, without the paths of its inputs.</summary>
internal sealed record Assignment(
    int Point, string Label, string Settings, string Fingerprint, long MemoryBytes, ImmutableArray<Input> Inputs) : IWireMessage
{
    /// <summary>Whether the coordinator stores more than the result.</summary>
    public bool ForFolder { get; init; }
}

/// <summary>
/// A trace or job file. It has several files if it is a blktrace capture, and the hash is over all of them in order.
/// </summary>
internal sealed record Input(bool IsJob, string Name, string Sha256, ImmutableArray<InputFile> Files)
{
    /// <summary>The workload that reads it, where there are several.</summary>
    public string? Workload { get; init; }
}

internal sealed record InputFile(string Name, long Length);

/// <summary>Files are numbered through all inputs, so a worker can ask for nothing but those of a point that it holds.</summary>
internal sealed record WantChunk(int Point, int File, long Offset) : IWireMessage;

/// <summary>Empty if the coordinator cannot read it.</summary>
internal sealed record Chunk(byte[] Bytes) : IWireMessage;

/// <summary>The next bytes of one of a point's files. Answered by <see cref="Accepted"/>.</summary>
internal sealed record ResultPiece(int Point, string Name, byte[] Bytes) : IWireMessage;

/// <summary>Follows the last piece, unless the point failed. Answered by <see cref="Accepted"/>.</summary>
internal sealed record PointEnded(int Point, string? Failure) : IWireMessage;

/// <summary>The worker stops, and its points are not to blame. Answered by <see cref="Accepted"/>.</summary>
internal sealed record Leaving(string Reason) : IWireMessage;
