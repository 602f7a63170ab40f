using System.Text.Encodings.Web;
using System.Text.Json;

namespace ActorSsd.Experiments.Hocon;

/// <summary>Spells text so that the reader gives it back unchanged, and so that it is safe to show in a terminal.</summary>
internal static class HoconText
{
    private const int LongestExcerpt = 80;

    public static string Key(string key) => IsBare(key, "-_") ? key : Quote(key);

    public static string Value(string text) => IsBare(text, "-_.%") && text != "null" ? text : Quote(text);

    public static string Quote(string text) =>
        $"\"{JsonEncodedText.Encode(WellFormed(text), JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    /// <summary>The user's text for an error message.</summary>
    public static string Excerpt(string text) => Quote(text.Length > LongestExcerpt ? text[..LongestExcerpt] + "..." : text);

    private static bool IsBare(string text, string punctuation) =>
        text.Length > 0 && text.All(letter => char.IsAsciiLetterOrDigit(letter) || punctuation.Contains(letter));

    // An escape or a cut can leave half a surrogate pair, which the encoder refuses.
    private static string WellFormed(string text) => string.Concat(text.EnumerateRunes());
}
