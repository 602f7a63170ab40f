using System.Collections.Immutable;
using ActorSsd.Protocol.Errors;

namespace ActorSsd.Experiments.Hocon;

/// <summary>Where the parser stands: the path of the value (null inside a list, which has none) and how deep that is.</summary>
internal readonly record struct Nest(KeyPath? Path, int Depth)
{
    public static Nest Root => new(KeyPath.Root, 0);

    public Nest Enter(KeyPath? keys, Origin origin)
    {
        int depth = Depth + Math.Max(1, keys?.Keys.Length ?? 0);
        return depth <= HoconLimits.Nesting
            ? new Nest(keys is null ? null : Path?.Append(keys), depth)
            : throw origin.Error($"nested more than {HoconLimits.Nesting} levels deep");
    }
}

/// <summary>The grammar of HOCON (github.com/lightbend/config, HOCON.md), for one file or one override.</summary>
internal sealed class HoconParser(HoconScanner scanner, HoconReader reader, Nest top)
{
    public ObjectSyntax ParseFile()
    {
        scanner.SkipBlank();
        ObjectSyntax root = scanner.Next == '{' ? ParseObject(top) : ParseFields(top, scanner.Here, HoconScanner.End);
        ExpectEnd();
        return root;
    }

    /// <summary>
    /// <c>KEY=VALUE</c> from a command line. The shell has taken the user's quotes, so the value is literal text with
    /// substitutions, unless it opens as a list, an object or a quoted string.
    /// </summary>
    public ObjectSyntax ParseOverride()
    {
        Origin origin = scanner.Here;
        KeyPath key = scanner.ReadPath();
        bool append = scanner.Take("+=");
        if (!append && !scanner.Take("="))
        {
            throw origin.Error("expected KEY=VALUE, such as device.channels=4");
        }

        scanner.ReadSpace();
        if (scanner.Next == HoconScanner.End)
        {
            throw origin.Error($"{key} has no value");
        }

        Func<Nest, Syntax> parse = scanner.Next is '[' or '{' or '"' ? ParseValue : ParseLiteral;
        var root = new ObjectSyntax([Field(key, append, top, origin, parse)], origin);
        ExpectEnd();
        return root;
    }

    private static (string Key, Syntax Value) Field(
        KeyPath key, bool append, Nest parent, Origin origin, Func<Nest, Syntax> parse)
    {
        Nest nest = parent.Enter(key, origin);
        Syntax value = append ? Appended(parse(nest.Enter(null, origin)), nest, origin) : parse(nest);
        for (int index = key.Keys.Length - 1; index > 0; index--)
        {
            value = new ObjectSyntax([(key.Keys[index], value)], origin);
        }

        return (key.Keys[0], value);
    }

    private static ConcatenationSyntax Appended(Syntax item, Nest nest, Origin origin)
    {
        KeyPath path = nest.Path ?? throw origin.Error("+= cannot be used inside a list");
        var earlier = new SubstitutionSyntax(path, KeyPath.Root, isOptional: true, origin);
        return new ConcatenationSyntax([earlier, new ListSyntax([item], origin)], origin) { IsAppend = true };
    }

    private static Syntax Joined(List<Syntax> parts) =>
        parts.Count == 1 ? parts[0] : new ConcatenationSyntax([.. parts], parts[0].Origin);

    private ObjectSyntax ParseObject(Nest nest)
    {
        Origin opened = scanner.Here;
        scanner.Take("{");
        return ParseFields(nest, opened, '}');
    }

    private ObjectSyntax ParseFields(Nest nest, Origin opened, char closer)
    {
        ImmutableArray<(string, Syntax)>.Builder fields = ImmutableArray.CreateBuilder<(string, Syntax)>();
        ParseSeparated(opened, closer, () =>
        {
            Origin origin = scanner.Here;
            if (IncludeStatement.TryRead(scanner) is IncludeStatement include)
            {
                fields.AddRange(reader.Include(include, origin, nest.Enter(KeyPath.Root, origin)).Fields);
            }
            else
            {
                fields.Add(ParseField(nest, origin));
            }
        });
        return new ObjectSyntax(fields.ToImmutable(), opened);
    }

