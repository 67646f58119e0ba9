using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Pipeline.Notes;
using DynRd.Statistics;
using Parquet;
using Parquet.Data;
using Parquet.Schema;

namespace DynRd.Pipeline.Ingestion.Formats;

/// <summary>
/// The records of a Parquet file, one row group at a time. A column is decoded only if a cell of it is asked for.
/// </summary>
internal sealed class ParquetRows : RowReader
{
    /// <summary>The time allowed for one step of reading, with a second more for each MB of the file.</summary>
    private const int LeastSeconds = 30;

    private readonly Stream content;
    private readonly ParquetReader reader;
    private readonly DataField[] fields;
    private readonly TextCells texts = new();

    /// <summary>The columns decoded so far. They outlast a rewind, which often comes back to their group.</summary>
    private readonly CellAt?[] decoded;
    private readonly List<RawColumnData> decodedBuffers = [];
    private int decodedGroup = -1;

    private int group = -1;
    private int rowsInGroup;
    private int row;

    private ParquetRows(InputFile file, Stream content)
        : base(file)
    {
        this.content = content;
        var settings = new ParquetOptions { TreatByteArrayAsString = true };
        reader = WithTimeLimit(() => ParquetReader.CreateAsync(content, settings));

        DataField[] leaves = reader.Schema.GetDataFields();
        fields = [.. leaves.Where(field => !IsInList(field))];
        if (fields.Length > Limits.FileColumns)
            throw ReaderFaults.TooWide(file);
        Columns = [.. fields.Select(field => string.Join('.', field.Path.ToList()))];
        decoded = new CellAt?[fields.Length];

        string[] lists = [.. leaves.Where(IsInList).Select(field => field.Path.FirstPart ?? field.Name).Distinct()];
        if (lists.Length > 0)
            Notes.Add(FileNotes.NestedColumns(file.Name, ColumnNames.List(lists)));
    }

    public override FileFormat Format => FileFormats.Parquet;

    public override IReadOnlyList<string> Columns { get; }

    public override Cell this[int column] => Decoded(column)(row);

    public static RowReader Open(InputFile file)
    {
        Stream content = file.OpenSeekable();
        try
        {
            return new ParquetRows(file, content);
        }
        catch (Exception fault)
        {
            content.Dispose();
            if (!ReaderFaults.IsDamage(fault))
                throw;
            throw new DynRdException(
                $"{file.Name} is a damaged, incomplete or encrypted Parquet file. Copy or export it again."
            );
        }
    }

    public override bool Read()
    {
        row++;
        while (row >= rowsInGroup)
        {
            if (!MoveToNextGroup())
                return false;
        }

        texts.Clear();
        Line++;
        Count = fields.Length;
        return true;
    }

    public override TimeSpan? TimeOfDayAt(int column)
    {
        if (fields[column] is not TimeDataField field || this[column] is not { Type: CellType.Integer } cell)
            return null;
        return field.Precision switch
        {
            TimeUnitPrecision.Millis => new TimeSpan(cell.Integer * TimeSpan.TicksPerMillisecond),
            TimeUnitPrecision.Micros => new TimeSpan(cell.Integer * TimeSpan.TicksPerMicrosecond),
            _ => new TimeSpan(cell.Integer / TimeSpan.NanosecondsPerTick),
        };
    }

    public override void Rewind()
    {
        group = -1;
        rowsInGroup = 0;
        row = 0;
        Line = 0;
    }

    public override void Dispose()
    {
        ReleaseColumns();
        content.Dispose();
    }

    private static bool IsInList(DataField field) => field.MaxRepetitionLevel > 0;

    private bool MoveToNextGroup()
    {
        group++;
        if (group >= reader.RowGroupCount)
            return false;
        long rows = reader.RowGroups[group].RowCount;
        if (rows is < 0 or > Limits.RowGroupRows)
        {
            throw new DynRdException(
                $"{Name} has a row group of more than {Wording.Count(Limits.RowGroupRows, "row")}, the limit. Write "
                    + $"it with smaller row groups."
            );
        }

        rowsInGroup = (int)rows;
        row = 0;
        if (group != decodedGroup)
        {
            ReleaseColumns();
            decodedGroup = group;
        }

        return true;
    }

    private void ReleaseColumns()
    {
        foreach (RawColumnData buffer in decodedBuffers)
            buffer.Dispose();
        decodedBuffers.Clear();
        Array.Clear(decoded);
    }

    private CellAt Decoded(int column) => decoded[column] ??= Decode(fields[column]);

    private CellAt Decode(DataField field)
    {
        try
        {
            using ParquetRowGroupReader groupReader = reader.OpenRowGroupReader(group);
            if (groupReader.GetMetadata(field)?.MetaData?.TotalUncompressedSize > Limits.Unpacked(content.Length))
                throw new DynRdException(Limits.UnpacksTooFar(Name, "write it with smaller row groups"));

            RawColumnData data = WithTimeLimit(() => groupReader.ReadRawColumnDataBaseAsync(field).AsTask());
            decodedBuffers.Add(data);
            return new ParquetColumn(field, rowsInGroup, texts).Cells(data);
        }
        catch (Exception fault) when (ReaderFaults.IsDamage(fault))
        {
            throw new DynRdException(
                $"Column {field.Name} of {Name} is damaged, or of a type that cannot be read. Export the file again, "
                    + $"without it if need be."
            );
        }
    }

    // Parquet.Net can loop for ever on a damaged file, and cannot be cancelled there, so it runs on another thread.
    private T WithTimeLimit<T>(Func<Task<T>> read)
    {
        var limit = TimeSpan.FromSeconds(LeastSeconds + (content.Length / Limits.Megabyte));
        return Task.Run(read).WaitAsync(limit, File.Cancellation).GetAwaiter().GetResult();
    }
}
