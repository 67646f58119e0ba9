namespace DynRd.Pipeline.Tests.Ingestion.Health.Csv;

public sealed class LibreTests : IDisposable
{
    private const string Readings = "SELECT time(time), code, value FROM readings ORDER BY time";
    private const string Doses = "SELECT time(time), code, dose FROM treatments ORDER BY time, code";

    private const string English =
        "Device,Serial Number,Device Timestamp,Record Type,Historic Glucose mg/dL,Scan Glucose mg/dL,"
        + "Non-numeric Rapid-Acting Insulin,Rapid-Acting Insulin (units),Non-numeric Food,Carbohydrates (grams),"
        + "Carbohydrates (servings),Non-numeric Long-Acting Insulin,Long-Acting Insulin Value (units),Notes,"
        + "Strip Glucose mg/dL,Ketone mmol/L,Meal Insulin (units),Correction Insulin (units),"
        + "User Change Insulin (units)";

    private const string UnknownLanguage = "a,b,c,d,e mg/dL,f mg/dL,g,h,i,j,k,l,m,n,o mg/dL,p mmol/L,q,r,s";

    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Fact]
    public void A_german_export_has_its_doses_and_strips()
    {
        clinic.Load(Extracts.PathOf("faults/libre-german-insulin.csv")).Succeeded();

        Assert.Equal(["08:00:00|glucose|180", "22:10:00|glucose-meter|150"], clinic.Rows(Readings));
        Assert.Equal(["08:05:00|insulin-rapid|4", "22:00:00|insulin-long|12"], clinic.Rows(Doses));
    }

    [Theory]
    [InlineData("\u00E9")]
    [InlineData("e\u0301")]
    public void A_french_export_is_read_however_its_accents_are_stored(string accented)
    {
        string text = File.ReadAllText(Extracts.PathOf("faults/libre-french.csv"));
        clinic.LoadText("a.csv", text.Replace("\u00E9", accented, StringComparison.Ordinal)).Succeeded();
        Assert.Equal(["08:00:00|glucose|180", "08:15:00|glucose|170"], clinic.Rows(Readings));
    }

    [Theory]
    [InlineData(English)]
    [InlineData(English + ",Mine")]
    [InlineData(UnknownLanguage)]
    public void Every_column_of_insulin_counts(string header)
    {
        string[] rows =
        [
            "08:00,4,,,1,,,,,,,,,,,,",
            "09:00,4,,,,4,,,,,12,,,,,,",
            "10:00,4,,,,,,,,1,,,,,,,",
            "11:00,4,,,,,,,,,,,,,5,2,-1",
            "12:00,4,,,,6,,,,,,,,,5,2,-1",
            "13:00,5,,,,,1,40,,,,,,,,,",
        ];
        string padding = header.EndsWith("Mine", StringComparison.Ordinal) ? "," : "";
        string text = header + string.Concat(rows.Select(row => $"\nL,X,2020-03-15 {row}{padding}")) + "\n";

        clinic.LoadText("a.csv", text).Succeeded();

        Assert.Equal(
            [
                "08:00:00|insulin-rapid|",
                "09:00:00|insulin-long|12",
                "09:00:00|insulin-rapid|4",
                "10:00:00|insulin-long|",
                "11:00:00|insulin-rapid|6",
                "12:00:00|insulin-rapid|6",
            ],
            clinic.Rows(Doses)
        );
    }
}
