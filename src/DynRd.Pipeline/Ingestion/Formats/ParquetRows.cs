using System.Globalization;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Statistics;
using Parquet;
using Parquet.Data;
using Parquet.Schema;

namespace DynRd.Pipeline.Ingestion.Formats;

/// <summary>The records of a Parquet file, one row group at a time. A column is decoded only if a cell of it is asked for.</summary>
internal sealed class ParquetRows : TypedRowReader
{
    private readonly Stream content;
    private readonly ParquetReader reader;
    private readonly DataField[] fields;
    private readonly CellAt?[] decoded;
    private readonly List<RawColumnData> held = [];
    private int group = -1,
        heldGroup = -1,
        row,
        rows;

    private ParquetRows(InputFile file, Stream content)
        : base(file)
    {
        this.content = content;
        reader = Await(() => ParquetReader.CreateAsync(content, new() { TreatByteArrayAsString = true }));
        ILookup<bool, DataField> byRepetition = reader
            .Schema.GetDataFields()
            .ToLookup(field => field.MaxRepetitionLevel > 0);
        fields = [.. byRepetition[false]];
        if (fields.Length > Limits.FileColumns)
            throw TooWide(file);
        if (
            byRepetition[true].Select(field => field.Path.FirstPart ?? field.Name).Distinct().ToArray() is [_, ..] lists
        )
        {
            Notes.Add(
                new(
                    "nested-columns",
                    $"{file.Name} has lists or maps, which were not read, in {ColumnNames.List(lists)}."
                )
            );
        }

        Columns = [.. fields.Select(field => string.Join('.', field.Path.ToList()))];
        decoded = new CellAt?[fields.Length];
    }

    private delegate Cell CellAt(int row);

    private delegate Cell ToCell<in T>(T value);

    public override FileFormat Format => FileFormats.Parquet;

    public override IReadOnlyList<string> Columns { get; }

    public override Cell this[int column] => (decoded[column] ??= Decode(fields[column]))(row);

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
            if (IsDamage(fault))
            {
                throw new DynRdException(
                    $"{file.Name} is a damaged, incomplete or encrypted Parquet file. Copy or export it again."
                );
            }

