using static DynRd.Pipeline.Tests.Ingestion.Health.Clinic;

namespace DynRd.Pipeline.Tests.Ingestion.Health;

public sealed class OverlapTests : IDisposable
{
    private const string Values = "SELECT value FROM readings ORDER BY value";

    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Fact]
    public void The_same_content_changes_nothing_under_any_name()
    {
        clinic.LoadText("a.ndjson", Observation("1", 100)).Succeeded();
        string[] before = clinic.Rows("SELECT * FROM readings");
        foreach (string name in new[] { "a.ndjson", "copy.ndjson" })
        {
            ToolResult again = clinic.LoadText(name, Observation("1", 100)).Succeeded();
            Assert.Contains("already loaded", again.Output + again.Error, StringComparison.Ordinal);
            Assert.Equal(before, clinic.Rows("SELECT * FROM readings"));
        }
    }

    [Fact]
    public void A_later_extract_adds_corrects_and_withdraws()
    {
        clinic.LoadText("a.ndjson", Observation("1", 100) + Observation("2", 101) + Observation("3", 102)).Succeeded();
        clinic
            .LoadText(
                "b.ndjson",
                Observation("1", 100)
                    + Observation("2", 111)
                    + Observation("3", 102, "'status':'entered-in-error',")
                    + Observation("4", 103)
            )
            .Succeeded();
        Assert.Equal(["100", "103", "111"], clinic.Rows(Values));
    }

    [Fact]
    public void The_newest_version_stands_whichever_file_came_last()
    {
        clinic
            .LoadText("new.ndjson", Observation("1", 111, "'meta':{'lastUpdated':'2021-01-01T00:00:00Z'},"))
            .Succeeded();
        clinic
            .LoadText("old.ndjson", Observation("1", 100, "'meta':{'lastUpdated':'2021-01-01T08:00:00+09:00'},"))
            .Succeeded();
        Assert.Equal(["111"], clinic.Rows(Values));
    }

    [Fact]
    public void Repeats_within_a_file_stay_and_are_not_doubled_by_the_next()
    {
        const string Row = "2020-01-01,p,e,1-1,x,5,mg/dL,numeric\n";
        clinic.LoadText("a.csv", SyntheaHeader + Row + Row).Succeeded();
        clinic.LoadText("b.csv", SyntheaHeader + Row + Row + "2021-01-01,p,e,1-1,x,6,mg/dL,numeric\n").Succeeded();
        Assert.Equal(["5", "5", "6"], clinic.Rows(Values));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void After_any_corrections_the_tables_equal_a_fresh_load(int seed)
    {
        var random = new Random(seed);
        string Resource() =>
            random.Next(4) == 0
                ? Json(
                    $"{{'resourceType':'Procedure','id':'{random.Next(2)}','subject':{{'reference':'Patient/p'}},"
                        + $"'performedDateTime':'2020-01-0{random.Next(1, 3)}','code':{{'text':'x'}}}}"
                )
                : Observation($"{random.Next(4)}", random.Next(3), random.Next(5) == 0 ? "'status':'cancelled'," : "");
        string[] contents = [.. Enumerable.Range(0, 5).Select(_ => Resource() + Resource() + Resource())];

        // Blank lines keep the contents apart, since one that is copied keeps the rank that it had.
        int written = 0;
        string Content() => contents[random.Next(5)] + new string('\n', ++written);
        string[] files = [.. "abc".Select(name => clinic.Folder.Write($"{name}.ndjson", Content()))];
        clinic.Load(files).Succeeded();
        for (int step = 0; step < 12; step++)
        {
            string corrected = files[random.Next(3)];
            File.WriteAllText(corrected, Content());
            clinic.Load(corrected).Succeeded();

            using var fresh = new Clinic();
            fresh.Load(files).Succeeded();
            foreach (string table in new[] { "readings", "treatments" })
            {
                Assert.Equal(
                    fresh.Rows($"SELECT * FROM {table}").Order(),
                    clinic.Rows($"SELECT * FROM {table}").Order()
                );
            }
        }
    }

    [Fact]
    public void A_failed_load_leaves_everything_as_it_was()
    {
        clinic.LoadText("a.ndjson", Observation("1", 100)).Succeeded();
        Assert.Equal(
            1,
            clinic
                .Load(
                    clinic.Folder.Write("a.ndjson", Observation("1", 111)),
                    clinic.Folder.Write("b.ndjson", Observation("2", 1)[..60])
                )
                .ExitCode
        );
        Assert.Equal(["100"], clinic.Rows(Values));
    }

    [Fact]
    public void A_dropped_table_is_filled_again()
    {
        clinic.LoadText("a.ndjson", Observation("1", 100)).Succeeded();
        foreach (string table in new[] { "readings", "treatments" })
        {
            clinic.Rows($"DROP TABLE {table}");
            clinic.LoadText("a.ndjson", Observation("1", 100)).Succeeded();
            Assert.Equal(["100"], clinic.Rows(Values));
        }
    }

    [Fact]
    public void A_table_of_the_users_own_is_left_alone()
    {
        clinic.LoadText("mine.csv", "a,b\n1,2\n", "--table", "Treatments").Succeeded();
        Assert.Empty(clinic.Rows("SELECT 1 FROM sqlite_schema WHERE name = 'readings'"));

        ToolResult result = clinic.LoadText("a.ndjson", Observation("1", 100));
        Assert.Equal(1, result.ExitCode);
        Assert.Contains("RENAME TO", result.Error, StringComparison.Ordinal);
        Assert.Equal("1|2", clinic.Row("SELECT a, b FROM treatments"));
    }
}
