namespace ActorSsd.Benchmarks.Scorecard;

/// <summary>A rule applied to several cases. The figure is their range, and as a rule the worst decides.</summary>
internal static class Findings
{
    public static Finding AboveOne(params IEnumerable<double> ratios) => Of(ratios, Show.Times, ratio => Rules.Greater(ratio, 1));

    public static Finding NearOne(params IEnumerable<double> ratios) => Of(ratios, Show.Times, ratio => Rules.Alike(ratio, 1));

    /// <summary>For shares that a paper calls very small: what they leave must be like the whole.</summary>
    public static Finding Negligible(IEnumerable<double> shares) => Of(shares, Show.Share, share => Rules.Alike(1, 1 - share));

    public static Finding Change(double ratio, double papers) => new(Show.Change(ratio), Rules.Change(ratio, papers));

    public static Finding Shares(IEnumerable<double> shares, double papers) => Shares(shares, papers, papers);

    /// <summary>Each share is held against the nearest point of the paper's range.</summary>
    public static Finding Shares(IEnumerable<double> shares, double least, double most) =>
        Of(shares, Show.Share, share => Rules.Value(share, Math.Clamp(share, least, most)));

    /// <summary>Judges the points at each value of an axis, and names each figure.</summary>
    public static Finding Each(this Results results, string axis, Func<Results, Finding> judge) =>
        Join(results.Values(axis).Zip(results.Along(axis), (value, part) => judge(part).Named(value)));

    public static Finding Named(this Finding finding, string name) => finding with { Figure = $"{name}: {finding.Figure}" };

    public static Finding Join(params IEnumerable<Finding> parts)
    {
        Finding[] all = [.. parts];
        return new Finding(string.Join("; ", all.Select(part => part.Figure)), Rules.All(all.Select(part => part.Verdict)));
    }

    /// <summary>For a claim about most cases. The figure says in how many the rule holds in full.</summary>
    public static Finding OfMost(IEnumerable<double> cases, Func<double, string> show, Func<double, Verdict> rule)
    {
        double[] all = [.. cases];
        int holding = all.Count(each => rule(each) == Verdict.Holds);
        return new Finding($"{Show.Range(all, show)}, in {holding} of {all.Length} cases", Rules.Most(all.Select(rule)));
    }

    public static Finding Of(IEnumerable<double> cases, Func<double, string> show, Func<double, Verdict> rule)
    {
        double[] all = [.. cases];
        return new Finding(Show.Range(all, show), Rules.All(all.Select(rule)));
    }
}
