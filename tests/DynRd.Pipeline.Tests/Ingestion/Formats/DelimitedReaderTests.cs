using System.Text;
using CsCheck;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Statistics;

namespace DynRd.Pipeline.Tests.Ingestion.Formats;

public class DelimitedReaderTests
{
    private const string Clean = "patient,year,fbs,site\n007,2020,110.5,Zürich\n008,2021,-99.25,Bern\n";

    private static readonly string[] Rows = ["'007' 2020 110.5 'Zürich'", "'008' 2021 -99.25 'Bern'"];

    [Theory]
    [InlineData("utf-8", 0)]
    [InlineData("utf-8", 1)]
    [InlineData("utf-8", 2)]
    [InlineData("utf-16", 0)]
    [InlineData("utf-16", 1)]
    [InlineData("utf-16BE", 0)]
    [InlineData("utf-16BE", 1)]
    [InlineData("utf-32", 1)]
    public void Unicode_is_read_with_or_without_byte_order_marks_and_gzip(string encoding, int marks)
    {
        byte[] content = Encoding.GetEncoding(encoding).GetBytes(new string('\uFEFF', marks) + Clean);
        foreach (Saved saved in new[] { Saved.Read(content), Saved.Read(Saved.Gzip(content)) })
        {
            Assert.Equal(Rows, saved.Rows);
            Assert.Equal(["patient", "year", "fbs", "site"], saved.Table.Columns);
            Assert.Empty(saved.Notes);
        }
    }

    [Fact]
    public void A_code_page_is_assumed_with_a_note_however_late_it_shows()
    {
        Saved saved = Saved.Read(
            Encoding.Latin1.GetBytes("id,site\n" + Saved.Many(i => $"{i},Bern", 20_000) + "0,Zürich\n")
        );
        Assert.Equal("0 'Zürich'", saved.Rows[^1]);
        Assert.Contains(
            "line 20002",
            Assert.Single(saved.Table.Notes).Message.For(Host.CommandLine),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("windows-1251", 1251, "Москва")]
    [InlineData("cp932", 932, "表ポ")]
    public void A_named_code_page_is_used(string name, int page, string word)
    {
        byte[] content = CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetBytes($"id|site\n1|{word}\n");
        Assert.Equal([$"1 '{word}'"], Saved.Read(content, $"encoding={name}").Rows);
    }

    [Fact]
    public void Mixed_or_broken_encodings_are_refused()
    {
        Assert.Contains(
            "line 4 is in another encoding",
            Saved.Refusal([.. Encoding.UTF8.GetBytes(Clean), .. Encoding.Latin1.GetBytes("9,1,1,Genève\n")])
        );
        Assert.Contains(
            "line 2 is in another encoding",
            Saved.Refusal(Encoding.Latin1.GetBytes(Clean), "encoding=utf-8")
        );
        Assert.Contains("not valid utf-16", Saved.Refusal(Encoding.Unicode.GetBytes(Clean)[..^1]));
    }

    [Theory]
    [InlineData(",", ";")]
    [InlineData(",", "\t")]
    [InlineData(",", "|")]
    [InlineData(",", " , ")]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("\n", "\r\r\n")]
    [InlineData("\n", ",,\n")]
    [InlineData("\n", "\n\n  \n,,,\n")]
    [InlineData("Bern\n", "Bern")]
    [InlineData("Bern\n", "\u00A0Bern\0\n\u001A")]
    [InlineData("Bern", " \"Bern\" ")]
    [InlineData("patient", "sep=,\npatient")]
    [InlineData("patient", "\"sep=,\"\r\npatient")]
    public void Delimiters_line_ends_and_padding_change_nothing(string usual, string saved) =>
        Assert.Equal(Rows, Saved.Read(Clean.Replace(usual, saved, StringComparison.Ordinal)).Rows);

    [Theory]
    [InlineData("sep=^\na^b\n1^2\n", "", "1 2")]
    [InlineData("a b\n1 2\n", "delimiter=space", "1 2")]
    [InlineData("a;b, kg\n1;2,5\n", "", "1 2.5")]
    [InlineData("a,b;c\n1,x;y\n", "delimiter=comma", "1 'x;y'")]
    [InlineData("a,b,c\n1,2,x;y;z;w\n", "", "1 2 'x;y;z;w'")]
    [InlineData("a,b\n1,5'10\"\n", "", "1 '5'10\"'")]
    [InlineData("a\tb\tc\n1\t\t3\n", "", "1 NULL 3")]
    public void The_delimiter_is_told_from_other_punctuation(string text, string options, string row) =>
        Assert.Equal([row], Saved.Read(text, options).Rows);

