namespace ActorSsd.Host.Tests.TraceCommands;

public class LocalityCommandTests : CommandTest
{
    [Fact]
    public void What_it_prints_is_an_experiments_settings()
    {
        // The second write lies 1 MiB after the first.
        string printed = Run("trace", "locality", "web.csv", "--region-size", "2MiB").Printed;
        Folder.Write("local.conf", Tiny + printed);

        Assert.Contains("{ recent = 1, next = 0%, again = 0%, near = 50% }", printed);
        Assert.Contains("random with locality", Run("run", "local.conf").Printed);
        Assert.Contains("region-size = 2MiB", Run("check", "local.conf").Printed);
    }

    [Theory]
    [InlineData("Read", "1MiB", "the trace has no writes")]
    [InlineData("Write", "0", "--region-size: must be at least 1 byte")]
    [InlineData("Write", "large", "--region-size")]
    public void It_refuses_what_has_no_locality(string kind, string size, string cause)
    {
        Folder.Write("one.csv", $"128166372000000000,web,0,{kind},0,8192,100\n");

        Outcome outcome = Run("trace", "locality", "one.csv", "--region-size", size);

        Assert.Equal(2, outcome.Status);
        Assert.Contains(cause, outcome.Error);
    }
}
