using System.Collections.Immutable;
using System.Text;
using System.Text.RegularExpressions;
using ActorSsd.Protocol.Errors;
using ActorSsd.Workloads.Traces.Input;

namespace ActorSsd.Workloads.Fio;

/// <summary>Reads the sections of a fio job file, as fio's HOWTO ("Job file format") defines them.</summary>
internal sealed partial class FioJobFile
{
    public const int MostJobs = 4096;
    private const int MostLines = 20_000;
    private const int MostOptionsOfJob = 1000;
    private const int MostLineLength = 8192;

    private readonly string _path;
    private readonly List<FioOption> _globals = [];
    private readonly List<FioSection> _sections = [];
    private readonly SortedSet<string> _substitutions = new(StringComparer.Ordinal);
    private List<FioOption>? _current;

    public FioJobFile(string path, LineReader lines)
    {
        _path = path;
        while (lines.TryRead(out ArraySegment<byte> bytes))
        {
            // As in fio, a comment may also follow a value.
            string line = Encoding.UTF8.GetString(bytes).Split([';', '#'], 2)[0].Replace("\uFEFF", "").Trim().Trim('\u001A');
            if (lines.Number > MostLines || line.Length > MostLineLength)
            {
                throw BadInputException.At(
                    path, lines.Number, $"a job file may have {MostLines} lines of {MostLineLength} characters at most");
            }

            if (line.StartsWith('['))
            {
                StartSection(line, lines.Number);
            }
            else if (line.Length > 0)
            {
                AddOption(line, lines.Number);
            }
        }

        if (_sections.Count == 0)
        {
            throw new BadInputException($"{path}: the file holds no job; it needs a section other than [global]");
        }
    }

    public IReadOnlyList<FioSection> Sections => _sections;

    /// <summary>The options whose values came from the environment, as <c>name=value</c>.</summary>
    public ImmutableArray<string> Substitutions => [.. _substitutions];

    private void StartSection(string line, long number)
    {
        if (line.Length < 3 || !line.EndsWith(']'))
        {
            throw BadInputException.At(_path, number, $"expected a name in brackets, not '{FioOption.Show(line)}'");
        }

        string name = line[1..^1].Trim();
        _current = name.StartsWith("global", StringComparison.OrdinalIgnoreCase) ? _globals : [.. _globals];
        if (_current != _globals)
        {
            _sections.Add(new FioSection(name, _path, number, _current));
        }

        if (_sections.Count > MostJobs)
        {
            throw TooManyJobs(_sections[^1]);
        }
    }

    public static BadInputException TooManyJobs(FioSection section) => section.Fault($"more jobs than the limit of {MostJobs}");

    private void AddOption(string line, long number)
    {
        string[] parts = line.Split('=', 2, StringSplitOptions.TrimEntries);
        string written = parts[0].ToLowerInvariant();
        if (_current is null)
        {
            throw BadInputException.At(_path, number, $"expected [global] or a job's [name] before '{FioOption.Show(line)}'");
        }

        string name = FioOptionCatalog.MainName(written) ?? throw BadInputException.At(_path, number, WhyUnknown(written));
        FioOption option = new(name, parts.ElementAtOrDefault(1) ?? "", _path, number);
        _current.Add(FioOptionCatalog.IsInterpreted(name) && Variable().IsMatch(option.Value) ? Substitute(option) : option);
        if (_current.Count > MostOptionsOfJob)
        {
            throw option.Fault($"more options for one job than the limit of {MostOptionsOfJob}");
        }
    }

    private static string WhyUnknown(string name) =>
        name.StartsWith("include ", StringComparison.Ordinal)
            ? "include is not supported; put the file's lines here"
            : $"unknown option '{FioOption.Show(name)}'"
                + (FioOptionCatalog.Nearest(name) is { } nearest ? $"; did you mean {nearest}?" : "");

    private FioOption Substitute(FioOption option)
    {
        string value = Variable().Replace(option.Value, match => Environment.GetEnvironmentVariable(match.Groups[1].Value)
            ?? throw option.Fault($"the environment variable {match.Groups[1].Value} is not set"));
        _substitutions.Add($"{option.Name}={value}");
        return option with { Value = value };
    }

    [GeneratedRegex(@"\$\{([A-Za-z0-9_]+)\}")]
    private static partial Regex Variable();
}
