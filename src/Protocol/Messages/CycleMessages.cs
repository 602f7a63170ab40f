using ActorSsd.Protocol.Flash;

namespace ActorSsd.Protocol.Messages;

/// <summary>Initiator to its peers: one of my lanes needs mandatory GC, so finish what is in flight.</summary>
public sealed record ClaimCycle(int Channel) : Message;

/// <summary>Peer to initiator, once for the claim and once for each step: my followers' planes are free.</summary>
public sealed record ReadyForStep(int Channel) : Message;

/// <summary>Initiator to its peers. A run of copies is one message, since nothing can come between them.</summary>
public sealed record CycleStep(GcStepKind Kind, int Count = 1) : Message;

/// <summary>Initiator to its peers: go back to your own work.</summary>
public sealed record CycleEnded : Message;
