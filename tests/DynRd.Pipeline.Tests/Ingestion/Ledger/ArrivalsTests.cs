using CsCheck;
using DynRd.Pipeline.Ingestion.Ledger;

namespace DynRd.Pipeline.Tests.Ingestion.Ledger;

/// <summary>A file is written a=X for the content X at the path a, and -=X if it is piped.</summary>
public sealed class ArrivalsTests
{
    private static readonly ReaderSettings Plain = new(Options: "", Version: 1);

    /// <summary>Some of five paths, in any order, each with one of four contents.</summary>
    private static readonly Gen<DeliveredFile[]> Folder = Gen.Select(Gen.Char["abcde"], Gen.Char["WXYZ"])
        .Array[0, 6]
        .Select(pairs =>
            pairs.DistinctBy(pair => pair.Item1).Select(pair => File($"{pair.Item1}={pair.Item2}")).ToArray()
        );

    [Theory]
    [InlineData("", "a=X b=Y", "", "New 0, New 1")]
    [InlineData("a=X", "a=X", "", "Unchanged 0")]
    [InlineData("a=X b=Y", "a=Z", "b=Y", "Corrected 0")]
    [InlineData("a=X b=Y", "c=X", "b=Y", "Moved 0")]
    [InlineData("a=X", "c=X", "a=X", "Copy 1")]
    [InlineData("", "a=X b=X c=Y", "", "New 0, Copy 1, New 2")]
    [InlineData("a=X", "-=X b=Y", "a=X", "Copy 0, New 1")]
    [InlineData("-=X", "a=X", "", "Moved 0")]
    [InlineData("a=X", "b=X c=X", "", "Moved 0, Copy 1")]
    [InlineData("a=X b=Y", "b=X", "a=X", "Copy 1")]
    [InlineData("a=X b=Y", "a=Y b=X", "", "Moved 1, Moved 0")]
    [InlineData("a=X b=Y", "b=Y a=Y", "", "Unchanged 1, Copy 2")]
    [InlineData("a=X", "old=X a=Y", "", "Moved 0, New 1")]
    [InlineData("a=X", "a=Y old=X", "", "New 1, Moved 0")]
    [InlineData("a=X", "old=X", "a=Y", "Moved 0")]
    [InlineData("a1=X a=Y", "a=Z a1=Y a2=X", "", "New 2, Moved 1, Moved 0")]
    public void A_file_is_new_unchanged_corrected_moved_or_a_copy(
        string ledger,
        string arriving,
        string elsewhereOnDisk,
        string expected
    )
    {
        List<Arrival> arrivals = Classify(Entries(ledger), Files(arriving), Files(elsewhereOnDisk));

        Assert.Equal(expected, string.Join(", ", arrivals.Select(each => $"{each.Kind} {each.Position}")));
    }

    [Theory]
    [InlineData("missing=-9", 1)]
    [InlineData("", 2)]
    public void Another_way_of_reading_is_a_correction_even_after_a_move(string options, int version)
    {
        foreach (string path in new[] { "a", "moved" })
        {
            DeliveredFile file = File($"{path}=X") with { Reader = new ReaderSettings(options, version) };

            Arrival arrival = Assert.Single(Classify(Entries("a=X"), [file]));

            Assert.Equal((ArrivalKind.Corrected, 0L), (arrival.Kind, arrival.Position));
        }
    }

    [Fact]
    public void A_placeholder_supplies_no_rows_until_its_own_file_is_read()
    {
        LoadEntry[] ledger = [Entries("a=X")[0].AsPlaceholder()];

        Assert.Equal(ArrivalKind.New, Classify(ledger, Files("b=X"), Files("a=X"))[0].Kind);
        Assert.Equal(ArrivalKind.Corrected, Classify(ledger, Files("a=X"))[0].Kind);
    }

    [Fact]
    public void Another_sheet_of_a_workbook_is_another_file()
    {
        DeliveredFile Sheet(string name) =>
            new("book", new FileContent("X") { Sheet = name }, new ReaderSettings($"sheet={name}", Version: 1));
        LoadEntry[] ledger = [new(Id: 1, Position: 0, Sheet("one"))];

        Assert.Equal(ArrivalKind.New, Classify(ledger, [Sheet("two")])[0].Kind);
    }

