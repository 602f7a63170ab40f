namespace ActorSsd.Experiments.Basics;

/// <summary>Paths that users wrote, and what to tell them when one fails.</summary>
internal static class FilePaths
{
    /// <summary>A name that cannot be a path comes back unchanged, to fail where it is opened.</summary>
    public static string Resolve(string name, string folder) => name.Contains('\0') ? name : Path.GetFullPath(name, folder);

    public static string Existing(string name, string folder, Func<string, Exception> error)
    {
        string path = Resolve(name, folder);
        return File.Exists(path) ? path : throw error(WhyMissing(path));
    }

    public static bool IsFileFailure(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or ArgumentException;

    public static string Explain(Exception failure, string path) => failure switch
    {
        ArgumentException => "not a valid path",
        _ when !File.Exists(path) => WhyMissing(path),
        UnauthorizedAccessException => "permission denied",
        _ => failure.Message,
    };

    private static string WhyMissing(string path) =>
        Directory.Exists(path) ? "it is a folder, not a file" : $"no such file ({path})";
}
