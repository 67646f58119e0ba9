namespace DynRd.Pipeline.Tests.Ingestion.Health.Csv;

/// <summary>An extract gives the same records as Parquet or in workbooks as it does as CSV.</summary>
public sealed class TypedExtractTests : IDisposable
{
    private readonly Clinic clinic = new();

    public static TheoryData<string> Formats => ["omop", "mimic", "synthea"];

    public void Dispose() => clinic.Dispose();

    [Theory]
    [InlineData("omop", ".parquet")]
    [InlineData("omop", "/part-00000.snappy.parquet")]
    [InlineData("mimic", ".parquet")]
    [InlineData("mimic", "/data_0.parquet")]
    [InlineData("synthea", ".parquet")]
    public async Task Tables_may_be_Parquet(string format, string ending)
    {
        foreach ((string table, string text) in Extracts.TablesOf(format))
            await TypedTables.SaveParquet(clinic.Folder.PathOf(table + ending), text);

        Assert.DoesNotContain("Not read", clinic.Load(clinic.Folder.Root).Succeeded().Error);

        Assert.Equal(Extracts.RecordsOf(Extracts.PathOf(format)), clinic.Records());
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Tables_may_be_workbooks(string format)
    {
        foreach ((string table, string text) in Extracts.TablesOf(format))
            TypedTables.SaveWorkbook(clinic.Folder.PathOf($"{table}.xlsx"), new() { ["Sheet1"] = text });

        clinic.Load(clinic.Folder.Root).Succeeded();

        Assert.Equal(Extracts.RecordsOf(Extracts.PathOf(format)), clinic.Records());
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Tables_may_be_the_sheets_of_one_workbook(string format)
    {
        var sheets = Extracts.TablesOf(format).ToDictionary(table => Path.GetFileName(table.Key), table => table.Value);
        sheets["Remarks"] = "Made on Monday\n";
        string book = clinic.Folder.PathOf("extract.xlsx");
        TypedTables.SaveWorkbook(book, sheets);

        Assert.Contains("were not read: Remarks.", clinic.Load(book).Succeeded().Error);

        Assert.Equal(Extracts.RecordsOf(Extracts.PathOf(format)), clinic.Records());
    }

    [Fact]
    public void A_Clarity_export_may_be_a_workbook_but_two_may_not_share_one()
    {
        string one = clinic.Folder.PathOf("one.xlsx");
        string two = clinic.Folder.PathOf("two.xlsx");
        TypedTables.SaveWorkbook(one, new() { ["March"] = CsvExtractTests.Dexcom });
        TypedTables.SaveWorkbook(two, new() { ["March"] = CsvExtractTests.Dexcom, ["Copy"] = CsvExtractTests.Dexcom });
        string[] expected = Extracts.RecordsOf(clinic.Folder.Write("a.csv", CsvExtractTests.Dexcom));

        Assert.Equal(expected, Extracts.RecordsOf(one));
        Assert.Contains("--sheet", clinic.Load(two).Error);
        clinic.Load(two, "--sheet", "Copy").Succeeded();
        Assert.Equal(expected, clinic.Records());
    }

    [Fact]
    public void A_bad_row_is_named_by_its_sheet()
    {
        Dictionary<string, string> sheets = Extracts.TablesOf("omop");
        sheets["PERSON"] = sheets["PERSON"].Replace(",1948,", ",unknown,", StringComparison.Ordinal);
        string book = clinic.Folder.PathOf("extract.xlsx");
        TypedTables.SaveWorkbook(book, sheets);

        Assert.Contains("sheet PERSON row 3 has a value in column year_of_birth", clinic.Load(book).Error);
    }
}
