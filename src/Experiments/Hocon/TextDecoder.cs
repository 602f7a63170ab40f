using System.Text;

namespace ActorSsd.Experiments.Hocon;

/// <summary>Turns a file, however an editor saved it, into text with plain line feeds.</summary>
internal static class TextDecoder
{
    private static readonly Encoding Utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true);
    private static readonly Encoding Utf16 =
        new UnicodeEncoding(bigEndian: false, byteOrderMark: true, throwOnInvalidBytes: true);
    private static readonly Encoding Utf16Big =
        new UnicodeEncoding(bigEndian: true, byteOrderMark: true, throwOnInvalidBytes: true);

    // UTF-32 comes first because its little-endian mark begins with that of UTF-16.
    private static readonly Encoding[] Marked =
    [
        new UTF32Encoding(bigEndian: false, byteOrderMark: true, throwOnInvalidCharacters: true),
        new UTF32Encoding(bigEndian: true, byteOrderMark: true, throwOnInvalidCharacters: true),
        Utf8,
        Utf16,
        Utf16Big,
    ];

    public static string Decode(byte[] bytes, Origin file)
    {
        Encoding encoding = Marked.FirstOrDefault(candidate => bytes.AsSpan().StartsWith(candidate.Preamble)) ?? Unmarked(bytes);
        string text;
        try
        {
            text = WithLineFeeds(encoding.GetString(bytes));
        }
        catch (DecoderFallbackException invalid)
        {
            string before =
                Encoding.GetEncoding(encoding.CodePage).GetString(bytes, 0, Math.Clamp(invalid.Index, 0, bytes.Length));
            throw LineAfter(WithLineFeeds(before), file).Error(
                $"byte 0x{Convert.ToHexString(invalid.BytesUnknown ?? [])} is not valid "
                + $"{encoding.WebName.ToUpperInvariant()}; save the file as UTF-8");
        }

        int zero = text.IndexOf('\0');
        return zero < 0 ? text : throw LineAfter(text[..zero], file).Error("a zero byte; this is not a text file");
    }

    // HOCON's punctuation is ASCII, which UTF-16 pairs with a zero byte on the same side every time.
    private static Encoding Unmarked(byte[] bytes)
    {
        int[] pairsByZeroSide = [0, 0];
        for (int index = 0; index + 1 < bytes.Length; index += 2)
        {
            if ((bytes[index] == 0) != (bytes[index + 1] == 0))
            {
                pairsByZeroSide[bytes[index] == 0 ? 0 : 1]++;
            }
        }

        return pairsByZeroSide.Max() * 16 <= bytes.Length ? Utf8 : pairsByZeroSide[0] > pairsByZeroSide[1] ? Utf16Big : Utf16;
    }

    // A lone carriage return ends a line too, or the first comment of such a file would swallow all of it.
    private static string WithLineFeeds(string text) => text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');

    private static Origin LineAfter(string text, Origin file) => file with { Line = text.AsSpan().Count('\n') + 1 };
}
