namespace DynRd.Statistics.Numerics;

/// <summary>Scratch arrays that are reused from block to block.</summary>
internal static class Buffers
{
    /// <summary>
    /// The array if it is long enough, else a new one with an eighth to spare. Contents are not kept.
    /// </summary>
    public static T[] AtLeast<T>(T[] array, int length) => array.Length >= length ? array : new T[length + length / 8];

    /// <summary>The start of the array, replacing it if it is too short. The contents are not kept.</summary>
    public static Span<T> Take<T>(ref T[] array, int length)
    {
        array = AtLeast(array, length);
        return array.AsSpan(0, length);
    }

    /// <summary>Columns that are all still empty.</summary>
    public static T[][] Columns<T>(int count)
    {
        var columns = new T[count][];
        for (int i = 0; i < count; i++)
            columns[i] = [];
        return columns;
    }
}
