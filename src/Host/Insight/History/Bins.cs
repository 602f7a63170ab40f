using ActorSsd.Protocol;

namespace ActorSsd.Host.Insight.History;

/// <summary>
/// Rows of sums over equal intervals, each of which includes its end. When the rows run out the intervals double, so a run of
/// any length takes the same memory.
/// </summary>
/// <param name="columns">The sums in a row.</param>
/// <param name="maxColumn">One that keeps its largest value instead.</param>
internal sealed class Bins(int columns, int? maxColumn = null)
{
    private const int MostRows = 512;

    private readonly double[][] _rows = [.. Enumerable.Range(0, MostRows).Select(_ => new double[columns])];

    // Doubling reaches whole milliseconds.
    private long _widthNs = VirtualTime.Millisecond / 64;

    /// <summary>The row of the interval that holds <paramref name="timeNs"/>, and that interval's end.</summary>
    public (double[] Row, long EndNs) At(long timeNs)
    {
        long index;
        while ((index = Math.Max(0, timeNs - 1) / _widthNs) >= MostRows)
        {
            Widen();
        }

        return (_rows[index], (index + 1) * _widthNs);
    }

    /// <summary>
    /// A last interval of less than half the width joins the one before, since its rates would be mostly noise.
    /// </summary>
    public (double[] Row, long EndNs, long SpanNs)[] Close(long endNs)
    {
        At(endNs);
        int count = endNs == 0 ? 0 : (int)Math.Max(1, (endNs + (_widthNs / 2)) / _widthNs);
        if (count is > 0 and < MostRows)
        {
            Join(_rows[count - 1], _rows[count], into: _rows[count - 1]);
        }

        return
        [
            .. from index in Enumerable.Range(0, count)
               let untilNs = index == count - 1 ? endNs : (index + 1) * _widthNs
               select (_rows[index], untilNs, untilNs - (index * _widthNs)),
        ];
    }

    private void Widen()
    {
        _widthNs *= 2;
        for (int index = 0; index < MostRows / 2; index++)
        {
            Join(_rows[2 * index], _rows[(2 * index) + 1], into: _rows[index]);
        }

        Array.ForEach(_rows[(MostRows / 2)..], Array.Clear);
    }

    // In place, since new rows would live long enough for the collector to copy each of them twice.
    private void Join(double[] first, double[] second, double[] into)
    {
        for (int column = 0; column < columns; column++)
        {
            into[column] = column == maxColumn ? Math.Max(first[column], second[column]) : first[column] + second[column];
        }
    }
}
