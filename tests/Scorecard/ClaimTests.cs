using ActorSsd.Experiments.Tests;

namespace ActorSsd.Scorecard.Tests;

/// <summary>The claims that hold must go on holding at the quick size. Each experiment runs once for all its claims.</summary>
public sealed class ClaimTests : IDisposable
{
    private readonly TempFolder _results = new();

    public static TheoryData<string> TestedExperiments => [.. Tested.Select(group => group.Key)];

    private static IEnumerable<IGrouping<string, Claim>> Tested => Papers.All
        .SelectMany(paper => paper.Claims)
        .Where(claim => claim is { Explanation: null, AtQuickSize: not null } && Runner.CanRun(claim.Experiment))
        .GroupBy(claim => claim.Experiment.Folder(Size.Quick));

    public void Dispose() => _results.Dispose();

    [Theory]
    [MemberData(nameof(TestedExperiments))]
    public void TheClaimsThatHoldDoSoAtTheQuickSize(string experiment)
    {
        Claim[] claims = [.. Tested.Single(group => group.Key == experiment)];
        var runner = new Runner(Path.Combine(AppContext.BaseDirectory, "configs", "papers"), _results.Path, TextWriter.Null);

        Results results = runner.Run(claims[0].Experiment, Size.Quick);

        Assert.All(claims, claim =>
        {
            Finding finding = claim.Judge(results);
            Assert.True(finding.Verdict >= claim.AtQuickSize, $"{claim.Statement}: {finding}");
        });
    }
}
