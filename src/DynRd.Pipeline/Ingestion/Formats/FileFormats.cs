namespace DynRd.Pipeline.Ingestion.Formats;

internal static class FileFormats
{
    public static RowReader Open(InputFile file, ReadOptions options) => new DelimitedReader(file, options);
}
