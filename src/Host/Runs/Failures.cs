using ActorSsd.Protocol.Errors;

namespace ActorSsd.Host.Runs;

/// <summary>Work that could not be finished, through no fault in the input. The message is complete.</summary>
internal sealed class UnfinishedException(string message) : Exception(message);

internal static class Failures
{
    /// <summary>Only a fault that nobody foresaw comes with a stack trace.</summary>
    public static string Explain(Exception failure) => failure switch
    {
        BadInputException or UnfinishedException or SimulationFailedException => failure.Message,
        IOException or UnauthorizedAccessException => failure.Message,
        OutOfMemoryException => "out of memory; a smaller drive or larger pages need less",
        _ => $"a fault in actorssd itself: {failure}",
    };
}
