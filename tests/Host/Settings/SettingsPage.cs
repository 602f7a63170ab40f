using System.Text;
using System.Text.RegularExpressions;

namespace ActorSsd.Host.Tests.Settings;

/// <summary>
/// Turns reference.conf into docs/settings.md. A block at the top is a section, a key is a row, and a comment on lines of its
/// own is a paragraph, or an example if it shows a block.
/// </summary>
internal sealed class SettingsPage
{
    private readonly StringBuilder _page = new("""
        # Settings

        <!-- Made from reference.conf. When that changes, the test of this page writes the new one. -->

        Every key of an [experiment](experiments.md), with its default, as in
        [reference.conf](../src/Experiments/Settings/reference.conf). `actorssd check FILE` prints them as they apply to one file.
        [Values](experiments.md#values) gives the units.

        """);

    private readonly Stack<string> _blocks = [];
    private readonly List<string> _comments = [];
    private bool _inTable;

    public static string Of(string reference)
    {
        var page = new SettingsPage();

        // The opening comment gives way to ours, and a comment that goes on below its key joins it.
        string body = Regex.Replace(reference.Split("\n\n", 2)[1], @"\n {20,}# (.*)", ": `$1`");
        Array.ForEach(body.Split('\n'), line => page.Add(line.Trim()));
        return page._page.ToString();
    }

    private static string Linked(string text) => Regex.Replace(text, @"docs/([a-z-]+\.md)", "[$1]($1)");

    private void Add(string line)
    {
        if (line.StartsWith('#'))
        {
            _comments.Add(line[Math.Min(2, line.Length)..]);
            return;
        }

        GroupCollection parts = Regex.Match(line, @"^(?<key>[\w.-]+) (\{|= (?<default>.*?)) *(# (?<meaning>.*))?$").Groups;
        (string key, Group byDefault, string meaning) = (parts["key"].Value, parts["default"], parts["meaning"].Value);
        bool opens = key != "" && !byDefault.Success;
        if (opens && _blocks.Count == 0)
        {
            Paragraph($"## {key}");
        }

        EndComments();
        if (byDefault.Success || meaning != "")
        {
            Row(string.Join('.', _blocks.Reverse().Append(key)), opens ? "" : $"`{byDefault.Value}`", meaning);
        }

        if (opens)
        {
            _blocks.Push(key);
        }
        else if (line == "}")
        {
            _blocks.Pop();
        }
    }

    private void EndComments()
    {
        string[] prose = [.. _comments.TakeWhile(comment => !comment.EndsWith('{'))];
        string[] example = [.. _comments.Skip(prose.Length)];
        if (example.Length > 0 && _blocks.Count == 0)
        {
            Paragraph($"## {example[0].Split(' ')[0]}");
        }

        if (prose.Length > 0)
        {
            Paragraph(Linked(string.Join('\n', prose)) + (prose[^1].EndsWith('.') ? "" : ":"));
        }

        if (example.Length > 0)
        {
            Paragraph($"```hocon\n{string.Join('\n', example)}\n```");
        }

        _comments.Clear();
    }

    private void Paragraph(string text)
    {
        _page.Append('\n').Append(text).Append('\n');
        _inTable = false;
    }

    private void Row(string key, string byDefault, string meaning)
    {
        _page.Append(_inTable ? "" : "\n| Key | Default | Meaning |\n|---|---|---|\n")
            .Append("| ").AppendJoin(" | ", $"`{key}`", byDefault, Linked(meaning).Replace("|", "\\|")).Append(" |\n");
        _inTable = true;
    }
}
