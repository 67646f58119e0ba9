using System.Globalization;
using CsCheck;
using DynRd.Pipeline.Ingestion.Columns;
using DynRd.Statistics;

namespace DynRd.Pipeline.Tests.Ingestion.Columns;

public class ConventionTests
{
    private static readonly ColumnChoice Number = new() { Numbers = ["x"] };
    private static readonly ColumnChoice Id = new() { Ids = ["x"] };
    private static readonly ColumnChoice Period = new() { Period = "x" };
    private static readonly ColumnChoice Calendar = Period with { PeriodIsDate = true };

    [Theory]
    [InlineData("1|-2", "1|-2")]
    [InlineData("1|2.5|1e3|.5|+4", "1.0|2.5|1000.0|0.5|4.0")]
    [InlineData("1,5|1,234", "1.5|1.234")]
    [InlineData("1,234|1,234.5|12,34,567", "1234.0|1234.5|1234567.0")]
    [InlineData("1.234|1.234,5", "1234.0|1234.5")]
    [InlineData("1 234,5|1\u00A0234|1\u202F234", "1234.5|1234.0|1234.0")]
    [InlineData("1'234.5|\u22122", "1234.5|-2.0")]
    [InlineData("0,123|1,234", "0.123|1.234")]
    [InlineData("1,234E+02", "123.4")]
    [InlineData("1.5|NA|NULL|.|#N/A|n/a|NaN|None|.a|", "1.5|NULL|NULL|NULL|NULL|NULL|NULL|NULL|NULL|NULL")]
    [InlineData("-Inf|Inf|infinity|1", "-Infinity|Infinity|Infinity|1.0")]
    [InlineData("yes|No|TRUE|false|NA|1", "1|0|1|0|NULL|1")]
    [InlineData("Zo\u00EB\u00A0A|Zo\u00EB A", "'Zo\u00EB A'|'Zo\u00EB A'")]
    [InlineData("F|F", "'F'|'F'")]
    [InlineData("Y|n|NA", "1|0|NULL")]
    [InlineData("F|T", "0|1")]
    [InlineData("N|S", "'N'|'S'")]
    [InlineData("N|F|T", "'N'|'F'|'T'")]
    [InlineData("2020Q1|2020Q4|", "'2020-01-01'|'2020-10-01'|NULL")]
    [InlineData("2010-11|2010-12", "'2010-11-01'|'2010-12-01'")]
    [InlineData("2010-11|2011-12", "'2010-11'|'2011-12'")]
    [InlineData("2093-3|2085-9", "'2093-3'|'2085-9'")]
    [InlineData("Na|K|None|NA", "'Na'|'K'|'None'|NULL")]
    [InlineData("007|12", "'007'|'12'")]
    [InlineData("9007199254740993|1", "9007199254740993|1")]
    [InlineData("12345678901234567890123|1", "'12345678901234567890123'|'1'")]
    [InlineData("1.5|1,5", "'1.5'|'1,5'")]
    [InlineData("1.2.10|1.2.11", "'1.2.10'|'1.2.11'")]
    [InlineData(
        "2020-01-31|2020/2/1|31 Jan 2020|Jan 31st, 2020|31JAN2020",
        "'2020-01-31'|'2020-02-01'|'2020-01-31'|'2020-01-31'|'2020-01-31'"
    )]
    [InlineData("01/02/2020|31/01/2020", "'2020-02-01'|'2020-01-31'")]
    [InlineData("01/02/2020|1/31/2020", "'2020-01-02'|'2020-01-31'")]
    [InlineData("31.01.20|01.02.69", "'2020-01-31'|'1969-02-01'")]
    [InlineData("01/01/2020|01/01/2021", "'2020-01-01'|'2021-01-01'")]
    [InlineData("31-Jan-20|March 2020", "'2020-01-31'|'2020-03-01'")]
    [InlineData("2020-01-31 00:00:00", "'2020-01-31'")]
    [InlineData(
        "2020-01-31|1/31/2020 12:05 AM|2020-01-31 8:30:01.250 pm",
        "'2020-01-31T00:00:00'|'2020-01-31T00:05:00'|'2020-01-31T20:30:01.25'"
    )]
    [InlineData(
        "2020-01-31T23:30:00-0500|2020-01-31 08:30+00|2020-01-31T08:30:00+05:30",
        "'2020-01-31T23:30:00-05:00'|'2020-01-31T08:30:00Z'|'2020-01-31T08:30:00+05:30'"
    )]
    [InlineData("2020-02-30", "'2020-02-30'")]
    public void One_convention_is_found_for_a_column(string cells, string expected) =>
        Assert.Equal(expected, Read(cells, null));

