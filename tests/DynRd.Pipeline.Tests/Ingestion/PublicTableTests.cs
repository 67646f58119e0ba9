using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Tables;
using DynRd.Pipeline.Storage;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Tests.Ingestion;

public class PublicTableTests
{
    [Fact]
    public void The_Senate_data_are_the_same_in_Stata_and_CSV()
    {
        string[] Rows(string path) =>
            Saved
                .Read(Shared(path), columns: new() { Wanted = ["year", "vote", "margin", "class", "population"] })
                .Rows;
        string[] stata = Rows("senate/senate.dta");
        Assert.Equal(1390, stata.Length);
        Assert.Equal(Rows("senate/senate.csv"), stata);
    }

    [Fact]
    public void The_House_data_repeat_their_key_and_the_load_says_so()
    {
        using var folder = new TempFolder();
        ToolResult result = Tool.Run(
            "load",
            folder.PathOf("a.db"),
            TestFiles.Shared("data/house/close_elections_lmb.dta"),
            "--key",
            "state,district,year",
            "--format",
            "json"
        );
        Assert.Equal(
            (7142, 13_588 - 7142),
            (result.Json[0].GetProperty("rows").GetInt32(), result.Json[0].GetProperty("replaced").GetInt32())
        );
        Assert.Contains("repeats a key (state, district, year) in 6,446 rows, first on records 1 and 2", result.Error);
    }

    [Theory]
    [InlineData("rep0000")]
    [InlineData("rep0001")]
    public void The_glucose_samples_have_a_thousand_patients_of_192_periods_and_keep_minus_infinity(string name)
    {
        using SqliteConnection db = Database.OpenTemporary();
        using var file = InputFile.Open(TestFiles.Shared($"data/glucose/{name}.parquet"), Saved.Quiet());
        TableLoader.LoadForEstimate(
            db,
            file,
            "t",
            ReadOptions.Default,
            new() { Wanted = ["i", "t", "z"] },
            Saved.Quiet()
        );
        Assert.Equal(
            ["192000 1000 192 -Infinity"],
            Saved.Dump(db, "SELECT count(*), count(DISTINCT i), count(DISTINCT t), min(z) FROM t")
        );
    }

    [Fact]
    public void The_iPro_workbook_has_its_header_on_row_12()
    {
        Saved saved = Saved.Read(Shared("cgm/iPro.xlsx"));
        Assert.Equal((13, "Sensor Glucose (mg/dL)"), (saved.Lines[0], saved.Table.Columns[8]));
        Assert.StartsWith("301 '2018-08-02' '12:15:00' '2018-08-02T12:15:00' 'GSR' NULL NULL 7 81 ", saved.Rows[300]);
    }

    private static byte[] Shared(string path) => File.ReadAllBytes(TestFiles.Shared($"data/{path}"));
}
