namespace ActorSsd.Experiments.Hocon;

/// <summary><c>include "name"</c>, with or without <c>required()</c>, and <c>file()</c> or <c>preset()</c> inside that.</summary>
internal sealed record IncludeStatement(string Name, bool IsPreset)
{
    private const string Keyword = "include";

    /// <summary>Null where the scanner is at an ordinary field.</summary>
    public static IncludeStatement? TryRead(HoconScanner scanner)
    {
        if (scanner.Peek(scanner.ReadUnquoted) != Keyword)
        {
            return null;
        }

        Origin origin = scanner.Here;
        bool Take(string word)
        {
            scanner.SkipBlank();
            return scanner.Take(word);
        }

        Take(Keyword);
        int parentheses = Take("required(") ? 1 : 0;
        bool isPreset = Take("preset(");
        parentheses += isPreset || Take("file(") ? 1 : 0;
        bool remote = Take("url(") || Take("classpath(");
        string name = scanner.Next == '"'
            ? scanner.ReadQuoted()
            : throw origin.Error(
                $"expected a {(isPreset ? "preset's" : "file")} name in quotes after include, found {scanner.Found}");
        if (remote || name.Contains("://", StringComparison.Ordinal))
        {
            throw origin.Error("only files can be included, not a URL or a classpath resource");
        }

        for (; parentheses > 0; parentheses--)
        {
            if (!Take(")"))
            {
                throw origin.Error($"expected ')' after the included name, found {scanner.Found}");
            }
        }

        return new IncludeStatement(name, isPreset);
    }
}
