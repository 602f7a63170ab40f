namespace ActorSsd.Protocol.Messages;

/// <summary>The last of the buffer's three notices that a lane has heard.</summary>
internal enum Standing
{
    BufferHasRoom,
    Starved,
    PageWaiting,
}

/// <summary>Channel to its peers: this lane of mine has begun mandatory GC.</summary>
public sealed record MandatoryGcStarted(int Lane) : Message;

/// <summary>Channel to its peers: that GC is over.</summary>
public sealed record MandatoryGcFinished(int Lane) : Message;

/// <summary>Buffer to lane: I am full, and hold nothing for you.</summary>
public sealed record Starved(int Lane) : LaneMessage(Lane);

/// <summary>Buffer to lane: I hold a dirty page of yours. A <see cref="WritePage"/> says so too.</summary>
public sealed record PageWaiting(int Lane) : LaneMessage(Lane);

/// <summary>Buffer to lane: I hold nothing for you, but I am not full.</summary>
public sealed record BufferHasRoom(int Lane) : LaneMessage(Lane);
