namespace ActorSsd.Benchmarks.Scorecard;

/// <summary>The verdict rule that docs/scorecard.md states. It is the same for all papers.</summary>
internal static class Rules
{
    /// <summary>A smaller difference between two figures counts as none.</summary>
    private const double Noise = 0.01;

    private const double ClearLead = 0.05, Close = 0.15, Loose = 0.5, EffectFactor = 2, ManyTimes = 5;

    /// <summary>The paper gives a value, such as 80% idle or 76 IOPS.</summary>
    public static Verdict Value(double ours, double papers) => Grade(Math.Abs((ours / papers) - 1), Close, Loose);

    /// <summary>The paper gives a change from a baseline. Both are ratios to it: 0.7 is 30% less, and 2 is twice.</summary>
    public static Verdict Change(double ourRatio, double papersRatio)
    {
        double shareOfEffect = Effect(ourRatio) / Effect(papersRatio);
        return shareOfEffect is >= 1 / EffectFactor and <= EffectFactor ? Verdict.Holds
            : shareOfEffect is > 0 and <= ManyTimes && Math.Abs(ourRatio - 1) > Noise ? Verdict.DirectionOnly
            : Verdict.DoesNotHold;
    }

    /// <summary>The paper says in words that the first figure is the greater.</summary>
    public static Verdict Greater(double first, double second) =>
        first > second * (1 + ClearLead) ? Verdict.Holds
        : first > second * (1 + Noise) ? Verdict.DirectionOnly
        : Verdict.DoesNotHold;

    /// <summary>The paper says in words that the figures are alike, or that a curve is flat.</summary>
    public static Verdict Alike(params IEnumerable<double> figures)
    {
        double[] all = [.. figures];
        return all.Max() == all.Min() ? Verdict.Holds : Value(all.Max(), all.Min());
    }

    /// <summary>A claim of several parts is as good as its worst.</summary>
    public static Verdict All(params IEnumerable<Verdict> parts) => parts.Min();

    /// <summary>The paper says "most" or "usually": the best verdict that more than half of the cases reach.</summary>
    public static Verdict Most(params IEnumerable<Verdict> cases)
    {
        Verdict[] bestFirst = [.. cases.OrderDescending()];
        return bestFirst[bestFirst.Length / 2];
    }

    /// <summary>A fall counts as the rise that would undo it. Otherwise no fall could be more than twice one of 50%.</summary>
    private static double Effect(double ratio) => ratio >= 1 ? ratio - 1 : 1 - (1 / ratio);

    private static Verdict Grade(double distance, double holdsWithin, double directionWithin) =>
        distance <= holdsWithin ? Verdict.Holds : distance <= directionWithin ? Verdict.DirectionOnly : Verdict.DoesNotHold;
}
