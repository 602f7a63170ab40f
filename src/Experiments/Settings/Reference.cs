using ActorSsd.Experiments.Hocon;

namespace ActorSsd.Experiments.Settings;

/// <summary>The built-in reference.conf, which lies below every experiment.</summary>
internal static class Reference
{
    private const string Name = "reference.conf";

    private static readonly Origin Start = new(Name, Folder: "", Line: 1);

    public static HoconDocument Document { get; } = Read();

    public static HoconObject Defaults { get; } = HoconResolver.Resolve([Document], _ => null);

    // A user's own file of the same name has a folder.
    public static bool Holds(Origin origin) => origin with { Line = Start.Line } == Start;

    private static HoconDocument Read()
    {
        using var text = new StreamReader(typeof(Reference).Assembly.GetManifestResourceStream(Name)!);
        return HoconReader.ReadText(text.ReadToEnd(), Start);
    }
}
