namespace DynRd.Sql.Native;

/// <summary>The arguments of one call.</summary>
internal readonly unsafe ref struct Arguments(int count, nint* values)
{
    public int Count => count;

    public Value this[int index]
    {
        get
        {
            // As an unsigned number, a negative index is too large as well.
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)count, nameof(index));
            return new Value(values[index]);
        }
    }
}
