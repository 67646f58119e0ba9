using System.Globalization;
using DynRd.Pipeline.Ingestion.Values;
using Parquet.Data;
using Parquet.Schema;

namespace DynRd.Pipeline.Ingestion.Formats;

/// <summary>Gives a column's cell in a row of the current row group.</summary>
internal delegate Cell CellAt(int row);

/// <summary>Turns the values of one column of a Parquet row group into cells.</summary>
/// <param name="field">The column.</param>
/// <param name="rows">The number of rows in the group.</param>
/// <param name="texts">Holds the cells that are text.</param>
internal sealed class ParquetColumn(DataField field, int rows, TextCells texts)
{
    private const int FloatsToJudge = 10_000;
    private const int NoValue = -1;

    private delegate Cell ToCell<in T>(T value);

    /// <exception cref="NotSupportedException">The column is of a type that is not read.</exception>
    /// <exception cref="InvalidDataException">It has too few values.</exception>
    public CellAt Cells(RawColumnData column) =>
        column switch
        {
            RawColumnData<double> data => Cells(data, Cell.Of),
            RawColumnData<float> data when AreShortDecimals(data.Values) => Cells(data, Cell.Of),
            RawColumnData<float> data => Cells(data, value => Cell.Of((double)value)),
            RawColumnData<long> data => Cells(data, Cell.Of),
            RawColumnData<int> data => Cells(data, value => Cell.Of(value)),
            RawColumnData<uint> data => Cells(data, value => Cell.Of(value)),
            RawColumnData<short> data => Cells(data, value => Cell.Of(value)),
            RawColumnData<ushort> data => Cells(data, value => Cell.Of(value)),
            RawColumnData<sbyte> data => Cells(data, value => Cell.Of(value)),
            RawColumnData<byte> data => Cells(data, value => Cell.Of(value)),
            RawColumnData<ulong> data => Cells(data, OfUnsigned),
            RawColumnData<bool> data => Cells(data, Cell.Of),
            RawColumnData<decimal> data => Cells(data, OfDecimal),
            RawColumnData<ReadOnlyMemory<char>> data => Cells(data, value => texts.Of(value.Span)),
            RawColumnData<ReadOnlyMemory<byte>> data => Cells(data, value => texts.Of(Convert.ToHexString(value.Span))),
            RawColumnData<Guid> data => Cells(data, value => texts.Of(value.ToString())),
            RawColumnData<DateOnly> data => Cells(data, OfDate),
            RawColumnData<DateTime> data => Cells(data, OfTimestamp),
            _ => throw new NotSupportedException(),
        };

    // Recorded values such as 5.7 are read as written. Computed ones use all of a float's digits, and are widened
    // exactly, as R does.
    private static bool AreShortDecimals(ReadOnlySpan<float> values)
    {
        foreach (float value in values[..Math.Min(values.Length, FloatsToJudge)])
        {
            if (!float.IsFinite(value))
                continue;
            string sevenDigits = value.ToString("G7", CultureInfo.InvariantCulture);
            if (float.Parse(sevenDigits, CultureInfo.InvariantCulture) != value)
                return false;
        }

        return true;
    }

    private Cell OfUnsigned(ulong value) =>
        value <= long.MaxValue ? Cell.Of((long)value) : texts.Of(value.ToString(CultureInfo.InvariantCulture));

    private Cell OfDecimal(decimal value)
    {
        // Parsing gives the nearest double, which a cast may miss.
        if (!decimal.IsInteger(value))
            return Cell.Of(double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));
        if (Math.Abs(value) <= long.MaxValue)
            return Cell.Of((long)value);
        return texts.Of(value.ToString("0", CultureInfo.InvariantCulture));
    }

    private Cell OfDate(DateOnly value) => texts.Of(new Moment(value.ToDateTime(TimeOnly.MinValue)));

    private Cell OfTimestamp(DateTime value)
    {
        bool isUtc = field.SchemaElement?.LogicalType?.TIMESTAMP?.IsAdjustedToUTC == true;
        return texts.Of(new Moment(value, Offset: isUtc ? 0 : null));
    }

    private CellAt Cells<T>(RawColumnData<T> data, ToCell<T> convert)
        where T : struct
    {
        bool mayHaveNulls = field.MaxDefinitionLevel > 0;
        if (!mayHaveNulls)
        {
            if (data.Values.Length < rows)
                throw new InvalidDataException();
            return row => convert(data.Values[row]);
        }

        int[] valueOfRow = IndexValues(data.DefinitionLevels, data.Values.Length);
        return row => valueOfRow[row] == NoValue ? default : convert(data.Values[valueOfRow[row]]);
    }

    // Only the values that are present are stored; the definition levels say which rows they belong to.
    private int[] IndexValues(ReadOnlySpan<int> definitionLevels, int storedValues)
    {
        int[] valueOfRow = new int[rows];
        int present = 0;
        for (int row = 0; row < rows; row++)
        {
            bool hasValue = definitionLevels[row] == field.MaxDefinitionLevel;
            valueOfRow[row] = hasValue ? present : NoValue;
            if (hasValue)
                present++;
        }

        if (storedValues < present)
            throw new InvalidDataException();
        return valueOfRow;
    }
}
