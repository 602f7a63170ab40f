using ActorSsd.Experiments.Settings;
using ActorSsd.Protocol;

namespace ActorSsd.Host.Import;

/// <summary>Settings as lines of an experiment, in the order in which they were added.</summary>
internal sealed class SettingLines
{
    private readonly List<string> _lines = [];

    public IReadOnlyList<string> Lines => _lines;

    public void Set(string key, string value) => _lines.Add($"{key} = {value}");

    public void Set(string key, decimal number, string unit = "") => Set(key, Quantities.Format(number) + unit);

    public void Set(string key, bool on) => Set(key, on ? "on" : "off");

    public void SetSize(string key, long bytes) => Set(key, ByteSize.Format(bytes));

    public void SetTime(string key, long ns) => Set(key, Quantities.FormatDuration(ns));

    public void Add(SettingLines other) => _lines.AddRange(other._lines);

    public void Block(string key, Action<SettingLines> fill)
    {
        var inner = new SettingLines();
        fill(inner);
        _lines.AddRange([$"{key} {{", .. inner._lines.Select(line => "  " + line), "}"]);
    }
}
