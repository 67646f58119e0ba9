using DynRd.Pipeline.Tests.Ingestion.Health;

namespace DynRd.Pipeline.Tests.Panels;

public sealed class StayTests : IDisposable
{
    private const string Potassium = "--running-code 50971 --outcome-code 50971 --every day --per stay";

    private const string Labs = """
        labevent_id,subject_id,hadm_id,itemid,charttime,value,valuenum,valueuom
        1,1,10,50971,2150-03-01 05:00:00,3.5,3.5,mEq/L
        2,1,10,50971,2150-03-02 05:00:00,4.1,4.1,mEq/L
        3,1,11,50971,2152-03-01 05:00:00,3.7,3.7,mEq/L
        4,1,11,50971,2152-03-02 05:00:00,4.0,4.0,mEq/L
        5,1,,50971,2152-03-03 05:00:00,4.4,4.4,mEq/L
        6,1,,50971,2153-01-01 05:00:00,4.5,4.5,mEq/L

        """;

    private const string Admissions = """
        subject_id,hadm_id,admittime,dischtime,deathtime,admission_type
        1,10,2150-03-01 06:00:00,2150-03-03 12:00:00,,URGENT
        1,11,2152-03-01 01:00:00,2152-03-04 12:00:00,2152-03-04 12:00:00,URGENT

        """;

    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Fact]
    public void Without_admissions_each_hadm_id_is_a_stay_and_none_is_bridged_to_the_next()
    {
        clinic.LoadText("labevents.csv", Labs).Succeeded();
        string notes = Panel(Potassium).Succeeded().Error;

        Assert.Equal(["10|3.5|1", "10|4.1|1", "11|3.7|1", "11|4|1"], Rows("unit, running, patient"));
        Assert.Contains("each hadm_id is a stay", notes, StringComparison.Ordinal);
        Assert.Contains("outside any stay: 2", notes, StringComparison.Ordinal);
    }

    [Fact]
    public void Without_admissions_a_stay_has_its_diagnoses_as_events_but_cannot_place_a_death()
    {
        const string Events = "--running-code 50971 --every day --per stay --outcome-event";
        const string Diagnoses = "subject_id,hadm_id,seq_num,icd_code,icd_version\n1,11,1,I469,10\n";
        const string Patients = "subject_id,gender,anchor_age,anchor_year,dod\n1,F,60,2150,2152-03-04\n";
        clinic.Folder.Write("hosp/labevents.csv", Labs);
        clinic.Folder.Write("hosp/diagnoses_icd.csv", Diagnoses);
        clinic.Folder.Write("hosp/patients.csv", Patients);
        clinic.Load(clinic.Folder.PathOf("hosp")).Succeeded();

        Panel($"{Events} I46*").Succeeded();
        Assert.Equal(["10|3.5|0", "10|4.1|0", "11|3.7|0", "11|4|1"], Rows("unit, running, outcome"));
        Assert.Contains("table admissions", Panel($"{Events} death").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_record_belongs_to_the_stay_that_it_names_or_else_to_the_one_that_covers_it()
    {
        clinic
            .Load(clinic.Folder.Write("labevents.csv", Labs), clinic.Folder.Write("admissions.csv", Admissions))
            .Succeeded();

        Panel(Potassium).Succeeded();
        Assert.Equal(["10|3.5", "10|4.1", "11|3.7", "11|4", "11|4.4"], Rows("unit, running"));
        Panel($"{Potassium} --washout 12h --until enrolment").Succeeded();
        Assert.Equal(["10|4.1", "10|", "11|4", "11|4.4", "11|"], Rows("unit, running"));
        Panel("--running-code 50971 --outcome-event death --every day --per stay").Succeeded();
        Assert.Equal(["10|0", "10|0", "10|0", "11|0", "11|0", "11|0", "11|1"], Rows("unit, outcome"));
    }

    [Fact]
    public void A_dose_at_midnight_is_known_to_come_before_the_mornings_reading()
    {
        const string Orders = """
            subject_id,hadm_id,pharmacy_id,starttime,stoptime,drug_type,drug,formulary_drug_cd
            1,10,5,2150-03-02 00:00:00,2150-03-02 01:00:00,MAIN,Potassium Chloride,MICROK10

            """;
        clinic
            .Load(clinic.Folder.Write("labevents.csv", Labs), clinic.Folder.Write("prescriptions.csv", Orders))
            .Succeeded();
        Panel($"{Potassium} --treatment-code MICROK10 --treatment-within 24h").Succeeded();
        Assert.Equal(["1", "0", "0", "0"], Rows("treatment"));
    }

    [Fact]
    public void In_intensive_care_what_was_given_counts_and_a_cancelled_order_does_not()
    {
        clinic.Load(TestFiles.Shared("faults/health/mimic-icu")).Succeeded();

        Panel($"{Potassium} --treatment-code 225168 --treatment-within 6h").Succeeded();
        Assert.Equal(["10|3.5|1", "10|4.1|0", "11|3.7|0", "11|4|0"], Rows("unit, running, treatment"));
        Assert.Equal(1, Panel($"{Potassium} --treatment-code MICROK10").ExitCode);
    }

    [Fact]
    public void A_daily_panel_of_patients_says_that_it_bridges_their_stays()
    {
        const string OfPatients = "--running-code 50971 --outcome-code 50971 --every";
        clinic.LoadText("labevents.csv", Labs).Succeeded();

        string notes = Panel($"{OfPatients} day").Succeeded().Error;
        Assert.Contains("the time between them: 1. --per stay", notes, StringComparison.Ordinal);
        Assert.DoesNotContain("--per stay", Panel($"{OfPatients} year").Succeeded().Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Visits_are_numbered_within_each_stay()
    {
        clinic.LoadText("labevents.csv", Labs).Succeeded();
        Panel("--running-code 50971 --outcome-code 50971 --every visit --per stay").Succeeded();
        Assert.Equal(["10|1", "10|2", "11|1", "11|2"], Rows("unit, period"));
    }

    private ToolResult Panel(string options) => Tool.Run(["panel", clinic.Db, "p", .. options.Split(' ')]);

    private string[] Rows(string columns) => clinic.Rows($"SELECT {columns} FROM p ORDER BY unit, period");
}
