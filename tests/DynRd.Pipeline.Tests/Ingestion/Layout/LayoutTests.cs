using DynRd.Pipeline.Ingestion.Columns;
using DynRd.Statistics;

namespace DynRd.Pipeline.Tests.Ingestion.Layout;

public class LayoutTests
{
    private const string Table = "patient,year,fbs\nA1,2020,110.5\nA2,2021,99\nA3,2021,101\n";

    private static readonly string[] Rows = ["'A1' 2020 110.5", "'A2' 2021 99.0", "'A3' 2021 101.0"];

    [Theory]
    [InlineData("Clinic visits\n\n")]
    [InlineData("Clinic visits,,\n,,\n")]
    [InlineData("Visits, by year, all sites\n\n")]
    [InlineData("# Exported: 2024-01-31\n# Source: north\n")]
    [InlineData("Exported,2024-01-31\nRows,3\n")]
    [InlineData("Site,north,\nExported,2024-01-31,08:30\n\n")]
    [InlineData("Details,,Values\n")]
    [InlineData("\"Clinic\" visits\n")]
    [InlineData("```csv\n")]
    public void Titles_above_the_header_are_skipped_with_a_note(string title)
    {
        ColumnChoice[] choices = [ColumnChoice.All, new() { Wanted = ["patient", "year", "fbs"] }];
        foreach (ColumnChoice columns in choices)
        {
            Saved saved = Saved.Read(title + Table, columns: columns);
            Assert.Equal(["patient", "year", "fbs"], saved.Table.Columns);
            Assert.Equal(Rows, saved.Rows);
            Assert.Equal(["title-rows"], saved.Notes);
        }
    }

    [Theory]
    [InlineData("Total,,310.5\n")]
    [InlineData("\n,TOTAL:,310.5\nMean,,103.5\nSource: registry,,\n\n")]
    [InlineData("Grand total,310.5")]
    [InlineData("Total (n = 3),,310.5")]
    [InlineData("Overall mean,2020,103.5")]
    [InlineData("All patients,,310.5\nMedian of all sites:,,101")]
    [InlineData("(3 rows)\n")]
    [InlineData("\nPrinted on 31 January 2024\n")]
    [InlineData("```\n")]
    public void Totals_and_notes_below_are_skipped_with_a_note(string footer)
    {
        Saved saved = Saved.Read(Table + footer);
        Assert.Equal(Rows, saved.Rows);
        Assert.Equal(["footer-rows"], saved.Notes);
    }

    [Fact]
    public void A_row_called_Total_is_data_if_more_follow_or_the_user_says_so()
    {
        Saved inner = Saved.Read("group,n\nTotal,1\nnorth,2\nTotal,3\n");
        Assert.Equal(["'Total' 1", "'north' 2", "'Total' 3"], inner.Rows);
        Assert.Equal(["inner-totals"], inner.Notes);
        Assert.Equal(2, Saved.Read("group,n\nnorth,2\nTotal,3\n", "last_row=end").Table.Rows);
        Assert.Equal(2, Saved.Read("test,n\nglucose,2\nTotal cholesterol,3\n").Table.Rows);
    }

    [Fact]
    public void A_last_row_that_may_be_a_total_is_data_with_a_note()
    {
        Saved saved = Saved.Read(Table + "Mean glucose,2021,103.5\n");
        Assert.Equal((4L, "possible-totals"), (saved.Table.Rows, Assert.Single(saved.Notes)));
        Assert.Empty(Saved.Read("test,n\nTotal protein,2\nTotal protein,3\n").Notes);
        Assert.Empty(Saved.Read("diagnosis,n\nAML,2\nALL,3\n").Notes);
    }

