namespace ActorSsd.Scorecard.Tests;

public class RulesTests
{
    [Theory]
    [InlineData(114, "Holds")]
    [InlineData(86, "Holds")]
    [InlineData(116, "DirectionOnly")]
    [InlineData(51, "DirectionOnly")]
    [InlineData(151, "DoesNotHold")]
    [InlineData(double.NaN, "DoesNotHold")]
    public void AValueIsJudgedByItsDistance(double ours, string verdict) => Assert.Equal(verdict, $"{Rules.Value(ours, 100)}");

    [Theory]
    [InlineData(1 / 1.13, 1 / 1.25, "Holds")]
    [InlineData(1 / 1.49, 1 / 1.25, "Holds")]
    [InlineData(1 / 1.12, 1 / 1.25, "DirectionOnly")]
    [InlineData(1 / 1.51, 1 / 1.25, "DirectionOnly")]
    [InlineData(1 / 55.0, 1 / 2.0, "DoesNotHold")]
    [InlineData(0, 0.5, "DoesNotHold")]
    [InlineData(0.995, 0.8, "DoesNotHold")]
    [InlineData(1.2, 0.8, "DoesNotHold")]
    [InlineData(2.9, 2, "Holds")]
    [InlineData(3.1, 2, "DirectionOnly")]
    [InlineData(5.9, 2, "DirectionOnly")]
    [InlineData(6.1, 2, "DoesNotHold")]
    public void AChangeIsJudgedByItsSignAndSize(double ours, double papers, string verdict) =>
        Assert.Equal(verdict, $"{Rules.Change(ours, papers)}");

    [Theory]
    [InlineData(106, "Holds")]
    [InlineData(104, "DirectionOnly")]
    [InlineData(100.5, "DoesNotHold")]
    [InlineData(50, "DoesNotHold")]
    public void ALeadMustBeClear(double first, string verdict) => Assert.Equal(verdict, $"{Rules.Greater(first, 100)}");

    [Fact]
    public void FiguresAreAlikeByTheirExtremes()
    {
        Assert.Equal(Verdict.Holds, Rules.Alike(105, 100, 114));
        Assert.Equal(Verdict.DirectionOnly, Rules.Alike(110, 100, 120));
        Assert.Equal(Verdict.Holds, Rules.Alike(0, 0));
        Assert.Equal(Verdict.DoesNotHold, Rules.Alike(0, 1));
    }

    [Fact]
    public void MostIsMoreThanHalf()
    {
        Assert.Equal(Verdict.Holds, Rules.Most(Verdict.DoesNotHold, Verdict.Holds, Verdict.Holds));
        Assert.Equal(Verdict.DoesNotHold, Rules.Most(Verdict.Holds, Verdict.DoesNotHold));
        Assert.Equal(Verdict.DirectionOnly, Rules.Most(Verdict.Holds, Verdict.DoesNotHold, Verdict.DirectionOnly));
    }

    [Fact]
    public void TheWorstPartDecides() => Assert.Equal(Verdict.DirectionOnly, Rules.All(Verdict.Holds, Verdict.DirectionOnly));
}
