namespace DynRd.Pipeline.Ingestion.Files;

/// <summary>Sizes far above real use, past which a file is taken to be damaged.</summary>
internal static class Limits
{
    /// <summary>One row of a text file, and so one cell.</summary>
    public const int RowBytes = 16 << 20;

    public const int FileColumns = 120_000;

    /// <summary>SQLite allows 2,000, and merging needs a few of its own.</summary>
    public const int TableColumns = 1_990;

    public const int JsonDepth = 64;

    /// <summary>Parquet.Net reads a row group's columns whole.</summary>
    public const long RowGroupRows = 200_000_000;

    private const long UnpackedBytes = 256 << 20;
    private const int UnpackedRatio = 250;

    public static string Row => $"{RowBytes >> 20} MB";

    public static string Unpacking => $"{UnpackedBytes >> 20} MB and {UnpackedRatio} times its own size";

    /// <summary>The most that a compressed file may unpack to.</summary>
    public static long Unpacked(long packedBytes) => Math.Max(UnpackedBytes, UnpackedRatio * packedBytes);
}
