using ActorSsd.Experiments.Hocon;
using ActorSsd.Protocol.Errors;

namespace ActorSsd.Experiments.Tests.Hocon;

/// <summary>Reads HOCON and shows the outcome in one short line, such as <c>{a:1,b:[x,y]}</c>.</summary>
internal static class Hocons
{
    public static HoconDocument Parse(string text) => HoconReader.ReadText(text, new Origin("t.conf", "/", 1));

    public static HoconObject Resolve(params HoconDocument[] layers) =>
        HoconResolver.Resolve(layers, name => name == "HOME" ? new HoconScalar("/home/me", new Origin("HOME", "/")) : null);

    public static string Read(string text) => Show(Resolve(Parse(text)));

    public static string ErrorOf(string text) => Assert.Throws<BadInputException>(() => Read(text)).Message;

    public static string Show(HoconValue value) => value switch
    {
        HoconObject fields => $"{{{string.Join(',', fields.Fields.Select(field => $"{field.Key}:{Show(field.Value)}"))}}}",
        HoconList list => $"[{string.Join(',', list.Items.Select(Show))}]",
        HoconScalar { IsNull: true } => "NULL",
        _ => ((HoconScalar)value).Text,
    };
}
