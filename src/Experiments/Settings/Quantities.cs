using System.Globalization;
using System.Text.RegularExpressions;
using ActorSsd.Experiments.Hocon;
using ActorSsd.Protocol;

namespace ActorSsd.Experiments.Settings;

/// <summary>Numbers with units, in decimal arithmetic so that 0.1ms is exactly 100000ns.</summary>
internal static partial class Quantities
{
    // Far above every real setting, and low enough that arithmetic on such numbers cannot overflow.
    private const decimal LargestNumber = 1e19m;
    private const long Megabyte = 1_000_000;
    private const long NanowattsPerWatt = 1_000_000_000;

    private static readonly Dictionary<string, long> SizeUnits = Units(
        StringComparer.OrdinalIgnoreCase,
        (1, " b byte bytes"),
        (ByteSize.KiB, "k kb ki kib kilobyte kilobytes kibibyte kibibytes"),
        (ByteSize.MiB, "m mb mi mib megabyte megabytes mebibyte mebibytes"),
        (ByteSize.GiB, "g gb gi gib gigabyte gigabytes gibibyte gibibytes"),
        (ByteSize.TiB, "t tb ti tib terabyte terabytes tebibyte tebibytes"),
        (ByteSize.TiB << 10, "p pb pi pib petabyte petabytes pebibyte pebibytes"));

    // Case counts, so that a size such as 4M is not taken for minutes. The micro sign has two code points.
    private static readonly Dictionary<string, long> DurationUnits = Units(
        StringComparer.Ordinal,
        (1, "ns nano nanos nanosecond nanoseconds"),
        (VirtualTime.Microsecond, "us \u00B5s \u03BCs micro micros microsecond microseconds"),
        (VirtualTime.Millisecond, "ms milli millis millisecond milliseconds"),
        (VirtualTime.Second, "s second seconds"),
        (60 * VirtualTime.Second, "m min minute minutes"),
        (3600 * VirtualTime.Second, "h hour hours"),
        (24 * 3600 * VirtualTime.Second, "d day days"));

    // Decimal, as data sheets give them. Case counts, so that bits (Mb/s) are not taken for bytes.
    private static readonly Dictionary<string, long> RateUnits = Units(
        StringComparer.Ordinal,
        (1, "B/s"),
        (1_000, "kB/s KB/s"),
        (Megabyte, "MB/s"),
        (1_000 * Megabyte, "GB/s"),
        (ByteSize.MiB, "MiB/s"),
        (ByteSize.GiB, "GiB/s"));

    private static readonly Dictionary<string, long> PowerUnits = Units(
        StringComparer.Ordinal, (1, "nW"), (1_000, "uW \u00B5W \u03BCW"), (1_000_000, "mW"), (NanowattsPerWatt, "W"));

    public static DataRate ParseRate(string text) =>
        Scale(text, RateUnits, "bytes a second", 1_000_000 * Megabyte, "1000GB/s") is >= Megabyte and long rate
            ? new DataRate(rate)
            : throw OutOfRange(text, "at least 1MB/s");

    public static string FormatRate(DataRate rate) => Format((decimal)rate.BytesPerSecond / Megabyte) + "MB/s";

    public static decimal ParseWatts(string text) =>
        Split(text) is (0, "")
            ? 0
            : (decimal)Scale(text, PowerUnits, "nanowatts", 1000 * NanowattsPerWatt, "1000W") / NanowattsPerWatt;

    public static string FormatWatts(decimal watts) => Format(watts * 1000) + "mW";

    public static long ParseSize(string text, long mostBytes) =>
        Scale(text, SizeUnits, "bytes", mostBytes, ByteSize.Format(mostBytes));

    public static long ParseDuration(string text) =>
        Split(text) is (0, "") ? 0 : Scale(text, DurationUnits, "nanoseconds", VirtualTime.LimitNs, "100 years");

    /// <summary>A bare 1 could be 1% or all, so only zero goes without the percent sign.</summary>
    public static decimal ParseShare(string text) =>
        Split(text) is (decimal percent, "%") ? percent / 100 : ParseNumber(text) == 0 ? 0 : throw new WrongValueException();

    public static decimal ParseNumber(string text) =>
        Split(text) is (decimal number, "") ? number : throw new WrongValueException();

    public static long ParseWhole(string text, long least, long most)
    {
        decimal number = ParseNumber(text);
        return !decimal.IsInteger(number) ? throw new WrongValueException()
            : number < least || number > most ? throw OutOfRange(text, $"from {Format(least)} to {Format(most)}")
            : (long)number;
    }

    public static bool IsShare(string text) => text.EndsWith('%');

    public static string Format(decimal number) =>
        number.ToString("0.############################", CultureInfo.InvariantCulture);

    public static string FormatShare(decimal share) => Format(share * 100) + "%";

    public static string FormatDuration(long timeNs)
    {
        string unit = timeNs == 0 ? "us" : Array.Find(["s", "ms", "us"], name => timeNs % DurationUnits[name] == 0) ?? "ns";
        return Format(timeNs / DurationUnits[unit]) + unit;
    }

    /// <summary>A fraction of a larger unit rounds to the nearest base unit, as 18.6GiB must.</summary>
    private static long Scale(string text, Dictionary<string, long> units, string baseUnit, long most, string mostInWords)
    {
        (decimal number, string unit) = Split(text);
        if (!units.TryGetValue(unit, out long factor))
        {
            throw new WrongValueException();
        }

        if (number < 0 || number > (decimal)most / factor)
        {
            throw OutOfRange(text, $"from 0 to {mostInWords}");
        }

        long scaled = (long)decimal.Round(number * factor, MidpointRounding.AwayFromZero);
        return scaled != number && (factor == 1 || scaled == 0)
            ? throw new WrongValueException($"{HoconText.Excerpt(text)} is not a whole number of {baseUnit}")
            : scaled;
    }

    private static (decimal Number, string Unit) Split(string text)
    {
        if (NumberAndUnit().Match(text) is not { Success: true, Groups: GroupCollection groups })
        {
            throw new WrongValueException();
        }

        bool fits =
            decimal.TryParse(groups["number"].ValueSpan, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number);
        return !fits || Math.Abs(number) > LargestNumber
                ? throw new WrongValueException($"{HoconText.Excerpt(text)} is too large")
            : number == 0 && groups["digits"].ValueSpan.ContainsAnyInRange('1', '9')
                ? throw new WrongValueException($"{HoconText.Excerpt(text)} is too small")
            : (number, groups["unit"].Value);
    }

    private static WrongValueException OutOfRange(string text, string range) =>
        new($"{HoconText.Excerpt(text)} is out of range; it must be {range}");

    private static Dictionary<string, long> Units(StringComparer comparer, params (long Factor, string Names)[] units) =>
        units.SelectMany(unit => unit.Names.Split(' ').Select(name => (name, unit.Factor))).ToDictionary(comparer);

    [GeneratedRegex(@"^(?<number>[-+]?(?<digits>(?>[0-9]+(\.[0-9]*)?|\.[0-9]+))([eE][-+]?[0-9]+)?)\s*(?<unit>\p{L}*(/s)?|%)\z")]
    private static partial Regex NumberAndUnit();
}
