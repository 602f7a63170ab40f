namespace ActorSsd.Benchmarks.Scorecard;

/// <summary>
/// Writes a paper's tables. What has no results keeps the figures that the page has for it, so that renewing one experiment does
/// not wipe out hours of others.
/// </summary>
internal sealed class ScorecardPage
{
    private const string NotRun = "not run";

    private readonly Paper _paper;
    private readonly Func<Experiment, Size> _sizeOf;
    private readonly Func<Experiment, Results?> _resultsOf;
    private readonly string[] _oldLines;

    public ScorecardPage(Paper paper, string oldPage, Func<Experiment, Size> sizeOf, Func<Experiment, Results?> resultsOf)
    {
        (_paper, _sizeOf, _resultsOf, _oldLines) = (paper, sizeOf, resultsOf, oldPage.ReplaceLineEndings("\n").Split('\n'));
        Findings = [.. paper.Claims.Select(claim => resultsOf(claim.Experiment) is { } ran ? claim.Judge(ran) : Kept(claim))];
    }

    /// <summary>One for each claim; null if it has never run.</summary>
    public IReadOnlyList<Finding?> Findings { get; }

    /// <summary>All outside the paper's two markers is left as it is.</summary>
    public static string Replace(string page, string paper, string part)
    {
        string opening = $"<!-- begin {paper} -->", closing = $"<!-- end {paper} -->";
        int start = page.IndexOf(opening, StringComparison.Ordinal), end = page.IndexOf(closing, StringComparison.Ordinal);
        return start >= 0 && end > start
            ? $"{page[..start]}{opening}\n{part}{page[end..]}"
            : throw new ScorecardException($"The page needs the line {opening}, and after it {closing}.");
    }

    /// <summary>For the paper's own page.</summary>
    public string Tables()
    {
        List<string> explanations = [];
        string[] Row(Claim claim, Finding? finding)
        {
            string verdict = finding is null ? NotRun : Words(finding.Verdict);
            if (finding is { Verdict: not Verdict.Holds } && claim.Explanation is string explanation)
            {
                if (!explanations.Contains(explanation))
                {
                    explanations.Add(explanation);
                }

                verdict += $" ({explanations.IndexOf(explanation) + 1})";
            }

            return [claim.Statement, claim.Source, claim.PapersFigure, finding?.Figure ?? "", Ran(claim.Experiment), verdict];
        }

        List<string> blocks = [];
        if (_paper.Claims.Count > 0)
        {
            string[] heading = ["Claim", "Where", "The paper", "ActorSsd", "Workload", "Verdict"];
            blocks.Add(Markdown([heading, .. _paper.Claims.Zip(Findings, Row)]));
        }

        if (explanations.Count > 0)
        {
            blocks.Add(string.Concat(explanations.Select((text, index) => $"{index + 1}. {text.ReplaceLineEndings(" ")}\n")));
        }

        foreach (Table table in _paper.Tables)
        {
            string caption = $"{table.Caption} Workload: {Ran(table.Experiment)}.";
            blocks.Add($"{caption}\n");
            blocks.Add(_resultsOf(table.Experiment) is Results results ? Markdown([.. table.Rows(results)]) : KeptTable(caption));
        }

        return $"\n{string.Join('\n', blocks)}\n";
    }

    /// <summary>For the opening page.</summary>
    public string Tally()
    {
        int Count(Verdict? verdict) => Findings.Count(finding => finding?.Verdict == verdict);
        string missing = Count(null) > 0 ? $"; {NotRun}: {Count(null)}" : "";
        return $"\n[All {Findings.Count} rows](scorecard/{_paper.Name}.md). Rows that hold: {Count(Verdict.Holds)}; in direction "
            + $"only: {Count(Verdict.DirectionOnly)}; not at all: {Count(Verdict.DoesNotHold)}{missing}.\n\n";
    }

    private static string Words(Verdict verdict) => verdict switch
    {
        Verdict.Holds => "holds",
        Verdict.DirectionOnly => "holds in direction only",
        _ => "**does not hold**",
    };

    private static string Markdown(string[][] rows)
    {
        static string Line(string[] cells) => $"| {string.Join(" | ", cells)} |\n";

        return $"{Line(rows[0])}|{string.Concat(rows[0].Select(_ => "---|"))}\n{string.Concat(rows.Skip(1).Select(Line))}";
    }

    private string Ran(Experiment experiment)
    {
        string file = experiment.File(_sizeOf(experiment));
        return $"{experiment.Workload} ([{Path.GetFileNameWithoutExtension(file)}](../../configs/papers/{file}))";
    }

    private Finding? Kept(Claim claim)
    {
        string start = $"| {claim.Statement} | {claim.Source} | {claim.PapersFigure} | ";
        Finding[] rows =
        [
            .. from line in _oldLines
               where line.StartsWith(start, StringComparison.Ordinal)
               let cells = line[start.Length..].TrimEnd(' ', '|').Split(" | ")
               where cells.Length == 3 && cells[1] == Ran(claim.Experiment)
               from verdict in Enum.GetValues<Verdict>()
               where cells[2].Split(" (")[0] == Words(verdict)
               select new Finding(cells[0], verdict),
        ];
        return rows is [Finding only] ? only : null;
    }

    private string KeptTable(string caption) =>
        _oldLines.SkipWhile(line => line != caption).Skip(2).TakeWhile(line => line.StartsWith('|')).ToArray() is [_, ..] rows
            ? $"{string.Join('\n', rows)}\n"
            : $"({NotRun})\n";
}