    [Fact]
    public void A_rowid_is_the_line_where_the_row_starts()
    {
        Assert.Equal([3L, 6, 7], Saved.Read("sep=,\na,b\n1,\"x\r\ny\"\n\n2,z\r3,z").Lines);
        long[] lines = [.. Enumerable.Range(1, 70_000).Select(i => i + 1L + (i / 9_000))];
        Assert.Equal(
            lines,
            Saved.Read("a,b\n" + Saved.Many(i => (i % 9_000 == 0 ? "\n" : "") + $"{i},1", 70_000)).Lines
        );
    }

    [Theory]
    [InlineData("9,secret", "line 3 has 2 cells where the header has 3")]
    [InlineData("secret", "line 3 has 1 cell where the header has 3")]
    [InlineData("9,secret,1,5", "line 3 has 4 cells where the header has 3")]
    [InlineData("9,\"secret,1", "line 3 opens a quote that is never closed")]
    [InlineData("9,\"sec\"ret,1", "line 3 has text after a closing quote")]
    public void A_bad_row_stops_the_load_or_is_the_only_one_set_aside(string bad, string message)
    {
        foreach (string after in new[] { "", "\n2,b,2\n", "\r\n2,\"b\",2\r\n" })
        {
            string text = $"id,site,n\n1,a,1\n{bad}{after}";
            Assert.Contains(message, Saved.Refusal(text));
            Assert.DoesNotContain("secret", Saved.Refusal(text));
            Saved saved = Saved.Read(text, "rejects=true");
            Assert.Equal(after == "" ? [2L] : [2L, 4], saved.Lines);
            Assert.Equal(1, saved.Table.Rejected);
        }
    }

    [Fact]
    public void Reading_goes_on_after_several_open_quotes_in_any_encoding()
    {
        Saved saved = Saved.Read(
            Saved.Gzip(Encoding.Unicode.GetBytes("a,b\r\n1,\"é\r\n2,é\r\n3,\"y\r\n4,\"z\"\r\n5,\"w\r\n6,v")),
            "rejects=true"
        );
        Assert.Equal(["2 'é'", "4 'z'", "6 'v'"], saved.Rows);
        Assert.Equal([3L, 5, 7], saved.Lines);
    }

    [Fact]
    public void Every_cut_of_a_gzip_file_is_refused()
    {
        byte[] packed = Saved.Gzip(Encoding.UTF8.GetBytes(Clean));
        for (int length = 2; length < packed.Length; length++)
            Assert.Contains("incomplete gzip", Saved.Refusal(packed[..length]));
    }

    [Fact]
    public void Files_past_the_limits_are_refused()
    {
        Assert.Contains(
            "line 2 starts a row longer than 16 MB",
            Saved.Refusal("a,b\n1,\"" + new string('x', 3 * Limits.RowBytes))
        );
        Assert.Contains(
            "at most 1,990",
            Saved.Refusal(string.Join(',', Enumerable.Range(0, 2000).Select(i => $"c{i}")))
        );
        Assert.Contains("more than 120,000 cells", Saved.Refusal("a" + new string(',', Limits.FileColumns)));

        using var bomb = InputFile.Open("-", Saved.Quiet(Saved.Gzip(new byte[1 << 22], copies: 200)));
        using Stream content = bomb.OpenRead();
        Assert.Contains(
            "unpacks to more than",
            Assert.Throws<DynRdException>(() => content.CopyTo(Stream.Null)).Explanation.For(Host.CommandLine)
        );
    }

    [Fact]
    public void Any_quoted_text_comes_back()
    {
        static void Check(string mark, string[] cells)
        {
            IEnumerable<string> lines = cells.Select((cell, i) => $"{i}{mark}\"<{cell.Replace("\"", "\"\"")}>\"\n");
            string text = $"id{mark}text\n" + string.Concat(lines);
            Assert.Equal(cells.Select((cell, i) => $"{i} '<{cell}>'"), Saved.Read(text).Rows);
        }

        Gen<string> marks = Gen.OneOf(",", ";", "\t", "|");
        Gen<string[]> columns = Gen.String[Gen.Char["ab ,;\t|\"\n'é"], 0, 8].Array[1, 8];
        Gen.Select(marks, columns).Sample(Check, seed: "0000000000001", iter: 200, threads: 1);
    }
}
