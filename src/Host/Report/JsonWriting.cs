using System.Text.Json;

namespace ActorSsd.Host.Report;

internal static class JsonWriting
{
    /// <summary>No items at all, as against none in the list, is null.</summary>
    public static void WriteList<T>(this Utf8JsonWriter json, string name, IEnumerable<T>? items, Action<T> write)
    {
        if (items is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartArray(name);
        foreach (T item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }

    /// <summary>Flushes after each, since the writer otherwise holds all that it was given.</summary>
    public static void WriteBlocks<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeFields) =>
        json.WriteList(name, items, item =>
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
            json.Flush();
        });

    public static void WriteTexts(this Utf8JsonWriter json, string name, IEnumerable<KeyValuePair<string, string>> fields)
    {
        json.WriteStartObject(name);
        foreach ((string key, string text) in fields)
        {
            json.WriteString(key, text);
        }

        json.WriteEndObject();
    }

    public static void WriteNumberOrNull(this Utf8JsonWriter json, double? number)
    {
        if (number is double value)
        {
            json.WriteNumberValue(value);
        }
        else
        {
            json.WriteNullValue();
        }
    }
}