    [Fact]
    public void After_any_history_each_file_has_one_rank_and_each_content_one_supplier()
    {
        Folder.Array[1, 6].SampleSeeded(Check, count: 300);

        static void Check(DeliveredFile[][] history)
        {
            LoadEntry[] ledger = [];
            foreach (DeliveredFile[] folder in history)
            {
                List<Arrival> arrivals = Classify(ledger, folder);
                Assert.Distinct(arrivals.Select(arrival => arrival.Position));
                ledger = Apply(ledger, arrivals);

                Assert.Distinct(ledger.Select(entry => entry.File.Path));
                foreach (Arrival arrival in arrivals)
                {
                    long first = ledger.First(entry => entry.File.Content == arrival.File.Content).Position;
                    Assert.Equal(first < arrival.Position, arrival.Kind == ArrivalKind.Copy);
                }
            }
        }
    }

    [Fact]
    public void The_same_load_again_changes_nothing()
    {
        Folder.Array[1, 6].SampleSeeded(Check, count: 300);

        static void Check(DeliveredFile[][] history)
        {
            LoadEntry[] ledger = Play(history);

            List<Arrival> again = Classify(ledger, history[^1]);

            Assert.All(again, arrival => Assert.True(arrival.Kind is ArrivalKind.Unchanged or ArrivalKind.Copy));
            Assert.Equal(ledger, Apply(ledger, again));
        }
    }

    [Fact]
    public void Archived_files_keep_their_ranks_below_whatever_takes_their_names()
    {
        Folder.SampleSeeded(Check, count: 300);

        static void Check(DeliveredFile[] folder)
        {
            LoadEntry[] ledger = Play([folder]);
            DeliveredFile[] archived = [.. folder.Select(file => file with { Path = $"archive/{file.Path}" })];
            DeliveredFile[] corrections = [.. folder.Select(file => File($"{file.Path}=corrected-{file.Path}"))];

            LoadEntry[] after = Apply(ledger, Classify(ledger, [.. corrections, .. archived]));

            Assert.Equal(archived, after.Take(folder.Length).Select(entry => entry.File));
            Assert.Equal(corrections.ToHashSet(), after.Skip(folder.Length).Select(entry => entry.File).ToHashSet());
        }
    }

    private static DeliveredFile File(string written)
    {
        string[] parts = written.Split('=');
        return new DeliveredFile(parts[0] == "-" ? null : parts[0], new FileContent(parts[1]), Plain);
    }

    private static DeliveredFile[] Files(string written) =>
        Array.ConvertAll(written.Split(' ', StringSplitOptions.RemoveEmptyEntries), File);

    private static LoadEntry[] Entries(string written) =>
        [.. Files(written).Select((file, position) => new LoadEntry(position + 1, position, file))];

    private static List<Arrival> Classify(LoadEntry[] ledger, DeliveredFile[] files, DeliveredFile[]? elsewhere = null)
    {
        DeliveredFile[] disk = [.. files.Where(file => file.Path is not null), .. elsewhere ?? []];
        bool HasLeft(LoadEntry entry) =>
            !disk.Any(file => file.Path == entry.File.Path && file.Content.Hash == entry.Hash);
        return Arrivals.Classify(ledger, files, HasLeft);
    }

    private static LoadEntry[] Apply(LoadEntry[] ledger, List<Arrival> arrivals) =>
        [
            .. arrivals
                .Select(arrival => new LoadEntry(arrival.Position + 1, arrival.Position, arrival.File))
                .UnionBy(ledger.Except(arrivals.Select(arrival => arrival.Displaced).OfType<LoadEntry>()), entry =>
                    entry.Position
                )
                .OrderBy(entry => entry.Position),
        ];

    private static LoadEntry[] Play(DeliveredFile[][] history) =>
        history.Aggregate(Array.Empty<LoadEntry>(), (ledger, folder) => Apply(ledger, Classify(ledger, folder)));
}
