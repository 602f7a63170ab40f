namespace ActorSsd.Benchmarks.Scorecard;

/// <summary>Writes the tables of the scorecard's pages. All outside a paper's two markers is left as it is.</summary>
internal static class ScorecardPage
{
    private const string NotRun = "not run";

    public static string Replace(string page, string paper, string part)
    {
        string opening = $"<!-- begin {paper} -->", closing = $"<!-- end {paper} -->";
        int start = page.IndexOf(opening, StringComparison.Ordinal), end = page.IndexOf(closing, StringComparison.Ordinal);
        return start >= 0 && end > start
            ? $"{page[..start]}{opening}\n{part}{page[end..]}"
            : throw new ScorecardException($"The page needs the line {opening}, and after it {closing}.");
    }

    /// <summary>For the paper's own page. It takes a finding for each claim, or null for one that has not run.</summary>
    public static string Part(
        Paper paper, Finding?[] findings, Func<Experiment, Size> sizeOf, Func<Experiment, Results?> resultsOf)
    {
        string Ran(Experiment experiment)
        {
            string file = experiment.File(sizeOf(experiment));
            return $"{experiment.Workload} ([{Path.GetFileNameWithoutExtension(file)}](../../configs/papers/{file}))";
        }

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
        if (paper.Claims.Count > 0)
        {
            string[] heading = ["Claim", "Where", "The paper", "ActorSsd", "Workload", "Verdict"];
            blocks.Add(Markdown([heading, .. paper.Claims.Zip(findings, Row)]));
        }

        if (explanations.Count > 0)
        {
            blocks.Add(string.Concat(explanations.Select((text, index) => $"{index + 1}. {text.ReplaceLineEndings(" ")}\n")));
        }

        foreach (Table table in paper.Tables)
        {
            blocks.Add($"{table.Caption} Workload: {Ran(table.Experiment)}.\n");
            blocks.Add(resultsOf(table.Experiment) is Results results ? Markdown([.. table.Rows(results)]) : $"({NotRun})\n");
        }

        return $"\n{string.Join('\n', blocks)}\n";
    }

    /// <summary>For the opening page.</summary>
    public static string Tally(Paper paper, Finding?[] findings)
    {
        int Count(Verdict? verdict) => findings.Count(finding => finding?.Verdict == verdict);
        string missing = Count(null) > 0 ? $"; {NotRun}: {Count(null)}" : "";
        return $"\n[All {findings.Length} rows](scorecard/{paper.Name}.md). They hold: {Count(Verdict.Holds)}; in direction only: "
            + $"{Count(Verdict.DirectionOnly)}; not at all: {Count(Verdict.DoesNotHold)}{missing}.\n\n";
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
}
