using ActorSsd.Experiments.Hocon;
using ActorSsd.Experiments.Settings;

namespace ActorSsd.Host.Tests.Settings;

public class UnitTests
{
    [Theory]
    [InlineData("4096", 4096, "4KiB")]
    [InlineData("4K", 4096, "4KiB")]
    [InlineData("4kb", 4096, "4KiB")]
    [InlineData("4 KiB", 4096, "4KiB")]
    [InlineData("1e3B", 1000, "1000B")]
    [InlineData("1.5GiB", 3L << 29, "1536MiB")]
    [InlineData("18.6GiB", 19_971_597_926, "19971597926B")]
    [InlineData("2 terabytes", 2L << 40, "2TiB")]
    public void Sizes_are_binary(string text, long bytes, string spelling) =>
        AssertReads(SettingTypes.Size, text, bytes, spelling);

    [Theory]
    [InlineData("25ns", 25, "25ns")]
    [InlineData("50us", 50_000, "50us")]
    [InlineData("50\u00B5s", 50_000, "50us")]
    [InlineData("50 \u03BCs", 50_000, "50us")]
    [InlineData("0.1ms", 100_000, "100us")]
    [InlineData("1.5s", 1_500_000_000, "1500ms")]
    [InlineData("2 hours", 7_200_000_000_000, "7200s")]
    [InlineData("0", 0, "0us")]
    public void Durations_are_exact(string text, long nanoseconds, string spelling) =>
        AssertReads(SettingTypes.Duration, text, nanoseconds, spelling);

    [Theory]
    [InlineData("7%", 0.07, "7%")]
    [InlineData("12.50 %", 0.125, "12.5%")]
    [InlineData("0", 0, "0%")]
    public void Shares_are_percentages(string text, decimal share, string spelling) =>
        AssertReads(SettingTypes.Share, text, share, spelling);

    private static void AssertReads<T>(SettingType<T> type, string text, T expected, string spelling)
    {
        T Parse(string given) => type.Parse(new HoconScalar(given, new Origin("test", "/")));

        Assert.Equal((expected, spelling, expected), (Parse(text), (string)type.Write(Parse(text)), Parse(spelling)));
    }
}