    private (string Key, Syntax Value) ParseField(Nest nest, Origin origin)
    {
        KeyPath key = scanner.ReadPath();
        scanner.SkipBlank();
        bool append = scanner.Take("+=");
        if (!append && !scanner.Take("=") && !scanner.Take(":") && scanner.Next != '{')
        {
            throw origin.Error(
                $"expected '=' or '{{' after {HoconText.Excerpt(string.Join('.', key.Keys))}, found {scanner.Found}");
        }

        // A value may start on the next line, but a forgotten one must not take the next field's key.
        bool lineEnded = scanner.SkipBlank();
        return scanner.Next is HoconScanner.End or ',' or '}' || (lineEnded && scanner.Peek(ReadsAsKey))
            ? throw origin.Error($"{key} has no value")
            : Field(key, append, nest, origin, ParseValue);
    }

    private bool ReadsAsKey() => scanner.ReadUnquoted() + scanner.ReadSpace() != "" && scanner.Next is '=' or ':' or '{' or '+';

    private ListSyntax ParseList(Nest nest)
    {
        Origin opened = scanner.Here;
        Nest inside = nest.Enter(null, opened);
        ImmutableArray<Syntax>.Builder items = ImmutableArray.CreateBuilder<Syntax>();
        scanner.Take("[");
        ParseSeparated(opened, ']', () => items.Add(ParseValue(inside)));
        return new ListSyntax(items.ToImmutable(), opened);
    }

    private void ParseSeparated(Origin opened, char closer, Action parseOne)
    {
        scanner.SkipBlank();
        for (bool separated = true; scanner.Next != closer;)
        {
            if (scanner.Next is HoconScanner.End or '}' or ']')
            {
                throw Unbalanced(opened, closer);
            }

            if (!separated)
            {
                throw scanner.Here.Error($"unexpected {scanner.Found}; separate entries with a comma or a new line, "
                    + "and put quotes around text that holds such a character");
            }

            parseOne();
            separated = scanner.SkipBlank() | scanner.Take(",");
            scanner.SkipBlank();
        }

        scanner.Take(closer.ToString());
    }

    private BadInputException Unbalanced(Origin opened, char closer)
    {
        char opener = closer == '}' ? '{' : '[';
        return scanner.Next == HoconScanner.End ? opened.Error($"the '{opener}' is never closed")
            : closer == HoconScanner.End ? scanner.Here.Error($"{scanner.Found} closes nothing")
            : scanner.Here.Error($"expected '{closer}' to close the '{opener}' at {opened}, found {scanner.Found}");
    }

    private Syntax ParseValue(Nest nest)
    {
        List<Syntax> parts = [];
        for (string space = ""; TryParsePart(nest) is Syntax part; space = scanner.ReadSpace())
        {
            if (space != "")
            {
                parts.Add(new SpaceSyntax(space, part.Origin));
            }

            parts.Add(part);
        }

        return parts.Count > 0 ? Joined(parts) : throw scanner.Here.Error($"expected a value, found {scanner.Found}");
    }

    private Syntax? TryParsePart(Nest nest)
    {
        Origin origin = scanner.Here;
        return scanner.Next switch
        {
            '{' => ParseObject(nest),
            '[' => ParseList(nest),
            '"' => new ScalarSyntax(new HoconScalar(scanner.ReadQuoted(), origin)),
            _ when scanner.At("${") => ParseSubstitution(nest),
            _ when scanner.AtUnquoted => new ScalarSyntax(HoconScalar.Unquoted(scanner.ReadUnquoted(), origin)),
            _ => null,
        };
    }

    private Syntax ParseLiteral(Nest nest)
    {
        List<Syntax> parts = [];
        while (scanner.Next != HoconScanner.End)
        {
            parts.Add(scanner.At("${")
                ? ParseSubstitution(nest)
                : new ScalarSyntax(HoconScalar.Unquoted(scanner.ReadUpTo("${"), scanner.Here)));
        }

        return Joined(parts);
    }

    private SubstitutionSyntax ParseSubstitution(Nest nest)
    {
        Origin origin = scanner.Here;
        scanner.Take("${");
        bool optional = scanner.Take("?");
        var substitution = new SubstitutionSyntax(scanner.ReadPath(), top.Path ?? KeyPath.Root, optional, origin);
        reader.Note(substitution, nest.Path);
        return scanner.Take("}") ? substitution : throw origin.Error($"expected '}}' to close the '${{', found {scanner.Found}");
    }

    private void ExpectEnd()
    {
        scanner.SkipBlank();
        if (scanner.Next != HoconScanner.End)
        {
            throw scanner.Here.Error($"expected nothing more, found {scanner.Found}");
        }
    }
}
