namespace ActorSsd.Protocol.Errors;

/// <summary>A fault in what the user gave us. The message is complete: it names the file, the line and the cause.</summary>
public class BadInputException : Exception
{
    internal BadInputException(string message, Exception? inner = null)
        : base(message, inner)
    {
    }

    internal static BadInputException At(string file, long line, string cause) => new($"{file}:{line}: {cause}");
}
