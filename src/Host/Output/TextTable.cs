namespace ActorSsd.Host.Output;

internal static class TextTable
{
    private const string Gap = "   ";

    /// <summary>The first <paramref name="nameColumns"/> stand to the left, and the figures after them to the right.</summary>
    public static IEnumerable<string> Lines(string[][] rows, int nameColumns)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        return rows.Select(row => Printable.Of(string.Join(
            Gap, row.Select((cell, at) => at < nameColumns ? cell.PadRight(widths[at]) : cell.PadLeft(widths[at])))));
    }
}
