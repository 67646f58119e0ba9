using System.Diagnostics;
using CsCheck;
using DynRd.Pipeline.Tests.Ingestion.Health;

namespace DynRd.Pipeline.Tests.Panels;

public sealed class PanelPropertyTests
{
    private const string Columns = "unit, period, round(running, 6), round(outcome, 6), treatment, age, sex";
    private const int Patients = 60;

    private static readonly DateTime FirstDay = new(2015, 1, 1);

    private static readonly Gen<int> Seeds = Gen.Int.Uniform;

    [Fact]
    public void The_sql_gives_the_rows_of_a_plain_model()
    {
        List<Entry> entries = Records(new Random(1));
        using var chart = new Chart(entries);
        Seeds.SampleSeeded(
            seed =>
            {
                Design design = AnyDesign(new Random(seed));
                chart.Panel(design.ToString()).Succeeded();

                string[] expected = [.. new PlainPanel(entries, design).Rows()];
                string[] actual = chart.Rows(Columns);
                string[] differences =
                [
                    .. expected.Except(actual).Select(row => $"lacks {row}"),
                    .. actual.Except(expected).Select(row => $"has {row}"),
                ];
                Assert.True(differences.Length == 0, $"{design}\n{string.Join('\n', differences.Order().Take(10))}");
            },
            count: 120
        );
    }

    /// <summary>
    /// Each patient's records are cut at one of their readings, as an extract made at that moment would be. Records of
    /// that day with no clock time to order them go too, and what was still running is given another end.
    /// </summary>
    [Fact]
    public void Nothing_recorded_after_a_reading_changes_its_rows_eligibility_or_covariates()
    {
        Seeds.SampleSeeded(
            seed =>
            {
                var random = new Random(seed);
                List<Entry> entries = Records(random);
                Dictionary<int, Entry> cuts = entries
                    .Where(entry => entry.Fact == Fact.Z)
                    .GroupBy(entry => entry.Patient)
                    .ToDictionary(own => own.Key, own => own.ElementAt(random.Next(own.Count())));
                using var whole = new Chart(entries);
                using var cut = new Chart(
                    entries.Select(entry => AsKnownAt(cuts[entry.Patient], entry)).OfType<Entry>()
                );
                for (int i = 0; i < 10; i++)
                {
                    string options = (InAnyPeriods(AnyDesign(random), random) with { Pick = "first" }).ToString();
                    whole.Panel(options).Succeeded();
                    cut.Panel(options).Succeeded();
                    string[] known = EligibleRows(cut, cuts, options);
                    Assert.NotEmpty(known);
                    Assert.Equal(known, EligibleRows(whole, cuts, options));
                }
            },
            count: 6
        );
    }

    [Fact]
    public void The_flow_adds_up_to_the_patients_who_have_an_eligible_row()
    {
        using var chart = new Chart(Records(new Random(2)));
        Seeds.SampleSeeded(seed =>
        {
            var random = new Random(seed);
            Design design = InAnyPeriods(AnyDesign(random), random);
            var summary = chart.Panel($"{design} --format json").Json[0].EnumerateObject().ToList();
            long[] Counts(string start) =>
                [
                    .. summary
                        .Where(field => field.Name.StartsWith(start, StringComparison.Ordinal))
                        .Select(field => field.Value.GetInt64()),
                ];

            string eligible = $"SELECT DISTINCT {(design.PerStay ? "patient" : "unit")} FROM p WHERE running NOT NULL";
            Assert.Equal([Patients], Counts("patients_loaded"));
            Assert.All(Counts("lost_"), lost => Assert.InRange(lost, 0, Patients));
            Assert.Equal([Patients - Counts("lost_").Sum()], Counts("patients_left"));
            Assert.Equal([chart.Clinic.Rows(eligible).Length], Counts("patients_left"));
        });
    }

    [Fact]
    public void In_the_sqlite3_shell_the_printed_sql_makes_the_same_table_and_leaves_nothing_else()
    {
        TestFiles.RequireProgram("sqlite3");
        using var chart = new Chart(Records(new Random(4)));
        Seeds.SampleSeeded(
            seed =>
            {
                var random = new Random(seed);
                Design design = InAnyPeriods(AnyDesign(random), random);
                chart.Panel(design.ToString()).Succeeded();
                string[] built = chart.Rows();
                chart.Clinic.Rows("DROP TABLE p");

                string script = chart.Panel($"{design} --print-sql").Succeeded().Output;
                Assert.Equal("", InShell(chart.Clinic, $"{script}\nSELECT name FROM temp.sqlite_schema;"));
                Assert.Equal(built, chart.Rows());
            },
            count: 40
        );
    }

    [Theory]
    [InlineData("starts")]
    [InlineData("exposure")]
    public void Refills_and_one_long_exposure_give_the_same_panel(string counts)
    {
        var random = new Random(3);
        List<Entry> others = Records(random).FindAll(entry => entry.Fact != Fact.Drug);
        var refills = new List<Entry>();
        var exposures = new List<Entry>();
        for (int patient = 1; patient <= Patients; patient++)
        {
            DateTime start = FirstDay.AddDays(random.Next(1500));
            DateTime next = start;
            for (int left = random.Next(1, 30); left > 0; left--)
            {
                refills.Add(new Entry(patient, Fact.Drug, next, next.AddDays(29)));

                // From ten days early to as late as still counts.
                next = next.AddDays(30 + random.Next(-10, 31));
            }

            exposures.Add(new Entry(patient, Fact.Drug, start, refills[^1].End));
        }

        // The extract ends with its last record, so that is made the same in both.
        others.Add(new Entry(1, Fact.Y, FirstDay.AddYears(10)));
        using var refilled = new Chart([.. others, .. refills]);
        using var unbroken = new Chart([.. others, .. exposures]);
        Seeds.SampleSeeded(seed =>
        {
            string options = (AnyDesign(new Random(seed), perStay: false) with { Counts = counts }).ToString();
            refilled.Panel(options).Succeeded();
            unbroken.Panel(options).Succeeded();
            Assert.Equal(unbroken.Rows(), refilled.Rows());
        });
    }

