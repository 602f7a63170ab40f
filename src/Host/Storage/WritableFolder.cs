using ActorSsd.Experiments.Basics;
using ActorSsd.Protocol.Errors;

namespace ActorSsd.Host.Storage;

/// <summary>A folder that an option names. It is created and tested for writing before any long work.</summary>
internal static class WritableFolder
{
    /// <summary><paramref name="inspect"/> gets the option as typed, for its messages, and the full path.</summary>
    public static T Claim<T>(string option, string name, string workingDirectory, Func<string, string, T> inspect)
    {
        string path = name == ""
            ? throw new BadInputException($"{option} needs the name of a folder")
            : FilePaths.Resolve(name, workingDirectory);
        try
        {
            Directory.CreateDirectory(path);
            AtomicFile.Probe(Path.Combine(path, "probe"));
            return inspect($"{option} {name}", path);
        }
        catch (Exception failure) when (FilePaths.IsFileFailure(failure))
        {
            throw CannotWrite($"{option} {name}", File.Exists(path) ? new IOException("it is a file, not a folder") : failure);
        }
    }

    public static BadInputException CannotWrite(string place, Exception failure) => new(
        $"{place}: cannot write there: {(failure is UnauthorizedAccessException ? "permission denied" : failure.Message)}",
        failure);
}
