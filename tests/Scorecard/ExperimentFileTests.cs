namespace ActorSsd.Scorecard.Tests;

public class ExperimentFileTests
{
    private static readonly Experiment[] All = [.. Papers.All.SelectMany(paper => paper.Experiments)];

    [Fact]
    public void EveryExperimentHasAFileForEachOfItsSizes() => Assert.All(
        All.SelectMany(experiment => new[] { Size.Quick, experiment.ScoredAt, Size.Full }.Select(experiment.File)),
        file => Assert.True(File.Exists(Path.Combine(AppContext.BaseDirectory, "configs", "papers", file)), file));

    [Fact]
    public void NoTwoExperimentsShareAKey() => Assert.Distinct(All.Select(experiment => experiment.Key(Size.Quick)));

    [Fact]
    public void EveryPaperHasAPageAndItsTallyAPlace()
    {
        static void HasPart(string page, Paper paper) => Assert.Contains(
            "\nnew\n",
            ScorecardPage.Replace(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docs", page)), paper.Name, "new\n"));

        Assert.All(Papers.All, paper => HasPart($"scorecard/{paper.Name}.md", paper));
        Assert.All(Papers.All.Where(paper => paper.Claims.Count > 0), paper => HasPart("scorecard.md", paper));
    }
}
