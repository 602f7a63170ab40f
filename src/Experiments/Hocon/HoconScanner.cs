using System.Buffers;
using System.Collections.Immutable;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace ActorSsd.Experiments.Hocon;

/// <summary>The words of HOCON: space, comments, strings and paths. It counts lines if its origin has them.</summary>
internal sealed partial class HoconScanner(string text, Origin start)
{
    /// <summary>What <see cref="Next"/> gives at the end. The decoder refuses text that holds it.</summary>
    public const char End = '\0';

    private static readonly SearchValues<char> Reserved = SearchValues.Create("$\"{}[]:=,+#`^?!@*&\\\n\0");

    private int _position;

    public Origin Here { get; private set; } = start;

    public char Next => _position < text.Length ? text[_position] : End;

    public bool AtUnquoted => !Reserved.Contains(Next) && !IsSpace(Next) && !At("//");

    /// <summary>What comes next, for an error message.</summary>
    public string Found => Next switch
    {
        End => Here.Line is null ? "the end" : "the end of the file",
        '\n' => "the end of the line",
        _ when AtUnquoted => HoconText.Excerpt(Peek(ReadUnquoted)),
        _ => $"'{Next}'",
    };

    private ReadOnlySpan<char> Rest => text.AsSpan(_position);

    public bool At(string expected) => Rest.StartsWith(expected);

    public bool Take(string expected)
    {
        bool found = At(expected);
        Advance(found ? expected.Length : 0);
        return found;
    }

    /// <summary>Reads ahead and comes back.</summary>
    public T Peek<T>(Func<T> read)
    {
        (int position, Origin here) = (_position, Here);
        T result = read();
        (_position, Here) = (position, here);
        return result;
    }

    public string ReadUpTo(string stop) => Advance(Rest.IndexOf(stop) is >= 0 and int length ? length : Rest.Length);

    /// <summary>Space within the line.</summary>
    public string ReadSpace() => ReadWhile(() => IsSpace(Next));

    /// <summary>Skips space, comments and line ends, and says whether a line ended.</summary>
    public bool SkipBlank()
    {
        for (bool lineEnded = false; ; lineEnded = true)
        {
            ReadSpace();
            if (At("#") || At("//"))
            {
                ReadUpTo("\n");
            }

            if (!Take("\n"))
            {
                return lineEnded;
            }
        }
    }

    public string ReadUnquoted()
    {
        // The exponent of a number is the one place where a plus sign needs no quotes.
        Regex.ValueMatchEnumerator number = NumberWithPlus().EnumerateMatches(Rest);
        return Advance(number.MoveNext() ? number.Current.Length : 0) + ReadWhile(() => AtUnquoted);
    }

    public string ReadQuoted()
    {
        if (At("\"\"\""))
        {
            return ReadTripleQuoted();
        }

        var value = new StringBuilder();
        Advance(1);
        while (!Take("\""))
        {
            value.Append(Next switch
            {
                End or '\n' => throw Here.Error("the quote is never closed"),
                < ' ' => throw Here.Error($"write the control character inside the quotes as \\u{(int)Next:x4}"),
                '\\' => ReadEscape(),
                _ => text[_position++],
            });
        }

        return value.ToString();
    }

    /// <summary>A key, or the inside of a substitution. Space counts between its words, but not around them.</summary>
    public KeyPath ReadPath()
    {
        ImmutableArray<string>.Builder keys = ImmutableArray.CreateBuilder<string>();
        var key = new StringBuilder();
        bool quoted = false;
        ReadSpace();
        if (!AtUnquoted && Next != '"')
        {
            throw Here.Error($"expected a key, found {Found}");
        }

        for (string space = ""; AtUnquoted || Next == '"'; space = ReadSpace())
        {
            key.Append(space);
            quoted |= Next == '"';
            string[] pieces = Next == '"' ? [ReadQuoted()] : ReadUnquoted().Split('.');
            key.Append(pieces[0]);
            foreach (string piece in pieces.Skip(1))
            {
                EndKey();
                key.Append(piece);
            }
        }

        EndKey();
        return new KeyPath(keys.ToImmutable());

        void EndKey()
        {
            keys.Add(key.Length > 0 || quoted
                ? key.ToString()
                : throw Here.Error("a key starts or ends with a dot, or has two in a row"));
            key.Clear();
            quoted = false;
        }
    }

    private static bool IsSpace(char letter) =>
        letter is '\t' or '\v' or '\f' or '\r' or (>= '\u001C' and <= '\u001F') or '\uFEFF' || char.IsSeparator(letter);

    [GeneratedRegex(@"^-?[0-9]+(\.[0-9]+)?[eE]\+[0-9]+")]
    private static partial Regex NumberWithPlus();

    private string ReadTripleQuoted()
    {
        Origin opened = Here;
        Advance(3);
        string value = ReadUpTo("\"\"\"");
        return Take("\"\"\"") ? value + ReadWhile(() => Next == '"') : throw opened.Error("the triple quote is never closed");
    }

    private char ReadEscape()
    {
        const string Escapes = "\"\\/bfnrt";
        const string Meanings = "\"\\/\b\f\n\r\t";
        Advance(1);
        if (Escapes.IndexOf(Next) is >= 0 and int index)
        {
            Advance(1);
            return Meanings[index];
        }

        if (Next == 'u' && Rest.Length > 4
            && ushort.TryParse(Rest[1..5], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out ushort code))
        {
            Advance(5);
            return (char)code;
        }

        throw Here.Error("a backslash inside quotes starts an escape such as \\n or \\u00b5; in a path, write / or \\\\");
    }

    private string ReadWhile(Func<bool> condition)
    {
        int from = _position;
        while (condition())
        {
            _position++;
        }

        return text[from.._position];
    }

    private string Advance(int length)
    {
        string passed = text.Substring(_position, length);
        _position += length;
        if (passed.AsSpan().Count('\n') is > 0 and int lines)
        {
            Here = Here with { Line = Here.Line + lines };
        }

        return passed;
    }
}
