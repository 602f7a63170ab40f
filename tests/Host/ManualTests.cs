using System.Text.RegularExpressions;

namespace ActorSsd.Host.Tests;

/// <summary>The README and the docs, held against the checkout. .ci/manual runs their commands.</summary>
public class ManualTests
{
    private static readonly string Readme = Checkout.PathOf("README.md");
    private static readonly string[] Docs = Directory.GetFiles(Checkout.PathOf("docs"), "*.md");

    [Fact]
    public void The_readme_leads_to_every_page() =>
        Assert.All(Docs, page => Assert.Contains($"](docs/{Path.GetFileName(page)})", File.ReadAllText(Readme)));

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        var links =
            from page in Docs.Append(Readme)
            from link in Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)(?<file>[^)#]*)(#(?<anchor>[^)]*))?\)")
            let file = link.Groups["file"].Value
            let target = file == "" ? page : Path.GetFullPath(file, Path.GetDirectoryName(page))
            select (Page: page, Target: target, Anchor: link.Groups["anchor"].Value);

        Assert.NotEmpty(links);
        Assert.All(links, link =>
            Assert.True(link.Anchor == "" ? Path.Exists(link.Target) : Anchors(link.Target).Contains(link.Anchor)));
    }

    [Fact]
    public void Every_snippet_is_cut_from_code_that_is_built()
    {
        string[] code = [.. Sources("samples").Concat(Sources("tests")).Select(File.ReadAllText)];
        string[] snippets =
        [
            .. from page in Docs.Append(Readme)
               from block in Regex.Matches(File.ReadAllText(page), "(?s)```csharp\n(.*?)```")
               select block.Groups[1].Value,
        ];

        Assert.NotEmpty(snippets);
        Assert.All(snippets, snippet => Assert.Contains(code, file => file.Contains(snippet)));
    }

    private static string[] Sources(string folder) =>
        Directory.GetFiles(Checkout.PathOf(folder), "*.cs", SearchOption.AllDirectories);

    // As GitHub makes them.
    private static IEnumerable<string> Anchors(string page) => File.ReadLines(page)
        .Where(line => line.StartsWith('#'))
        .Select(heading => Regex.Replace(heading, @"[^\w -]", "").Trim().Replace(' ', '-').ToLowerInvariant());
}
