namespace ActorSsd.Actors.Tests.Lines;

/// <summary>
/// Full drives whose victims may be wholly valid, and whose reserve is the least. Drawn freely, hardly any drive is so tight.
/// </summary>
[Trait("Category", "Long")]
public class TightSpaceTests
{
    private static readonly Combinations Drives = new(ftl: "lines");

    private static readonly Dictionary<string, string[]> Tight = new()
    {
        ["ftl"] = ["lines"],
        ["policy"] = ["fifo"],
        ["scheduler"] = ["noop"],
        ["cells"] = ["tlc"],
        ["fill"] = ["100"],
        ["start"] = ["Filled", "Steady"],
        ["start-below"] = ["2"],
        ["victim"] = ["random", "fifo"],
        ["slc"] = ["fixed", "fixed", "dynamic", "both-fold"],
        ["pacing"] = ["off", "off", "on"],
        ["write-point"] = ["shared", "shared", "own"],
        ["placement"] = ["one-point", "one-point", "persistent"],
    };

    [Fact]
    public void Folding_never_leaves_gc_without_a_line()
    {
        Random random = new(1);
        string Draw() => string.Join(' ', TinyDrive.Choices.Select(choice =>
            $"{choice.Name}={random.GetItems(Tight.GetValueOrDefault(choice.Name, choice.Values), 1)[0]}"));

        string[] drives = [.. Enumerable.Range(0, int.MaxValue).Select(_ => Draw())
            .Where(name => Drives.SettingsOf(name) is not null).Take(100)];

        Assert.All(drives, (name, seed) => new Invariants(Drives.SettingsOf(name), seed).CheckRun());
    }
}
