namespace DynRd.Pipeline.Tests.Ingestion.Health.Csv;

public sealed class ChronologyTests : IDisposable
{
    private const string Opening = "Some dates cannot be right";

    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Theory]
    [InlineData("observations", "1960-12-31T09:00:00Z,a,,,8480-6,,140,mm[Hg],", "events before birth (1)")]
    [InlineData("conditions", "2021-06-18,,b,,,230690007,", "events after death (1)")]
    [InlineData("medications", "2020-05-02,2020-05-01,a,,,1,,,,,,,", "courses that end before they start (1)")]
    [InlineData("encounters", "e3,2021-02-23,2021-02-27,b,,,,inpatient,,,,,,,", "overlap an earlier one (1)")]
    [InlineData("encounters", "e3,2021-04-02,2021-04-01,b,,,,inpatient,,,,,,,", "stays that end before they start (1)")]
    public void A_record_whose_date_cannot_be_right_is_kept_and_counted(string table, string row, string words)
    {
        string said = LoadWith(table, row);

        Assert.Contains(words, said);
        Assert.Equal(Extracts.RecordsOf(Extracts.PathOf("synthea")).Length + 1, clinic.Records().Length);
    }

    [Theory]
    [InlineData("observations", "2021-06-17T23:00:00Z,b,,,8480-6,,140,mm[Hg],")]
    [InlineData("medications", "2020-05-02T10:00:00Z,2020-05-02,a,,,1,,,,,,,")]
    [InlineData("encounters", "e3,2021-02-24,2021-02-27,b,,,,inpatient,,,,,,,")]
    [InlineData("encounters", "e3,2021-02-22,2021-02-22,b,,,,ambulatory,,,,,,,")]
    public void A_date_alone_may_mean_any_time_of_day_and_a_visit_may_fall_in_a_stay(string table, string row) =>
        Assert.DoesNotContain(Opening, LoadWith(table, row));

    private string LoadWith(string table, string row)
    {
        string folder = clinic.Copy("synthea");
        File.AppendAllText(Path.Combine(folder, $"{table}.csv"), row + "\n");
        return clinic.Load(folder).Succeeded().Error;
    }
}
