using System.Text;
using System.Text.Json;
using DynRd.Pipeline.Ingestion;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Tests.Ingestion;

public sealed class LoaderTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly SqliteConnection db;

    public LoaderTests()
    {
        db = Database.Open(folder.PathOf("clinic.db"));
        db.Run("PRAGMA synchronous = OFF");
    }

    private string[] Rows => Saved.Dump(db, "SELECT * FROM t ORDER BY _rowid_");

    public void Dispose()
    {
        db.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void The_same_content_again_changes_nothing_under_any_name_or_packing()
    {
        const string Text = "id,x\n1,2\n1,2\n";
        Assert.Equal(new() { Added = 2 }, Load("a.csv", Text).Counts);
        string? version = new LoadLedger(db, "t").Version();
        File.WriteAllBytes(folder.PathOf("c.csv.gz"), Saved.Gzip(Encoding.UTF8.GetBytes(Text)));
        LoadResult again = Loader.Load(
            db,
            new([folder.Write("a.csv", Text), folder.Write("b.csv", Text), folder.PathOf("c.csv.gz"), "-"], "T"),
            Saved.Quiet(Encoding.UTF8.GetBytes(Text))
        );
        Assert.Equal(
            (0, 4, 2, version),
            (again.FilesLoaded, again.FilesSkipped, again.Rows, new LoadLedger(db, "t").Version())
        );
        Load("d.csv", "id,x\n3,4\n");
        Assert.NotEqual(version, new LoadLedger(db, "t").Version());
    }

    [Fact]
    public void With_a_key_a_later_row_replaces_an_earlier_one_and_the_counts_say_so()
    {
        Assert.Equal(new() { Added = 3, Replaced = 1 }, Load("a.csv", "id,x\n1,0\n1,1\n2,2\n3,3\n", "id").Counts);
        Assert.Equal(
            new()
            {
                Added = 1,
                Replaced = 1,
                Unchanged = 1,
            },
            Load("b.csv", "X,ID\n20,2\n3,3\n4,4\n").Counts
        );
        Assert.Equal(["1 1", "2 20", "3 3", "4 4"], Rows);
        Assert.Equal(
            new()
            {
                Added = 1,
                Outdated = 1,
                Removed = 1,
            },
            Load("a.csv", "id,x\n2,-2\n5,5\n").Counts
        );
        Load("b.csv", "id,x\n4,4\n");
        Assert.Equal(["2 -2", "5 5", "4 4"], Rows);
    }

    [Fact]
    public void Without_a_key_a_corrected_file_takes_the_place_of_its_earlier_version()
    {
        Load("a.csv", "id,x\n1,1\n1,1\n2,2\n");
        Load("b.csv", "id,x\n9,9\n");
        db.Run("VACUUM");
        Assert.Equal(
            new()
            {
                Added = 1,
                Unchanged = 1,
                Removed = 2,
            },
            Load("a.csv", "id,x\n1,1\n2,3\n").Counts
        );
        Assert.Equal(["1 1", "2 3", "9 9"], Rows);
    }

    [Theory]
    [InlineData("")]
    [InlineData("id")]
    [InlineData("id,day")]
    public void After_any_corrections_the_table_equals_a_fresh_load(string key)
    {
        var random = new Random(key.Length);
        string Pick(params string[] usual) =>
            usual[random.Next(12) == 0 ? usual.Length - 1 : random.Next(usual.Length - 1)];

        // Blank lines keep the contents apart, since one that is copied keeps the rank that it had.
        string[] texts = ["id,day,x\n7,2020-01-01,1\n", "id,day,x\n8,2020-01-01,1\n", "id,day,x\n9,2020-01-01,1\n"];
        for (int step = 0; step < 40; step++)
        {
            string extra = Pick("", ",1");
            texts[random.Next(3)] =
                $"id,day,x{(extra == "" ? "" : ",y")}\n"
                + Saved.Many(
                    _ =>
                        $"{Pick("1", "2", "3", "01")},{Pick("2020-01-30", "2020-01-31", "2020-01-31 08:30")},"
                        + $"{Pick("1", "2", "", Pick("0.30000000000000004", "-Inf", "1e300", "1e-7"), "high")}{extra}",
                    random.Next(1, 5)
                )
                + new string('\n', step);
            string[] paths = [.. texts.Select((text, i) => folder.Write($"{i}.csv", text))];
            db.Run("DROP TABLE IF EXISTS fresh");
            foreach (string table in new[] { "t", "fresh" })
                Loader.Load(db, new(paths, table) { Key = OptionText.Items(key) }, Saved.Quiet());
            Assert.Equal(Saved.Dump(db, "SELECT * FROM fresh ORDER BY _rowid_"), Rows);
            Assert.Equal(new LoadLedger(db, "fresh").Version(), new LoadLedger(db, "t").Version());
        }
    }

    [Fact]
    public void A_copy_is_loaded_once_the_file_that_it_repeated_has_changed()
    {
        string[] paths = [folder.Write("a.csv", "id,x\n1,1\n"), folder.Write("b.csv", "id,x\n2,2\n")];
        Loader.Load(db, new(paths, "t"), Saved.Quiet());
        folder.Write("a.csv", "id,x\n2,2\n");
        Loader.Load(db, new(paths, "t"), Saved.Quiet());
        Assert.Equal(["2 2"], Rows);
        folder.Write("a.csv", "id,x\n3,3\n");
        Loader.Load(db, new(paths, "t"), Saved.Quiet());
        Assert.Equal(["2 2", "3 3"], Rows);
        folder.Write("b.csv", "id,x\n3,3\n");
        Loader.Load(db, new(paths, "t"), Saved.Quiet());
        Assert.Equal(["3 3"], Rows);
    }

    [Fact]
    public void A_file_that_has_moved_can_still_be_corrected()
    {
        Load("a.csv", "id,x\n1,1\n");
        File.Delete(folder.PathOf("a.csv"));
        Load("b.csv", "id,x\n1,1\n");
        Load("b.csv", "id,x\n1,2\n");
        Assert.Equal(["1 2"], Rows);
    }

    [Fact]
    public void Other_options_read_a_file_again_and_another_sheet_is_another_file()
    {
        Load("a.csv", "id,x\n1,-9\n");
        Load("a.csv", "id,x\n1,-9\n", options: "missing=-9");
        Assert.Equal(["1 NULL"], Rows);

        File.WriteAllBytes(folder.PathOf("c.xlsx"), Saved.Fixture("clinic.xlsx"));
        long RowsAfter(string options) =>
            Loader
                .Load(db, new([folder.PathOf("c.xlsx")], "c") { Options = Saved.Options(options) }, Saved.Quiet())
                .Rows;
        Assert.Equal([2L, 2, 2], [RowsAfter(""), RowsAfter("sheet=Visits"), RowsAfter("sheet=2")]);
        Assert.Contains("none of the columns", Assert.Throws<DynRdException>(() => RowsAfter("sheet=Sites")).Message);
    }

    [Fact]
    public void Ids_keep_their_zeros_when_a_later_file_brings_them_and_the_users_own_additions_survive()
    {
        Load("a.csv", "id,x\n7,1\n", "id");
        db.Run(
            "ALTER TABLE t ADD COLUMN mine; UPDATE t SET mine = 'kept'; "
                + "CREATE INDEX by_x ON t (x); CREATE VIEW v AS SELECT * FROM t"
        );
        Load("b.csv", "id,x\n007,2.5\n");
        Assert.Equal(["'7' 1.0 'kept'", "'007' 2.5 NULL"], Saved.Dump(db, "SELECT * FROM v"));
        Assert.Equal(["2"], Saved.Dump(db, "SELECT count(*) FROM t INDEXED BY by_x"));
    }

    [Fact]
    public void A_key_may_be_given_later_or_changed()
    {
        Load("a.csv", "id,year,x\n1,2020,1\n1,2021,2\n");
        Load("b.csv", "id,year,x\n2,2020,3\n", "id");
        Assert.Equal(["1 2021 2", "2 2020 3"], Rows);
        Load("c.csv", "id,year,x\n2,2020,4\n", "id,year");
        Assert.Equal(["1 2020 1", "1 2021 2", "2 2020 4"], Rows);
    }

    [Fact]
    public void A_bad_row_in_any_file_undoes_the_whole_load_or_goes_to_the_rejects()
    {
        Load("a.csv", "id,x\n1,1\n", "id");
        string[] paths = [folder.Write("b.csv", "id,x\n2,2\n"), folder.Write("c.csv", "id,x\n3,3\n,5\n4")];
        Assert.Contains(
            "c.csv line 4 has 1 cell",
            Assert.Throws<DynRdException>(() => Loader.Load(db, new(paths, "t"), Saved.Quiet())).Message
        );
        Assert.Equal(["1 1"], Rows);

        Assert.Equal(
            new() { Added = 2, Rejected = 2 },
            Loader.Load(db, new(paths, "t") { Options = Saved.Options("rejects=true") }, Saved.Quiet()).Counts
        );
        Assert.Equal(
            ["3 ',5' 'has no value'", "4 '4' 'has 1 cell w'"],
            Saved.Dump(db, "SELECT line, content, substr(reason, 1, 12) FROM dynrd_rejects")
        );
        Load("c.csv", "id,x\n3,3\n");
        Assert.Empty(Saved.Dump(db, "SELECT * FROM dynrd_rejects"));
    }

    [Fact]
    public void A_load_joins_the_callers_transaction_and_stops_when_cancelled()
    {
        using (db.BeginTransaction())
            Load("a.csv", "id,x\n1,1\n");
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Loader.Load(db, new([folder.PathOf("a.csv")], "t"), Saved.Quiet(cancelled: true))
        );
        Assert.Empty(
            Saved.Dump(db, "SELECT 1 FROM dynrd_loads UNION ALL SELECT 1 FROM sqlite_schema WHERE name = 't'")
        );
    }

    [Theory]
    [InlineData("DROP TABLE t")]
    [InlineData("DELETE FROM t")]
    [InlineData("ALTER TABLE t RENAME TO old")]
    public void A_table_that_is_gone_is_loaded_afresh(string sql)
    {
        Load("a.csv", "id,x\n1,1\n");
        db.Run(sql);
        Assert.Equal(1, Load("a.csv", "id,x\n1,1\n").FilesLoaded);
        Assert.Equal(["1 1"], Rows);
    }

    [Theory]
    [InlineData("DROP TABLE t; CREATE TABLE t (id, x)", "does not keep")]
    [InlineData("INSERT INTO t VALUES (5, 5)", "changed by something other than dynrd load")]
    [InlineData("ALTER TABLE t RENAME COLUMN x TO y", "no longer has its column x")]
    public void The_users_own_rows_and_tables_are_never_overwritten(string sql, string message)
    {
        Load("a.csv", "id,x\n1,1\n");
        db.Run(sql);
        Assert.Contains(message, Assert.Throws<DynRdException>(() => Load("a.csv", "id,x\n1,2\n")).Message);
    }

    [Fact]
    public void The_command_loads_a_folder_in_name_order_and_treats_names_as_text()
    {
        folder.Write("in/b.csv", "id,\"a`; DROP\"\n1,2\n");
        folder.Write("in/a.jsonl", "{\"id\": 1, \"a`; DROP\": 1}\n");
        folder.Write("in/notes.md", "# Notes");
        ToolResult result = Tool.Run(
            "load",
            folder.PathOf("b.db"),
            folder.PathOf("in"),
            "--table",
            "x'`y",
            "--key",
            "ID",
            "--format",
            "json"
        );
        JsonElement counts = result.Json[0];
        Assert.Equal(
            (1, 1, 1),
            (
                counts.GetProperty("added").GetInt32(),
                counts.GetProperty("replaced").GetInt32(),
                counts.GetProperty("rows").GetInt32()
            )
        );
        Assert.Contains("notes.md", result.Error);
        using SqliteConnection loaded = Database.Open(folder.PathOf("b.db"));
        Assert.Equal(["1 2"], Saved.Dump(loaded, "SELECT * FROM \"x'`y\""));
    }

    [Theory]
    [InlineData("", 2, "--table")]
    [InlineData("--table dynrd_runs", 2, "does not start with dynrd_")]
    [InlineData("--table t --as fhir", 2, "Leave out --table")]
    [InlineData("--table t --dates sideways --encoding runes", 2, "--encoding must name an encoding")]
    [InlineData("--table t --kye id", 2, "Did you mean --key?")]
    [InlineData("--table t --key idd", 1, "Did you mean id?")]
    [InlineData("--table t --sheet 2", 1, "is not a workbook")]
    public void Mistakes_name_their_remedy(string options, int exitCode, string message)
    {
        ToolResult result = Tool.RunWithInput(
            "id,x\n1,1\n",
            ["load", folder.PathOf("b.db"), "-", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]
        );
        Assert.Contains(message, result.Error);
        Assert.Equal(exitCode, result.ExitCode);
    }

    private LoadResult Load(string name, string text, string key = "", string options = "") =>
        Loader.Load(
            db,
            new([folder.Write(name, text)], "t") { Key = OptionText.Items(key), Options = Saved.Options(options) },
            Saved.Quiet()
        );
}
