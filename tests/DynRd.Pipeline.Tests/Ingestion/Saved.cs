using System.IO.Compression;
using System.Text;
using Dapper;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion;
using DynRd.Pipeline.Ingestion.Columns;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Tables;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Tests.Ingestion;

/// <summary>What a file became.</summary>
/// <param name="Table">The loader's account.</param>
/// <param name="Rows">As <see cref="Dump"/> writes them.</param>
/// <param name="Lines">Their rowids.</param>
internal sealed record Saved(LoadedTable Table, string[] Rows, long[] Lines)
{
    public string[] Notes => [.. Table.Notes.Select(warning => warning.Code)];

    public static Saved Read(string text, string options = "", ColumnChoice? columns = null) =>
        Read(Encoding.UTF8.GetBytes(text), options, columns);

    /// <summary>Reads bytes from standard input, under options such as "dates=dmy rejects=true".</summary>
    public static Saved Read(byte[] content, string options = "", ColumnChoice? columns = null)
    {
        Terminal terminal = Quiet(content);
        using SqliteConnection db = Database.OpenTemporary();
        using var file = InputFile.Open("-", terminal);
        LoadedTable table = TableLoader.LoadForEstimate(
            db,
            file,
            "t",
            Options(options),
            columns ?? ColumnChoice.All,
            terminal
        );
        return table.Stored.Length == 0
            ? new(table, [], [])
            : new(table, Dump(db, "SELECT * FROM t"), [.. db.Query<long>("SELECT _rowid_ FROM t")]);
    }

    public static string Refusal(string text, string options = "", ColumnChoice? columns = null) =>
        Refusal(Encoding.UTF8.GetBytes(text), options, columns);

    public static string Refusal(byte[] content, string options = "", ColumnChoice? columns = null) =>
        Assert.Throws<DynRdException>(() => Read(content, options, columns)).Explanation.For(Host.CommandLine);

    public static ReadOptions Options(string options) =>
        options
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(option => option.Split('=', 2))
            .Aggregate(ReadOptions.Default, (all, option) =>
                ReadOptionTable.All.Find(option[0])!.Apply(all, [option[1]])
            );

    public static Terminal Quiet(byte[]? input = null, bool cancelled = false) =>
        new(
            TextWriter.Null,
            TextWriter.Null,
            () => new MemoryStream(input ?? []),
            showsProgress: false,
            new CancellationToken(cancelled)
        );

    /// <summary>Rows that show each value's storage class: <c>1 1.0 'text' NULL</c>.</summary>
    public static string[] Dump(SqliteConnection db, string sql)
    {
        using Statement statement = Connection.Of(db).Prepare(sql);
        var rows = new List<string>();
        while (statement.Step())
            rows.Add(DumpRow(statement));
        return [.. rows];
    }

    public static byte[] Fixture(string name) =>
        File.ReadAllBytes(TestFiles.InRepository($"tests/Fixtures/formats/{name}"));

    public static byte[] Gzip(byte[] content, int copies = 1)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(content);
        return [.. Enumerable.Repeat(packed.ToArray(), copies).SelectMany(member => member)];
    }

    /// <summary>More rows than any sample takes in.</summary>
    public static string Many(Func<int, string> row, int count = 1000) =>
        string.Concat(Enumerable.Range(1, count).Select(i => row(i) + "\n"));

    private static string DumpRow(Statement row) =>
        string.Join(' ', Enumerable.Range(0, row.ColumnCount).Select(column => DumpCell(row, column)));

    private static string DumpCell(Statement row, int column) =>
        row[column].Class switch
        {
            StorageClass.Null => "NULL",
            StorageClass.Text => $"'{row[column].Text}'",
            StorageClass.Real => DumpReal(row[column].Real),
            _ => row[column].Text,
        };

    private static string DumpReal(double real) =>
        Math.Abs(real) < 1e15 && double.IsInteger(real) ? $"{Wording.Exact(real)}.0" : Wording.Exact(real);
}
