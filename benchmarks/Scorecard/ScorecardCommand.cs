using System.CommandLine;

namespace ActorSsd.Benchmarks.Scorecard;

/// <summary>Runs the papers' experiments, and rewrites the tables of the scorecard.</summary>
internal static class ScorecardCommand
{
    private const string PapersFolder = "configs/papers", Page = "docs/scorecard.md";

    public static Command Create()
    {
        var names = new Argument<string[]>("paper") { Description = "Only these papers" };
        names.AcceptOnlyFromAmong([.. Papers.All.Select(paper => paper.Name)]);
        var results = new Option<string>("--out") { Description = "For the runs", DefaultValueFactory = _ => "results/papers" };
        var size = new Option<Size?>("--size") { Description = "Of every experiment, in place of the size that the page names" };
        size.AcceptOnlyFromAmong("quick", "full");
        var jobs = new Option<int?>("--jobs") { Description = "Points at once; by default one for each core" };
        jobs.Validators.Add(given =>
        {
            if (given.GetValueOrDefault<int?>() < 1)
            {
                given.AddError("--jobs must be at least 1.");
            }
        });
        var stored = new Option<bool>("--stored") { Description = "Runs nothing, and takes the stored results as they are" };
        var only = new Option<string>("--only")
        {
            Description = "Runs only the experiments whose line in the output has this text, and takes the others as stored",
        };
        var command = new Command("scorecard", $"Runs what is missing of the papers' experiments, and rewrites {Page}")
        {
            names, results, size, jobs, stored, only,
        };
        command.SetAction(given =>
        {
            string[] chosen = given.GetValue(names) ?? [];
            var runner = new Runner(PapersFolder, given.GetRequiredValue(results), Console.Out)
            {
                Jobs = given.GetValue(jobs) ?? Environment.ProcessorCount,
            };
            bool Runs(string line) =>
                !given.GetValue(stored) && line.Contains(given.GetValue(only) ?? "", StringComparison.Ordinal);

            try
            {
                return Papers.All
                    .Where(paper => chosen.Length == 0 || chosen.Contains(paper.Name))
                    .Sum(paper => Score(paper, runner, given.GetValue(size), Runs)) == 0 ? 0 : 1;
            }
            catch (ScorecardException failure)
            {
                Console.Error.WriteLine(failure.Message);
                return failure.Status;
            }
        });
        return command;
    }

    /// <summary>Returns the number of claims whose verdict disagrees with their having an explanation.</summary>
    private static int Score(Paper paper, Runner runner, Size? size, Func<string, bool> runs)
    {
        if (!File.Exists(Page))
        {
            throw new ScorecardException($"There is no {Page} here. Run this in the repository's top folder.");
        }

        Size SizeOf(Experiment experiment) => size ?? experiment.ScoredAt;
        Dictionary<Experiment, Results?> results = [];
        foreach (Experiment experiment in paper.Experiments)
        {
            string line = $"{experiment.File(SizeOf(experiment))} on {experiment.Workload}";
            Console.WriteLine(line);
            results[experiment] = !Runner.CanRun(experiment) ? null
                : runs(line) ? runner.Run(experiment, SizeOf(experiment))
                : runner.Stored(experiment, SizeOf(experiment));
            if (results[experiment] is null)
            {
                string need = Runner.CanRun(experiment) ? "" : $", since it needs {Runner.TracesVariable}";
                Console.WriteLine($"  not run{need}; the page keeps any figures that it has");
            }
        }

        string ownPage = $"docs/scorecard/{paper.Name}.md";
        var page = new ScorecardPage(paper, File.ReadAllText(ownPage), SizeOf, experiment => results[experiment]);
        Rewrite(ownPage, paper, page.Tables());
        if (paper.Claims.Count > 0)
        {
            Rewrite(Page, paper, page.Tally());
        }

        // The explanations are for the sizes that the page names.
        Claim[] surprises =
        [
            .. paper.Claims.Where((claim, at) => size is null && page.Findings[at] is Finding finding
                && (finding.Verdict == Verdict.Holds) != (claim.Explanation is null)),
        ];
        foreach (Claim claim in surprises)
        {
            string state = claim.Explanation is null ? "Falls short without an explanation" : "Holds despite its explanation";
            Console.Error.WriteLine($"{state}: {claim.Statement} ({claim.Experiment.Workload})");
        }

        return surprises.Length;
    }

    private static void Rewrite(string page, Paper paper, string part) =>
        File.WriteAllText(page, ScorecardPage.Replace(File.ReadAllText(page), paper.Name, part));
}
