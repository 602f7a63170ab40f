namespace ActorSsd.Host.Tests;

/// <summary>The repository that the tests were built in.</summary>
internal static class Checkout
{
    private static readonly string Root = Find(new DirectoryInfo(AppContext.BaseDirectory));

    public static string PathOf(string name) => Path.GetFullPath(name, Root);

    private static string Find(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "ActorSsd.sln")) ? folder.FullName : Find(folder.Parent);
}
