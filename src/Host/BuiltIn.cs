namespace ActorSsd.Host;

/// <summary>The files that the project file embeds in the program.</summary>
internal static class BuiltIn
{
    public static IEnumerable<string> Names => typeof(BuiltIn).Assembly.GetManifestResourceNames();

    public static Stream Open(string name) => typeof(BuiltIn).Assembly.GetManifestResourceStream(name)!;

    public static string Text(string name)
    {
        using var text = new StreamReader(Open(name));
        return text.ReadToEnd();
    }
}
