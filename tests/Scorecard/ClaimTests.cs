using ActorSsd.Experiments.Tests;
using ActorSsd.Pins;

namespace ActorSsd.Scorecard.Tests;

/// <summary>
/// The claims that hold must go on holding at the quick size, and its figures are pinned. Each experiment runs once for both.
/// </summary>
public sealed class ClaimTests : IDisposable
{
    private static readonly PinFile Pins = new("papers");

    private static readonly ILookup<string, Claim> TestedClaims = Papers.All
        .SelectMany(paper => paper.Claims)
        .Where(claim => claim is { Explanation: null, AtQuickSize: not null })
        .ToLookup(claim => claim.Experiment.Key(Size.Quick));

    private static readonly Dictionary<string, Experiment> Runnable = Papers.All
        .SelectMany(paper => paper.Experiments)
        .Where(Runner.CanRun)
        .ToDictionary(experiment => experiment.Key(Size.Quick));

    private readonly TempFolder _results = new();

    public static TheoryData<string> WithClaims => [.. Runnable.Keys.Where(TestedClaims.Contains)];

    public static TheoryData<string> WithPinsAlone =>
        [.. Runnable.Keys.Where(name => !TestedClaims.Contains(name) && !Runnable[name].NeedsTraces)];

    public void Dispose() => _results.Dispose();

    [Theory]
    [MemberData(nameof(WithClaims))]
    public void TheClaimsThatHoldDoSoAtTheQuickSize(string experiment)
    {
        Results results = RunAndCheckPins(experiment);

        Assert.All(TestedClaims[experiment], claim =>
        {
            Finding finding = claim.Judge(results);
            Assert.True(finding.Verdict >= claim.AtQuickSize, $"{claim.Statement}: {finding}");
        });
    }

    [Theory]
    [Trait("Category", "Long")]
    [MemberData(nameof(WithPinsAlone))]
    public void TheOtherExperimentsGiveThePinnedFigures(string experiment) => RunAndCheckPins(experiment);

    private Results RunAndCheckPins(string experiment)
    {
        var runner = new Runner(Path.Combine(AppContext.BaseDirectory, "configs", "papers"), _results.Path, TextWriter.Null);
        Results results = runner.Run(Runnable[experiment], Size.Quick);
        if (!Runnable[experiment].NeedsTraces)
        {
            Pins.Check(results.Each.Select(point => ($"{experiment} {point.Name}", point.Json)));
        }

        return results;
    }
}