    [Fact]
    public void What_a_column_is_for_settles_how_it_is_read()
    {
        Assert.Equal("7.0|-5.0|-5.0", Read("007|(5)|5-", Number));
        Assert.Equal("1.5|2.0", Read("1,5|2", Number));
        Assert.Equal("1|0|1", Read("Y|n|T", Number));
        Assert.Equal("'NA'|'AB'|'007'|NULL", Read("NA|AB|007|NULL", Id));
        Assert.Equal("12|NULL|13", Read("12.0|NA|13", Id));
        Assert.Equal("'1.10'|'1.1'|'1e3'", Read("1.10|1.1|1e3", Id));
        Assert.Equal("1|2", Read("01|02", Period));
        Assert.Equal("'baseline'|'week 4'", Read("baseline|week 4", Period));
        Assert.Equal(
            "'2020-03-01'|'2020-04-01'|'2020-10-01'|'2019-12-30'",
            Read("2020-03|2020m4|2020Q4|2020-W01", Period)
        );
        Assert.Equal("43861|43862", Read("43861|43862", Period));
        Assert.Equal("'2020-01-31T00:00:00'|'2020-01-31T12:00:00'", Read("43861|43861.5", Calendar));
        Assert.Equal("'2020-01-31'", Read("20200131", Calendar));
        Assert.Equal("2019|2020", Read("2019|2020", Calendar));
    }

    [Theory]
    [InlineData("01/02/2020", "dates=dmy", "'2020-02-01'")]
    [InlineData("01/02/2020", "dates=mdy", "'2020-01-02'")]
    [InlineData("20/01/31", "dates=ymd", "'2020-01-31'")]
    [InlineData("1,234", "decimal=comma", "1.234")]
    [InlineData("1,234", "decimal=point", "1234.0")]
    [InlineData("1.234", "decimal=comma", "1234.0")]
    [InlineData("18264", "date_columns=X", "'1950-01-01'")]
    [InlineData("1.50|NA|", "text_columns=x", "'1.50'|'NA'|NULL")]
    [InlineData("-999|-999.0|Unknown|3", "missing=-999,unknown", "NULL|NULL|NULL|3")]
    public void Every_detection_has_an_override(string cells, string options, string expected) =>
        Assert.Equal(expected, Read(cells, null, options));

    [Theory]
    [InlineData("n,x\n1,01/02/2020\n2,01/03/2020\n", "every day is 12 or less. Say which with --dates")]
    [InlineData("n,x\n1,20-01-31\n", "its years have two digits")]
    [InlineData("n,x\n1,\"1,234\"\n", "--decimal point or --decimal comma")]
    [InlineData("n;x\n1;1.234\n", "--decimal point or --decimal comma")]
    public void What_is_truly_ambiguous_is_refused(string text, string message) =>
        Assert.Contains(message, Saved.Refusal(text));

    [Theory]
    [InlineData("n,x\n1,1.234\n", "1 1.234")]
    [InlineData("n;x\n1,5;1.234\n", "1.5 1234.0")]
    [InlineData("n;x\n1,5;1,234\n", "1.5 1.234")]
    [InlineData("n,x\n1.5,\"1,234\"\n", "1.5 1234.0")]
    [InlineData("n,visit_date\n43861,43861\n", "43861 '2020-01-31'")]
    [InlineData("update,date_id\n43861,43861\n", "43861 43861")]
    public void The_rest_of_the_file_may_settle_a_doubt(string text, string row) =>
        Assert.Equal([row], Saved.Read(text).Rows);

    [Theory]
    [InlineData("1", "2.5", "1.0")]
    [InlineData("1", "007", "'1'")]
    [InlineData("1", "yes", "1")]
    [InlineData("", "x", "NULL")]
    [InlineData("F", "T", "0")]
    [InlineData("N", "F", "'N'")]
    [InlineData("2020-01", "2093-3", "'2020-01'")]
    [InlineData("1.234", "1.234,5", "1234.0")]
    [InlineData("1,234", "1,5", "1.234")]
    [InlineData("01/02/2020", "01/31/2020", "'2020-01-02'")]
    [InlineData("2020-01-31", "2020-01-31 08:30", "'2020-01-31T00:00:00'")]
    public void A_late_cell_decides_for_the_whole_column(string usual, string last, string expected)
    {
        Saved saved = Saved.Read("n\tx\n" + Saved.Many(i => $"{i}\t{usual}", 2_000) + $"0\t{last}\n");
        Assert.Equal((2_001, $"1 {expected}"), (saved.Rows.Length, saved.Rows[0]));
    }

    [Theory]
    [InlineData("1", "1,234", "--decimal")]
    [InlineData("1", "1.234", "--decimal")]
    [InlineData("1.5", "1,5", "line 1002 has a value in column x that cannot be read as a number, as the others are")]
    [InlineData("1.5", "<5", "line 1002 has a value in column x that cannot be read as a number")]
    public void A_late_cell_is_never_read_by_a_convention_that_the_sample_left_open(
        string usual,
        string last,
        string message
    ) =>
        Assert.Contains(
            message,
            Saved.Refusal("n;x\n" + Saved.Many(i => $"{i};{usual}") + $"0;{last}\n", columns: Number)
        );

    [Fact]
    public void A_late_date_is_never_read_in_an_order_that_the_sample_left_open() =>
        Assert.Contains("--dates", Saved.Refusal("n,x\n" + Saved.Many(i => $"{i},01/01/2020") + "0,01/02/2020\n"));

