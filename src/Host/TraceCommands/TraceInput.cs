using System.Collections.Immutable;
using System.CommandLine;
using ActorSsd.Experiments.Basics;
using ActorSsd.Experiments.Hocon;
using ActorSsd.Experiments.Settings;
using ActorSsd.Host.Options;
using ActorSsd.Protocol.Errors;
using ActorSsd.Workloads.Traces;
using ActorSsd.Workloads.Traces.Formats;
using ActorSsd.Workloads.Traces.Reading;
using static ActorSsd.Experiments.Settings.SettingTypes;

namespace ActorSsd.Host.TraceCommands;

/// <summary>The trace that a command reads, with a flag for each reading option. A flag takes what its key takes.</summary>
internal sealed class TraceInput
{
    private readonly Command _command;
    private readonly Surroundings _surroundings;
    private readonly Argument<string> _file = FileArgument.Create("file", "A trace, plain, gzip or zstd; - for standard input");
    private readonly List<Func<ParseResult, TraceOptions, TraceOptions>> _flags = [];

    public TraceInput(Command command, Surroundings surroundings)
    {
        (_command, _surroundings) = (command, surroundings);
        command.Add(_file);
        string[] formats = [TraceOptions.AutoFormat, .. TraceFormats.All.Select(format => format.Name)];
        Add(TraceSetting.Format, "NAME", "The trace's format, if not detected; 'actorssd list' names them",
            OneOf(formats), (options, value) => options with { Format = value }).CompletionSources.Add(formats);
        Add(TraceSetting.TimeUnit, "UNIT", "The unit of its times: ps, ns, ticks (100 ns), us, ms or s",
            Choice<TraceTimeUnit>(), (options, value) => options with { TimeUnit = value });
        Add(TraceSetting.BadLines, "RULE", "error, or skip to pass over bad lines and count them",
            Choice<BadLineRule>(), (options, value) => options with { BadLines = value });
        Add(TraceSetting.SectorSize, "SIZE", "The size of its sectors or blocks, if not 512 bytes",
            Size, (options, value) => options with { SectorBytes = value });
        Add(TraceSetting.BlktraceAction, "EVENT", "The event that stands for a request: queue, issue or complete",
            Choice<BlktraceAction>(), (options, value) => options with { BlktraceAction = value });
        AddCsv(TraceSetting.CsvColumns, "LIST",
            "A table's columns from the left: time, volume, type, offset, size, placement or ignore",
            CommaList(Choice<CsvColumn>()), (csv, value) => csv with { Columns = value });
        AddCsv(TraceSetting.CsvOffsetUnit, "UNIT", "What its offsets count: bytes or sectors",
            Choice<CsvUnit>(), (csv, value) => csv with { OffsetUnit = value });
        AddCsv(TraceSetting.CsvSizeUnit, "UNIT", "What its sizes count: bytes or sectors",
            Choice<CsvUnit>(), (csv, value) => csv with { SizeUnit = value });
        AddCsv(TraceSetting.CsvReadValues, "LIST", "The values of its type column that mean a read",
            CommaList(Text), (csv, value) => csv with { ReadValues = value });
        AddCsv(TraceSetting.CsvWriteValues, "LIST", "Those that mean a write",
            CommaList(Text), (csv, value) => csv with { WriteValues = value });
        AddCsv(TraceSetting.CsvTrimValues, "LIST", "Those that mean a trim",
            CommaList(Text), (csv, value) => csv with { TrimValues = value });
    }

    /// <summary>Reads the text of a flag as the given kind of value.</summary>
    public T Parse<T>(string flag, string text, SettingType<T> type)
    {
        var origin = new Origin(flag, _surroundings.WorkingDirectory);
        try
        {
            return type.Parse(new HoconScalar(text, origin));
        }
        catch (WrongValueException wrong)
        {
            throw origin.Error(wrong.Cause ?? $"expected {type.Expected}, found {HoconText.Excerpt(text)}");
        }
    }

    /// <summary>Opens the trace, for <see cref="Read"/>.</summary>
    public TraceFile Open(ParseResult parsed)
    {
        TraceOptions options = _flags.Aggregate(new TraceOptions(), (earlier, apply) => apply(parsed, earlier));
        string name = parsed.GetRequiredValue(_file);
        string path = name == TraceFile.StandardInput
            ? name
            : FilePaths.Existing(name, _surroundings.WorkingDirectory, cause => new BadInputException($"{name}: {cause}"));
        try
        {
            return TraceFile.Open(path, options);
        }
        catch (SettingException refused)
        {
            throw new BadInputException($"{TraceSetting.OfKey(refused.Key).Flag}: {refused.Cause}", refused);
        }
    }

    /// <summary>Runs the first pass, and tells the user what was detected and assumed, even if the pass fails.</summary>
    public T Read<T>(TraceFile trace, Func<T> pass)
    {
        try
        {
            return TraceFile.FirstPass(pass);
        }
        finally
        {
            Tell(trace.Notes);
        }
    }

    public void Tell(IEnumerable<TraceNote> notes)
    {
        foreach (TraceNote note in notes)
        {
            _surroundings.Say(note.IsWarning ? "warning" : "note", note.Text);
        }
    }

    private static SettingType<ImmutableArray<T>> CommaList<T>(SettingType<T> item) => ListOf(item) with
    {
        Expected = $"a list with commas, each {item.Expected}",
        Parse = value =>
            [.. ((HoconScalar)value).Text.Trim('[', ']').Split(',')
                .Select(text => item.Parse(new HoconScalar(text, value.Origin)))],
    };

    private Option<string> Add<T>(
        TraceSetting setting, string helpName, string description, SettingType<T> type, Func<TraceOptions, T, TraceOptions> set)
    {
        var flag = new Option<string>(setting.Flag) { Description = description, HelpName = helpName };
        _command.Add(flag);
        _flags.Add((parsed, options) =>
            parsed.GetValue(flag) is { } text ? set(options, Parse(setting.Flag, text, type)) : options);
        return flag;
    }

    private void AddCsv<T>(
        TraceSetting setting, string helpName, string description, SettingType<T> type, Func<CsvOptions, T, CsvOptions> set) =>
        Add(setting, helpName, description, type, (options, value) => options with { Csv = set(options.Csv, value) });
}