    [Theory]
    [InlineData(",a,b\n0,x,1\n", "", "column_1 a b", "0 'x' 1")]
    [InlineData("id,2019,2020\n1,5,6\n", "", "id 2019 2020", "1 5 6")]
    [InlineData("a,b\nx,y\nz,w\n", "", "a b", "'x' 'y'")]
    [InlineData("a,b,c,d\nx,,,\ny,,,2\n", "", "a b c d", "'x' NULL NULL NULL")]
    [InlineData("a\n1\n2\n", "", "a", "1")]
    [InlineData("a,b,\n1,2,3\n", "", "a b column_3", "1 2 3")]
    [InlineData("Exported,2024-01-31\n\na,b\n1,2\n3,4\n", "", "a b", "1 2")]
    [InlineData("1,2\n3,4\n", "header_row=0", "column_1 column_2", "1 2")]
    [InlineData("x,y\nid,1\n3,4\n", "header_row=2", "id 1", "3 4")]
    [InlineData("id,fbs\n,mg/dL\n3,4\n", "first_row=3", "id fbs", "3 4")]
    [InlineData("a,b,c\n1,2\n", "ragged_rows=true", "a b c", "1 2 NULL")]
    public void The_header_is_found_or_given(string text, string options, string names, string firstRow)
    {
        Saved saved = Saved.Read(text, options);
        Assert.Equal(names.Split(' '), saved.Table.Columns);
        Assert.Equal(firstRow, saved.Rows[0]);
    }

    [Theory]
    [InlineData("1,2.5\n3,4.5\n", "--header-row 0")]
    [InlineData("A1,2020\nA2,2020\nA3,2021\n", "--header-row 0")]
    [InlineData("a,b\nr1,1,2\nr2,3,4\n", "line 2 has 3 cells where the header has 2")]
    [InlineData("a,b,c\n1,2,\n1,2,5,\n", "line 3 has 4 cells")]
    [InlineData("", "is empty")]
    [InlineData("\n \n", "is empty")]
    [InlineData("%PDF-1.7\n", "is a PDF")]
    public void No_row_of_data_is_taken_for_a_header_or_shifted(string text, string message) =>
        Assert.Contains(message, Saved.Refusal(text));

    [Theory]
    [InlineData("a,b,c\n1,2\n3,4,5\n", "use `ragged_rows = true`. Nothing was loaded; `rejects = true` sets")]
    [InlineData("a,b\n1,2\n3,4,5\n6,7\n", "check `delimiter` and `header_row`")]
    [InlineData("1,2.5\n3,4.5\n", "use `header_row = 0`")]
    public void A_study_is_advised_in_its_own_keys(string text, string advice)
    {
        DynRdException refusal = Assert.Throws<DynRdException>(() => Saved.Read(text));
        Assert.Contains(advice, refusal.Explanation.For(Host.Study));
    }

    [Fact]
    public void Joined_files_may_repeat_their_header() =>
        Assert.Equal([.. Rows, .. Rows], Saved.Read(Table + Table).Rows);

    [Fact]
    public void Wanted_columns_match_in_any_case_and_spacing_and_absent_ones_are_left_out()
    {
        Saved saved = Saved.Read(
            " Patient  ID ,other,FBS \n1,x,2\n",
            columns: new() { Wanted = ["fbs", "absent", "patient_id"] }
        );
        Assert.Equal(["fbs", "patient_id"], saved.Table.Stored.Select(column => column.Name));
        Assert.Equal(["2 1"], saved.Rows);
        Assert.Equal(["Patient ID", "other", "FBS"], saved.Table.Columns);
    }

    [Fact]
    public void Columns_of_one_name_are_renamed_but_never_chosen_between()
    {
        Assert.Equal(
            ["a", "A_2", "_rowid__2", "rowid"],
            Saved.Read("a,A,_rowid_,rowid\n1,2,3,4\n").Table.Stored.Select(column => column.Name)
        );
        Assert.Contains("two columns called a", Saved.Refusal("a,a\n1,2\n", columns: new() { Wanted = ["a"] }));
        Assert.Equal(["2"], Saved.Read("a,A\n1,2\n", columns: new() { Wanted = ["A"] }).Rows);
    }
}