    [Fact]
    public void Text_among_numbers_is_named_without_its_value()
    {
        const string Text = "n,x\n1,1.5\n2,secret\n3,2\n";
        Assert.Contains("line 3 has a value in column x", Saved.Refusal(Text, columns: Number));
        Assert.Contains("line 3 has a value in column x", Saved.Refusal(Text, columns: Period));
        Assert.DoesNotContain("secret", Saved.Refusal(Text, columns: Number));
        Assert.Equal([2L, 4], Saved.Read(Text, "rejects=true", Number).Lines);
        Assert.Equal(["mixed-column"], Saved.Read(Text).Notes);
    }

    [Fact]
    public void Ids_that_a_spreadsheet_has_rounded_are_refused() =>
        Assert.Contains("rounded", Saved.Refusal("n,x\n1,1.23457E+15\n", columns: Id));

    [Theory]
    [InlineData("unit", true)]
    [InlineData("Patient No", true)]
    [InlineData("visit_id", true)]
    [InlineData("SubjectID", true)]
    [InlineData("id", true)]
    [InlineData("units", false)]
    [InlineData("lipid", false)]
    [InlineData("COVID", false)]
    [InlineData("patient_weight", false)]
    public void A_column_named_like_an_id_keeps_its_ids_apart(string name, bool isId)
    {
        Assert.Equal(
            isId ? ["'1.10'", "'1.1'", "'12E3'"] : ["1.1", "1.1", "12000.0"],
            Saved.Read($"{name}\n1.10\n1.1\n12E3\n").Rows
        );
        Assert.Equal(["1", "NULL", "2"], Saved.Read($"{name}\n1\nNA\n2\n").Rows);
        Assert.Equal(isId ? 1 : 0, Saved.Read($"{name}\n1\n1.23457E+15\n", "rejects=true").Table.Rejected);
    }

    [Fact]
    public void Periods_in_a_key_are_dates_but_an_estimates_labels_stay_as_written()
    {
        Assert.Equal("'2020-04-01'", Read("2020Q2", ColumnChoice.All with { Keys = ["x"] }));
        Assert.Equal("'Y'|'N'", Read("Y|N", new() { Wanted = ["n", "x"] }));
    }

    [Theory]
    [InlineData("2020-03-01", "13/01/2020", "dmy")]
    [InlineData("01/13/2020", "2020-03-01", "mdy")]
    public void Dates_that_a_spreadsheet_has_half_swapped_are_refused_until_confirmed(
        string usual,
        string last,
        string order
    )
    {
        string text = "n,x\n" + Saved.Many(i => $"{i},{usual}") + $"0,{last}\n";
        Assert.Contains("swapped day and month", Saved.Refusal(text));
        Assert.Equal(["swapped-dates"], Saved.Read(text, $"dates={order}").Notes);
        Assert.Empty(Saved.Read(text + "0,2020-03-20\n").Notes);
    }

    [Fact]
    public void Every_double_comes_back_exactly_under_either_mark()
    {
        static void Check(double[] drawn)
        {
            double[] numbers = [.. drawn, 0.5];
            string cells = string.Join('|', numbers.Select(Wording.Exact));
            string stored = Read(cells, Number);
            Assert.Equal(stored, Read(cells.Replace('.', ','), Number));
            Assert.Equal(numbers, stored.Split('|').Select(text => double.Parse(text, CultureInfo.InvariantCulture)));
        }

        Gen.Double.Where(double.IsFinite).Array[20].Sample(Check, seed: "0000000000001", iter: 50, threads: 1);
    }

    [Fact]
    public void Every_date_comes_back_from_each_spelling()
    {
        static void Check(string spelling, int[] days)
        {
            DateTime[] dates = [.. days.Append(30).Select(day => new DateTime(1900, 1, 1).AddDays(day))];
            string Joined(string format) =>
                string.Join('|', dates.Select(date => date.ToString(format, CultureInfo.InvariantCulture)));
            Assert.Equal(Joined(@"\'yyyy-MM-dd\'"), Read(Joined(spelling), null));
        }

        Gen<string> spellings = Gen.OneOf(
            "yyyy-MM-dd",
            "d/M/yyyy",
            "M/d/yyyy",
            "dd.MM.yyyy",
            "yyyy/MM/dd",
            "d MMM yyyy",
            "MMMM d, yyyy",
            "dd-MMM-yyyy",
            "ddMMMyyyy"
        );
        Gen.Select(spellings, Gen.Int[0, 80_000].Array[10]).Sample(Check, seed: "0000000000001", iter: 100, threads: 1);
    }

    /// <summary>What the cells of a column x become. Both are joined by bars.</summary>
    private static string Read(string cells, ColumnChoice? columns, string options = "")
    {
        string text = "n\tx\n" + string.Concat(cells.Split('|').Select(cell => $"1\t{cell}\n"));
        return string.Join('|', Saved.Read(text, options, columns).Rows.Select(row => row["1 ".Length..]));
    }
}
