using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using ActorSsd.Experiments.Hocon;

namespace ActorSsd.Host.Output;

/// <summary>A settings tree as an experiment file.</summary>
internal static class SettingsText
{
    public static string Of(JsonObject settings, IEnumerable<string> comments)
    {
        var text = new StringBuilder();
        text.AppendJoin("", comments.Select(comment => $"# {Printable.Of(comment).ReplaceLineEndings(" ")}\n"));
        AppendFields(text, settings, indent: "");
        return text.ToString();
    }

    private static void AppendFields(StringBuilder text, JsonObject block, string indent)
    {
        foreach ((string key, JsonNode? value) in block)
        {
            text.Append(indent).Append(key).Append(value is JsonObject ? " " : " = ");
            AppendValue(text, value, indent);
            text.Append('\n');
        }
    }

    private static void AppendValue(StringBuilder text, JsonNode? value, string indent)
    {
        switch (value)
        {
            case JsonObject block:
                AppendFields(text.Append("{\n"), block, indent + "  ");
                text.Append(indent).Append('}');
                break;
            case JsonArray list:
                text.Append('[');
                foreach ((int index, JsonNode? item) in list.Index())
                {
                    AppendValue(text.Append(index == 0 ? "" : ", "), item, indent);
                }

                text.Append(']');
                break;
            default:
                text.Append(Scalar(value));
                break;
        }
    }

    private static string Scalar(JsonNode? value) => value?.GetValueKind() switch
    {
        null => "null",
        JsonValueKind.True => "on",
        JsonValueKind.False => "off",
        JsonValueKind.String => HoconText.Value((string)value!),
        _ => value.ToJsonString(),
    };
}
