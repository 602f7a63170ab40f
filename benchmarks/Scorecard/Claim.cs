namespace ActorSsd.Benchmarks.Scorecard;

/// <summary>A row of the scorecard: something that a paper states, and how a sweep's results bear on it.</summary>
/// <param name="Statement">The claim, in our words.</param>
/// <param name="Source">Where the paper makes it.</param>
/// <param name="PapersFigure">The paper's number, or "in words".</param>
/// <param name="Experiment">What runs, and on which workload.</param>
/// <param name="Judge">Gives our figure, and a verdict by one of the <see cref="Rules"/>.</param>
internal sealed record Claim(
    string Statement, string Source, string PapersFigure, Experiment Experiment, Func<Results, Finding> Judge)
{
    /// <summary>What the evidence points to. A claim has this exactly if it does not hold in full.</summary>
    public string? Explanation { get; init; }

    /// <summary>The least verdict that the quick size must give, if the claim holds. Null: it is no regression test.</summary>
    public Verdict? AtQuickSize { get; init; } = Verdict.Holds;
}

internal sealed record Finding(string Figure, Verdict Verdict);

/// <summary>From worst to best.</summary>
internal enum Verdict
{
    DoesNotHold,
    DirectionOnly,
    Holds,
}

/// <summary>Figures that bear on no claim of a paper. The first row is the heading.</summary>
internal sealed record Table(string Caption, Experiment Experiment, Func<Results, IEnumerable<string[]>> Rows);

/// <summary>A part of the scorecard. The name is that of its folder in configs/papers, of its page and of its markers.</summary>
internal sealed record Paper(string Name, IReadOnlyList<Claim> Claims)
{
    public IReadOnlyList<Table> Tables { get; init; } = [];

    public IEnumerable<Experiment> Experiments =>
        Claims.Select(claim => claim.Experiment).Concat(Tables.Select(table => table.Experiment)).Distinct();
}
