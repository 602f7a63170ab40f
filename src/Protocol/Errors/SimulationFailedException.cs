namespace ActorSsd.Protocol.Errors;

/// <summary>A fault of the simulator or a plug-in: an actor threw, the run stalled, or a read returned the wrong data.</summary>
public sealed class SimulationFailedException : Exception
{
    internal SimulationFailedException(string message, Exception? inner = null)
        : base(message, inner)
    {
    }
}
