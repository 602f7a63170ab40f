using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using ActorSsd.Experiments.Hocon;
using ActorSsd.Protocol.Errors;
using ActorSsd.Workloads;

namespace ActorSsd.Host.Import;

/// <summary>
/// An element that holds parameters. It remembers which were asked for, so that the rest can be reported. A parameter without
/// a fallback is required.
/// </summary>
internal sealed class XmlBlock(XElement element, Origin file, Remarks remarks)
{
    private readonly SortedSet<string> _known = new(StringComparer.Ordinal);
    private readonly List<XmlBlock> _inner = [];

    public string Name => element.Name.ToString();

    public Origin Place => PlaceOf(element);

    /// <summary>An absent block has MQSim's defaults.</summary>
    public XmlBlock Block(string name) => Inner(Last(name) ?? new XElement(name));

    public XmlBlock[] Blocks(params string[] names)
    {
        _known.UnionWith(names);
        return [.. element.Elements().Where(child => names.Contains(child.Name.ToString())).Select(Inner)];
    }

    public string Text(string name) => Value<string>(name, "a value", text => text.Length > 0 ? text : null);

    public long Whole(string name, long? fallback, long least = 0, long most = uint.MaxValue) =>
        (long)Number(name, fallback, $"a whole number from {least} to {most}", n => n % 1 == 0 && n >= least && n <= most);

    public decimal Number(string name, decimal? fallback, string expected, Func<decimal, bool> allowed) =>
        IsAbsent(name, fallback)
            ? fallback!.Value
            : Value<decimal[]>(name, expected, text => ParseNumber(text) is { } number && allowed(number) ? [number] : null)[0];

    public string Choice(string name, string? fallback, params string[] choices) => IsAbsent(name, fallback)
        ? fallback!
        : Value(name, $"one of {string.Join(", ", choices)}", text => choices.FirstOrDefault(
            choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase)));

    public bool Switch(string name, bool fallback) => Choice(name, fallback ? "true" : "false", "true", "false") == "true";

    /// <summary>Distinct numbers below <paramref name="count"/>, in order; all of them if the parameter is absent.</summary>
    public int[] Ids(string name, int count) => Last(name) is null
        ? [.. Enumerable.Range(0, count)]
        : Value<int[]>(name, $"numbers from 0 to {count - 1}, separated by commas", text =>
        {
            decimal?[] ids = [.. text.Split(',').Select(ParseNumber)];
            bool valid = ids.All(id => id % 1 == 0 && id >= 0 && id < count);
            return valid ? [.. ids.Select(id => (int)id!).Distinct().Order()] : null;
        });

    /// <summary>Of a parameter in effect, whether it is written or has MQSim's default.</summary>
    public void Approximated(string name, string how) => remarks.Add(RemarkKind.Approximated, PlaceOf(name), name, how);

    public void NotCarriedOver(string why, params string[] names) => RemarkOnWritten(RemarkKind.NotCarriedOver, why, names);

    public void Unused(params string[] names) => RemarkOnWritten(RemarkKind.Unused, "not used in this set-up", names);

    public void Unused(string name, string why, bool applies) => RemarkOnWritten(RemarkKind.Unused, why, applies ? [name] : []);

    public void Remark(RemarkKind kind, string text) => remarks.Add(kind, Place, Name, text);

    public BadInputException Error(string name, string cause) => PlaceOf(name).Error($"{name}: {cause}");

    /// <summary>Reports all that nobody has asked for, here and in the blocks inside.</summary>
    public void ReportTheRest()
    {
        XElement[] parameters = [.. element.Elements().Except(_inner.Select(block => block.Element))];
        foreach (XElement child in parameters)
        {
            string name = child.Name.ToString();
            if (!_known.Contains(name))
            {
                string hint = Spelling.Nearest(name, _known) is { } nearest ? $"; is it {nearest}?" : "";
                remarks.Add(RemarkKind.Unused, PlaceOf(child), name, $"MQSim has no such element here{hint}");
            }
            else if (child != Last(name))
            {
                remarks.Add(RemarkKind.Unused, PlaceOf(child), name, "it is given again below, and the last counts");
            }
        }

        foreach (XAttribute attribute in parameters.Prepend(element).Attributes())
        {
            remarks.Add(RemarkKind.Unused, PlaceOf(attribute), attribute.Name.LocalName, "MQSim reads no attributes");
        }

        foreach (XText text in element.Nodes().OfType<XText>().Where(text => !string.IsNullOrWhiteSpace(text.Value)))
        {
            remarks.Add(RemarkKind.Unused, PlaceOf(text), HoconText.Excerpt(text.Value.Trim()), "text outside any parameter");
        }

        _inner.ForEach(block => block.ReportTheRest());
    }

    private XElement Element => element;

    private static decimal? ParseNumber(string text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number) ? number : null;

    private XmlBlock Inner(XElement child)
    {
        _inner.Add(new XmlBlock(child, Place, remarks));
        return _inner[^1];
    }

    private XElement? Last(string name)
    {
        _known.Add(name);
        return element.Elements(name).LastOrDefault();
    }

    private bool IsAbsent(string name, object? fallback) => Last(name) is null && fallback is not null;

    private T Value<T>(string name, string expected, Func<string, T?> parse)
        where T : class
    {
        XElement child = Last(name) ?? throw Place.Error($"<{Name}> needs <{name}>");
        string text = child.HasElements ? throw Error(name, $"expected {expected}, found an element") : child.Value.Trim();
        return parse(text) ?? throw Error(name, $"expected {expected}, found {HoconText.Excerpt(text)}");
    }

    private void RemarkOnWritten(RemarkKind kind, string text, string[] names)
    {
        foreach (string name in names.Where(name => Last(name) is not null))
        {
            remarks.Add(kind, PlaceOf(name), name, text);
        }
    }

    private Origin PlaceOf(string name) => PlaceOf(Last(name) ?? element);

    private Origin PlaceOf(IXmlLineInfo node) => node.HasLineInfo() ? file with { Line = node.LineNumber } : file;
}
