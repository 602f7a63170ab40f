namespace ActorSsd.Experiments.Tests;

internal static class Small
{
    /// <summary>1,024 random writes of a page, to four channels of 16 blocks of 8 pages.</summary>
    public const string Text = """
        device { capacity = 2MiB, channels = 4, pages-per-block = 8, over-provisioning = 25% }
        """;

    public static Experiment Writes { get; } = Experiment.Parse(Text);
}