            throw;
        }
    }

    public override bool Read()
    {
        for (row++; row >= rows; row = 0)
        {
            if (++group >= reader.RowGroupCount)
                return false;
            long count = reader.RowGroups[group].RowCount;
            rows = count is >= 0 and <= Limits.RowGroupRows
                ? (int)count
                : throw new DynRdException(
                    $"{File.Name} has a row group of more than {Wording.Count(Limits.RowGroupRows, "row")}, the limit. "
                        + "Write it with smaller row groups."
                );
            if (group != heldGroup)
                Release();
        }

        StartRow(Line + 1, fields.Length);
        return true;
    }

    public override void Rewind() => (group, row, rows, Line) = (-1, 0, 0, 0);

    public override void Dispose()
    {
        Release();
        content.Dispose();
    }

    // Parquet.Net can loop for ever on a damaged file and heeds no token there, so it works on another thread, against a generous clock.
    private T Await<T>(Func<Task<T>> read) =>
        Task.Run(read)
            .WaitAsync(TimeSpan.FromSeconds(30 + (content.Length >> 20)), File.Cancellation)
            .GetAwaiter()
            .GetResult();

    private void Release()
    {
        held.ForEach(column => column.Dispose());
        held.Clear();
        Array.Clear(decoded);
        heldGroup = group;
    }

    private CellAt Decode(DataField field)
    {
        try
        {
            using ParquetRowGroupReader part = reader.OpenRowGroupReader(group);
            if (part.GetMetadata(field)?.MetaData?.TotalUncompressedSize > Limits.Unpacked(content.Length))
            {
                throw new DynRdException(
                    $"{File.Name} unpacks to more than {Limits.Unpacking}, the limit. If it is sound, "
                        + "write it with smaller row groups."
                );
            }

            held.Add(Await(() => part.ReadRawColumnDataBaseAsync(field).AsTask()));
            return Cells(field, held[^1]) ?? throw Unreadable(field);
        }
        catch (Exception fault) when (IsDamage(fault))
        {
            throw Unreadable(field);
        }
    }

    private DynRdException Unreadable(DataField field) =>
        new(
            $"Column {field.Name} of {File.Name} is damaged, or of a type that cannot be read. Export the file again, without it if need be."
        );

    private CellAt? Cells(DataField field, RawColumnData data) =>
        data switch
        {
            RawColumnData<double> values => Cells(field, values, Of),
            RawColumnData<float> values when AreShortDecimals(values.Values) => Cells(field, values, Of),
            RawColumnData<float> values => Cells(field, values, value => Of((double)value)),
            RawColumnData<long> values => Cells(field, values, Of),
            RawColumnData<int> values => Cells(field, values, value => Of(value)),
            RawColumnData<uint> values => Cells(field, values, value => Of(value)),
            RawColumnData<short> values => Cells(field, values, value => Of(value)),
            RawColumnData<ushort> values => Cells(field, values, value => Of(value)),
            RawColumnData<sbyte> values => Cells(field, values, value => Of(value)),
            RawColumnData<byte> values => Cells(field, values, value => Of(value)),
            RawColumnData<ulong> values => Cells(field, values, value =>
                value <= long.MaxValue ? Of((long)value) : Of(value.ToString(CultureInfo.InvariantCulture))
            ),
            RawColumnData<bool> values => Cells(field, values, Of),
            RawColumnData<decimal> values => Cells(field, values, OfDecimal),
            RawColumnData<ReadOnlyMemory<char>> values => Cells(field, values, value => Of(value.Span)),
            RawColumnData<ReadOnlyMemory<byte>> values => Cells(field, values, value =>
                Of(Convert.ToHexString(value.Span))
            ),
            RawColumnData<Guid> values => Cells(field, values, value => Of(value.ToString())),
            RawColumnData<DateOnly> values => Cells(field, values, value => Of(new Moment(value.ToDateTime(default)))),
            RawColumnData<DateTime> values => Cells(field, values, value =>
                Of(new Moment(value, IsInstant(field) ? 0 : null))
            ),
            _ => null,
        };

    // Recorded values such as 5.7 are read as written. Computed ones use all of a float's digits, and are widened exactly, as R does.
    private static bool AreShortDecimals(ReadOnlySpan<float> values)
    {
        foreach (float value in values[..Math.Min(values.Length, 10_000)])
        {
            if (
                float.IsFinite(value)
                && float.Parse(value.ToString("G7", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
                    != value
            )
            {
                return false;
            }
        }

        return true;
    }

    private static bool IsInstant(DataField field) =>
        field.SchemaElement?.LogicalType?.TIMESTAMP?.IsAdjustedToUTC == true;

    private Cell OfDecimal(decimal value) =>
        !decimal.IsInteger(value)
            ? Of(double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))
        : Math.Abs(value) <= long.MaxValue ? Of((long)value)
        : Of(value.ToString("0", CultureInfo.InvariantCulture));

    // Only the values that are present are stored; the definition levels say which rows they belong to.
    private CellAt Cells<T>(DataField field, RawColumnData<T> data, ToCell<T> convert)
        where T : struct
    {
        if (field.MaxDefinitionLevel == 0)
            return data.Values.Length >= rows ? at => convert(data.Values[at]) : throw Unreadable(field);
        int[] places = new int[rows];
        ReadOnlySpan<int> levels = data.DefinitionLevels;
        int present = 0;
        for (int at = 0; at < rows; at++)
            places[at] = levels[at] == field.MaxDefinitionLevel ? present++ : -1;
        return data.Values.Length >= present
            ? at => places[at] < 0 ? default : convert(data.Values[places[at]])
            : throw Unreadable(field);
    }
}