    private static string InShell(Clinic clinic, string script)
    {
        string read = $".read '{clinic.Folder.Write("panel.sql", script)}'";
        var start = new ProcessStartInfo("sqlite3", ["-bail", clinic.Db, read]) { RedirectStandardOutput = true };
        using Process shell = Process.Start(start)!;
        string output = shell.StandardOutput.ReadToEnd();
        shell.WaitForExit();
        Assert.Equal(0, shell.ExitCode);
        return output;
    }

    private static string[] EligibleRows(Chart chart, Dictionary<int, Entry> cuts, string options)
    {
        // Each running value is its own, and they rise with time.
        string patient = options.Contains("--per stay", StringComparison.Ordinal) ? "patient" : "unit";
        string known = string.Join(
            " OR ",
            cuts.Values.Select(z => $"({patient} = '{z.Patient}' AND running <= {z.Value})")
        );
        return chart.Clinic.Rows($"SELECT {patient}, period, running, age, sex FROM p WHERE {known} ORDER BY 1, 2, 3");
    }

    private static Entry? AsKnownAt(Entry reading, Entry entry)
    {
        bool isKnown = entry.Fact switch
        {
            Fact.Z => entry.Value <= reading.Value,
            Fact.Stay or Fact.Enrolled => !reading.IsBefore(entry),
            _ => entry.IsBefore(reading),
        };
        if (!isKnown)
            return null;
        return entry.End?.Date > reading.Time.Date ? entry with { End = reading.Time.Date.AddDays(1) } : entry;
    }

    private static Design InAnyPeriods(Design design, Random random)
    {
        List<string> lengths = design.PerStay ? ["day", "6h"] : ["year", "quarter"];
        lengths.AddRange("visit", "visit");
        return design with { Every = lengths[random.Next(lengths.Count)] };
    }

    private static Design AnyDesign(Random random, bool? perStay = null)
    {
        bool Coin() => random.Next(2) == 0;
        T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];

        bool isPerStay = perStay ?? random.Next(3) == 0;
        Fact[] events = OneOf<Fact[]>(
            [],
            [Fact.Stroke],
            [Fact.Stroke, Fact.Death],
            isPerStay ? [] : [Fact.Stay, Fact.Death]
        );
        return new Design
        {
            PerStay = isPerStay,
            Events = events,
            Recurrent = events.Length > 0 && Coin(),
            UntilEnrolment = Coin(),
            LimitsAge = Coin(),
            Untreated = Coin(),
            ExcludesCancer = Coin(),
            WashoutDays = OneOf<int?>(null, isPerStay ? 1 : 365),
            WithinDays = OneOf<int?>(null, 1, 90),
            Counts = OneOf("records", "starts", "exposure"),
            Pick = OneOf("first", "first", "last", "min", "mean"),
        };
    }

    /// <summary>Each patient's records crowd around a few days, so that ties and near misses are common.</summary>
    private static List<Entry> Records(Random random)
    {
        var entries = new List<Entry>();
        for (int patient = 1; patient <= Patients; patient++)
        {
            // Some of the stays run over a new year.
            DateTime[] crowds =
            [
                .. Enumerable.Range(0, 6).Select(year => FirstDay.AddYears(year).AddDays(-3 + 60 * random.Next(4))),
            ];
            DateTime Near(DateTime day) => day.AddDays(random.Next(6)).AddHours(random.Next(3) * 8);
            DateTime Any() => Near(crowds[random.Next(crowds.Length)]);
            void Add(Fact fact, int most, Func<DateTime, DateTime?>? end = null)
            {
                for (int left = random.Next(most + 1); left > 0; left--)
                {
                    DateTime time = Any();
                    entries.Add(new Entry(patient, fact, time, end?.Invoke(time), random.Next(100)));
                }
            }

            // No day has both a date alone and a time among the running values, whose order would be unknown.
            IEnumerable<DateTime> times = Enumerable
                .Range(0, 20)
                .Select(_ => Any())
                .GroupBy(time => time.Date)
                .SelectMany(day => day.Contains(day.Key) ? [day.Key] : day.Distinct());
            entries.AddRange(times.Order().Select((time, i) => new Entry(patient, Fact.Z, time, Value: i)));
            Add(Fact.Y, 20);
            Add(Fact.Drug, 6, start => random.Next(3) == 0 ? null : start.Date.AddDays(1 << random.Next(10)));
            Add(Fact.Stroke, 2);
            Add(Fact.Cancer, 1);
            Add(Fact.Death, patient % 3 == 0 ? 1 : 0);
            entries.Add(
                new Entry(
                    patient,
                    Fact.Enrolled,
                    Near(crowds[random.Next(2)]).Date,
                    Near(crowds[^random.Next(1, 4)]).Date
                )
            );
            if (patient % 10 != 0)
                entries.Add(new Entry(patient, Fact.Born, FirstDay.AddYears(-random.Next(15, 22))));
            foreach (DateTime day in crowds.Where(_ => random.Next(2) == 0))
            {
                entries.Add(
                    new Entry(patient, Fact.Stay, day.AddHours(random.Next(3) * 8), Near(day.AddDays(1)), entries.Count)
                );
            }
        }

        return entries;
    }
}
