using System.Text;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Columns;

internal enum Verdict
{
    Stored,

    /// <summary>The cell contradicts the column's convention, which may have been chosen from too few rows.</summary>
    Misfit,
    MissingKey,
    RoundedId,
}

/// <summary>Reads one column's cells into batches under the convention chosen for it, and checks that every cell keeps to it.</summary>
/// <param name="column">The column.</param>
/// <param name="parser">Reads its cells.</param>
/// <param name="convention">How to read it.</param>
/// <param name="withTime">Whether its dates are stored with a time of day.</param>
/// <param name="doubtful">Marks that no number of the sample explained, and which therefore count as misfits.</param>
internal sealed class ColumnWriter(
    ColumnSurvey column,
    CellParser parser,
    Convention convention,
    bool withTime,
    byte[] doubtful
)
{
    private readonly int index = column.Index;
    private readonly MissingMarks? own = column.Missing.HasOwn ? column.Missing : null;
    private readonly bool quick =
        convention == Convention.DecimalPoint
        && column.Role == Role.Number
        && !column.Missing.HasOwn
        && doubtful.Length < 2;

    public StoredColumn Stored { get; } =
        new(
            column.Name,
            convention switch
            {
                Convention.Empty => ColumnKind.Empty,
                Convention.Text => ColumnKind.Text,
                Convention.Integer or Convention.Boolean => ColumnKind.Integer,
                Convention.DecimalPoint or Convention.DecimalComma => ColumnKind.Real,
                _ => withTime ? ColumnKind.DateTime : ColumnKind.Date,
            }
        );

    /// <summary>The cells of a text column, such as NA, that were taken for missing.</summary>
    public long MarksInText { get; private set; }

    public static string Describe(Convention convention) =>
        convention switch
        {
            Convention.Integer => "a whole number",
            Convention.DecimalPoint => "a number",
            Convention.DecimalComma => "a number with a decimal comma",
            Convention.Boolean => "yes or no",
            Convention.DayFirst => "a date with the day first",
            Convention.MonthFirst => "a date with the month first",
            _ => "a date",
        };

    public Verdict Write(RowReader row, RowBatch batch)
    {
        if (quick && row.TryPlainNumber(index, out double plain))
            return batch.Add(plain);

        Cell cell = row[index];
        if (own is not null && own.IsOwn(cell))
            return Missing(batch);
        switch (convention)
        {
            case Convention.Integer when parser.TryInteger(cell, out long whole):
                return batch.Add(whole);
            case Convention.DecimalPoint
                when !cell.Text.ContainsAny(doubtful) && parser.TryReal(cell, '.', out double number):
                return batch.Add(number);
            case Convention.DecimalComma when parser.TryReal(cell, ',', out double number):
                return batch.Add(number);
            case Convention.Boolean when parser.TryBoolean(cell, out long flag):
                return batch.Add(flag);
            case Convention.Text:
                return WriteText(cell, batch);
            case < Convention.Integer when WriteDate(cell, batch):
                return Verdict.Stored;
            default:
                bool missing =
                    convention == Convention.Empty
                        ? column.IsMissingText(cell.Text)
                        : MissingMarks.AmongValues(cell.Text);
                return cell.Type == CellType.Text && missing ? Missing(batch) : Verdict.Misfit;
        }
    }

    /// <summary>Whether a misfit is text that no convention could make a number of, in a column that must hold numbers.</summary>
    public bool IsBeyondSaving(RowReader row) =>
        column.Role == Role.Number
        && !(
            parser.TryReal(row[index], '.', out _)
            || parser.TryReal(row[index], ',', out _)
            || parser.TryBoolean(row[index], out _)
        );

    /// <summary>Why a row is bad, as the rest of a sentence that starts with its place.</summary>
    public Message Explain(Verdict verdict, RowReader row, bool firstRow) =>
        verdict switch
        {
            Verdict.MissingKey => $"has no value in the key column {column.Name}. Fill it in, or choose another key",
            Verdict.RoundedId => $"has an id like 1.23457E+15 in column {column.Name}: a spreadsheet has rounded it, "
                + "and different ids may now be the same. "
                + "Export the ids as text, or keep them as they are with --text-columns",
            _ => $"has a value in column {column.Name} that cannot be read as {Describe(convention)}"
                + (
                    convention < Convention.Integer
                        ? ". Correct it, name it with --missing, or give the order with --dates"
                    : IsBeyondSaving(row) || column.Role != Role.Number ? ". Correct it, or name it with --missing"
                    : ", as the others are. Correct it, or give the decimal mark with --decimal"
                )
                + (
                    firstRow
                        ? $"; if this {row.Place} holds units or more headings, say where the data start with --first-row"
                        : ""
                ),
        };

    private Verdict Missing(RowBatch batch) => column.IsKey ? Verdict.MissingKey : batch.AddNull();

    private bool WriteDate(Cell cell, RowBatch batch)
    {
        if (parser.Date(cell, convention) is not { } date || (date.HasTime && !withTime))
            return false;
        Span<byte> text = stackalloc byte[Moment.LongestText];
        batch.Add(text[..date.Write(text, withTime)]);
        return true;
    }

    private Verdict WriteText(Cell cell, RowBatch batch)
    {
        bool isId = column.Role is Role.Id or Role.Key;
        if (cell.Type != CellType.Text)
        {
            return isId && cell.Type == CellType.Real && Math.Abs(cell.Real) >= 1L << 53
                ? Verdict.RoundedId
                : batch.Add(Encoding.UTF8.GetBytes(cell.ToString()));
        }

        if (column.IsMissingText(cell.Text))
        {
            MarksInText += cell.IsEmpty ? 0 : 1;
            return Missing(batch);
        }

        if (isId && NumberText.IsRoundedId(cell.Text))
            return Verdict.RoundedId;

        // Ids that look alike must be alike: text copied from a web page has no-break spaces.
        return column.Role == Role.Text || !cell.Text.Contains((byte)0xA0)
            ? batch.Add(cell.Text)
            : batch.Add(Encoding.UTF8.GetBytes(cell.ToString().Replace('\u00A0', ' ')));
    }
}
