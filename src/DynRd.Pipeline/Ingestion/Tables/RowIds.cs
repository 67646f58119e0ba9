using DynRd.Pipeline.Ingestion.Ledger;

namespace DynRd.Pipeline.Ingestion.Tables;

/// <summary>The rowids of one file's rows: its position times <see cref="PerFile"/>, plus each row's line.</summary>
internal readonly record struct RowIds(long First, long Last)
{
    /// <summary>More lines than any file has, and a round number, so that a rowid can be read by eye.</summary>
    private const long PerFile = 10_000_000_000;

    public static RowIds Of(LoadEntry file) => new(file.Position * PerFile, ((file.Position + 1) * PerFile) - 1);

    public static long LineOf(long rowId) => rowId % PerFile;

    /// <summary>An SQL condition for a rowid to be among these.</summary>
    public string Contain(string rowId = "_rowid_") => $"{rowId} BETWEEN {First} AND {Last}";
}
