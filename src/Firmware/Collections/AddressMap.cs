using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ActorSsd.Firmware.Collections;

/// <summary>
/// Maps pages or blocks to others. Each index below <paramref name="identityBelow"/> starts out mapped to itself, so that
/// a filled drive costs no memory until it is written.
/// </summary>
internal sealed class AddressMap(int length, int identityBelow)
{
    public const int None = -1;

    // Stored values are shifted to keep 0 for "never set".
    private const int Shift = 2;

    private readonly ChunkedArray<int> _shifted = new(length);

    public int this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Unshift(_shifted[index], index);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => _shifted[index] = value + Shift;
    }

    /// <summary>Sets a value and returns the old one, with one look-up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Exchange(int index, int value)
    {
        ref int shifted = ref _shifted.At(index);
        int old = Unshift(shifted, index);
        shifted = value + Shift;
        return old;
    }

    /// <summary>Sets the first entries of a map that nothing has been written to. It spoils the values.</summary>
    public void Load(Span<int> values)
    {
        Span<Vector<int>> vectors = MemoryMarshal.Cast<int, Vector<int>>(values);
        foreach (ref Vector<int> vector in vectors)
        {
            vector += new Vector<int>(Shift);
        }

        foreach (ref int value in values[(vectors.Length * Vector<int>.Count)..])
        {
            value += Shift;
        }

        _shifted.Load(values);
    }

    private int Unshift(int shifted, int index) => shifted != 0 ? shifted - Shift : index < identityBelow ? index : None;
}
