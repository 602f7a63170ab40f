using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ActorSsd.Firmware.Collections;

/// <summary>
/// An array of default values that takes memory only where it is written: real traces are sparse. A chunk first keeps just
/// the short runs that were written to, and becomes a plain array when those make up a quarter of it.
/// A chunk that one value has swept over, as a large trim does, goes back to keeping that value alone.
/// </summary>
internal sealed class ChunkedArray<T>(long length)
{
    private const int ChunkBits = 11;
    private const int ChunkLength = 1 << ChunkBits;
    private const int RunBits = 3;
    private const int RunLength = 1 << RunBits;
    private const int MostRuns = ChunkLength / RunLength / 4;

    // Runs would save so short an array nothing.
    private const int ShortLength = 256;

    private readonly T?[]?[] _dense = new T?[]?[(length + ChunkLength - 1) >> ChunkBits];
    private SparseChunk?[]? _sparse;
    private long? _newestDense;
    private int _sparseWrites;

    public T? this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _dense[index >> ChunkBits] is { } chunk ? In(chunk, index) : FindSparse(index);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => At(index) = value;
    }

    /// <summary>The reference holds until another element of this array is written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T? At(long index) =>
        ref _dense[index >> ChunkBits] is { } chunk ? ref In(chunk, index) : ref AtSparse(index);

    /// <summary>Sets the first elements of an array that nothing has been written to.</summary>
    public void Load(ReadOnlySpan<T?> values)
    {
        for (int first = 0; first < values.Length; first += ChunkLength)
        {
            values[first..Math.Min(first + ChunkLength, values.Length)].CopyTo(_dense[first >> ChunkBits] = new T?[ChunkLength]);
        }
    }

    private static int OffsetOf(long index) => (int)index & (ChunkLength - 1);

    // A chunk's length lies in another cache line than the element, so checking against it would double the misses of a large
    // map, and make every write wait for one. A dense chunk has room for every index below the whole length.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref T? In(T?[] chunk, long index) => ref index < length
        ? ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(chunk), OffsetOf(index))
        : ref chunk[OffsetOf(index)];

    [MethodImpl(MethodImplOptions.NoInlining)]
    private T? FindSparse(long index) => _sparse?[index >> ChunkBits] is not { } chunk ? default
        : chunk.PlaceOf(OffsetOf(index)) is >= 0 and int place ? chunk.Values[place]
        : chunk.Elsewhere;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private ref T? AtSparse(long index)
    {
        _sparse ??= new SparseChunk?[_dense.Length];
        (long number, int offset) = (index >> ChunkBits, OffsetOf(index));
        SparseChunk chunk = _sparse[number] ??= new SparseChunk(default);
        int place = chunk.PlaceOf(offset);
        int chunkLength = (int)Math.Min(ChunkLength, length - (number << ChunkBits));
        bool sweepGoesOn = chunk.Runs == 0 && number == _newestDense + 1 && TryShrinkNewestDense();

        // An array of one chunk that is written again and again, as the lists of greedy GC are, is not worth the search.
        bool isBusy = _dense.Length == 1 && ++_sparseWrites > ChunkLength;
        if (isBusy || (place < 0 && (4 * RunLength * chunk.Runs >= chunkLength || length <= ShortLength || sweepGoesOn)))
        {
            TryShrinkNewestDense();
            (_sparse[number], _newestDense) = (null, number);
            return ref (_dense[number] = chunk.ToDense(chunkLength))[offset];
        }

        place = place < 0 ? chunk.AddRunOf(offset) : place;
        return ref chunk.Values[place];
    }

    // A sweep has finished with one chunk when it needs the next, so looking only then costs ordinary writes nothing.
    private bool TryShrinkNewestDense()
    {
        if (_newestDense is not long number || _dense[number] is not { } values || !IsAllAlike(values))
        {
            return false;
        }

        (_dense[number], _sparse![number]) = (null, new SparseChunk(values[0]));
        return true;
    }

    private static bool IsAllAlike(T?[] values) =>
        !RuntimeHelpers.IsReferenceOrContainsReferences<T>() && values.AsSpan(1).SequenceEqual(values.AsSpan(..^1));

    [InlineArray(MostRuns)]
    private struct RunNumbers
    {
        private byte _first;
    }

    private sealed class SparseChunk(T? elsewhere)
    {
        private RunNumbers _numbers;
        private T?[] _values = [];

        public int Runs { get; private set; }

        /// <summary>The value of all that lies in no run.</summary>
        public T? Elsewhere => elsewhere;

        /// <summary>The runs, in the order they came.</summary>
        public T?[] Values => _values;

        /// <summary>Negative if the offset is in no run.</summary>
        public int PlaceOf(int offset) =>
            (_numbers[..Runs].IndexOf((byte)(offset >> RunBits)) * RunLength) + (offset & (RunLength - 1));

        public int AddRunOf(int offset)
        {
            if (Runs * RunLength == _values.Length)
            {
                Array.Resize(ref _values, Math.Max(RunLength, 2 * _values.Length));
            }

            Array.Fill(_values, elsewhere, Runs * RunLength, RunLength);
            _numbers[Runs++] = (byte)(offset >> RunBits);
            return PlaceOf(offset);
        }

        public T?[] ToDense(int chunkLength)
        {
            var dense = new T?[(chunkLength + RunLength - 1) & -RunLength];
            Array.Fill(dense, elsewhere);
            for (int run = 0; run < Runs; run++)
            {
                Array.Copy(_values, run * RunLength, dense, _numbers[run] * RunLength, RunLength);
            }

            return dense;
        }
    }
}
