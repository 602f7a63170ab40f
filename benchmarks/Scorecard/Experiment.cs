namespace ActorSsd.Benchmarks.Scorecard;

/// <summary>A sweep in configs/papers. Claims that name the same experiment share its runs.</summary>
/// <param name="Name">Such as <c>chang-wen/channels</c>: its full-size file without <c>.conf</c>.</param>
/// <param name="Workload">As the scorecard names it.</param>
internal sealed record Experiment(string Name, string Workload)
{
    /// <summary>Overrides for <c>--set</c>, such as <c>a=1; b=2</c>. They may use <c>${ACTORSSD_TRACES}</c>.</summary>
    public string Settings { get; init; } = "";

    /// <summary>The file or the overrides name real traces, so it is left out where ACTORSSD_TRACES is not set.</summary>
    public bool NeedsTraces { get; init; }

    /// <summary>Its claims read a run's course over time. Recording that makes a run about a third slower.</summary>
    public bool NeedsHistory { get; init; }

    /// <summary>The size behind the scorecard's figures, unless the command is given another.</summary>
    public Size ScoredAt { get; init; } = Size.Full;

    public Experiment With(params string[] more) => this with { Settings = string.Join("; ", [Settings, .. more]) };

    /// <summary>A changed copy, whose rows say how.</summary>
    public Experiment Changed(string how, params string[] more) => With(more) with { Workload = $"{Workload}, {how}" };

    /// <summary>For a verdict so close that one seed might decide it.</summary>
    public Experiment Repeated() => Changed("3 seeds", "sweep.seed=[1, 2, 3]");

    public Experiment Reduced(string how) => Changed(how) with { ScoredAt = Size.Reduced };

    public string File(Size size) =>
        size == Size.Full ? $"{Name}.conf" : $"{Name}-{size.ToString().ToLowerInvariant()}.conf";

    /// <summary>Names it in tests and pins.</summary>
    public string Key(Size size)
    {
        string[] words = new string([.. Workload.Select(c => char.IsAsciiLetterOrDigit(c) ? char.ToLowerInvariant(c) : ' ')])
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return $"{Path.ChangeExtension(File(size), null)}.{string.Join('-', words)}";
    }
}

internal enum Size
{
    Quick,

    /// <summary>Only experiments whose full size takes long have this one.</summary>
    Reduced,
    Full,
}
