using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Files;

internal enum DecimalMark
{
    Point,
    Comma,
}

internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,

    /// <summary>Spreadsheet serial numbers: days since the end of 1899.</summary>
    Excel,
}

/// <summary>How to read a file. Whatever is left null is detected. <see cref="ReadOptionTable"/> describes each setting.</summary>
internal sealed record ReadOptions
{
    public static ReadOptions Default { get; } = new();

    public string? FileFormat { get; init; }

    public string? Encoding { get; init; }

    public char? Delimiter { get; init; }

    public DecimalMark? Decimal { get; init; }

    public DateOrder? Dates { get; init; }

    public IReadOnlyList<string> DateColumns { get; init; } = [];

    public IReadOnlyList<string> TextColumns { get; init; } = [];

    public IReadOnlyList<string> Missing { get; init; } = [];

    public string? Sheet { get; init; }

    /// <summary>Counts from 1; 0 says that there is no header.</summary>
    public long? HeaderRow { get; init; }

    public long? FirstRow { get; init; }

    public long? LastRow { get; init; }

    public bool RaggedRows { get; init; }

    public bool Rejects { get; init; }

    /// <summary>Whose the device exports are, whatever name they bear.</summary>
    public string? Patient { get; init; }

    /// <summary>The settings that bear on what a file's rows become, one key=value a line. A file is read again when they change.</summary>
    public string Describe()
    {
        (string Key, object? Value)[] settings =
        [
            ("file_format", FileFormat),
            ("encoding", Encoding),
            ("delimiter", Delimiter),
            ("decimal", Decimal?.Name()),
            ("dates", Dates?.Name()),
            ("date_columns", string.Join(',', DateColumns)),
            ("text_columns", string.Join(',', TextColumns)),
            ("missing", string.Join(',', Missing)),
            ("sheet", Sheet),
            ("header_row", HeaderRow),
            ("first_row", FirstRow),
            ("last_row", LastRow),
            ("ragged_rows", RaggedRows ? "true" : null),
            ("patient", Patient),
        ];
        return string.Join(
            '\n',
            settings
                .Where(setting => setting.Value is not (null or ""))
                .Select(setting => $"{setting.Key}={setting.Value}")
        );
    }
}
