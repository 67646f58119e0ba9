using DynRd.Pipeline.Simulation.Glucose;

namespace DynRd.Pipeline.Tests.Simulation.Glucose;

public class PatientFilesTests
{
    private static string Folder => TestFiles.Shared("data/glucose");

    [Theory]
    [InlineData("vpatient_params.csv", ",BW,", ",weight,", "has no column BW")]
    [InlineData("vpatient_params.csv", ",102.32,", ",heavy,", "line 12: BW must be a positive number")]
    [InlineData("vpatient_params.csv", ",102.32,", ",102,32,", "line 12: it has")]
    [InlineData("vpatient_params.csv", ",102.32,2.2758,", ",102.32,0.5,", "line 12: there is no resting state")]
    [InlineData("vpatient_params.csv", ",102.32,2.2758,", ",102.32,3,", "line 12: Vm0 is not the resting value")]
    [InlineData("vpatient_params.csv", ",0.08906,", ",5.3,", "line 12: a rate")]
    [InlineData("vpatient_params.csv", "adult#002", "adult#001", "line 13: it repeats the Name on line 12")]
    [InlineData("vpatient_params.csv", "adult#", "grown#", "starts with 'adult'")]
    [InlineData("Quest.csv", "adult#002", "other", "line 13: this patient has no row in Quest.csv")]
    [InlineData("Quest.csv", "adult#001,10,", "adult#001,0,", "line 12: CR must be a positive number")]
    public void A_malformed_patient_file_is_explained(string file, string from, string to, string message)
    {
        using var folder = new TempFolder();
        foreach (string name in new[] { "vpatient_params.csv", "Quest.csv" })
        {
            string text = File.ReadAllText(Path.Combine(Folder, name));
            folder.Write(name, name == file ? text.Replace(from, to, StringComparison.Ordinal) : text);
        }

        ToolResult result = Tool.Run("simulate", "glucose", "--patients", folder.Root);
        Assert.Equal((1, ""), (result.ExitCode, result.Output));
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("child")]
    [InlineData("adolescent")]
    public void Every_cohort_of_simglucose_can_be_simulated(string cohort)
    {
        Drawn[] rows = Drawn.From(new GlucoseModel(PatientFiles.Read(Folder, cohort)), 40);
        Assert.All(rows, row =>
            Assert.True(row.Outcome is >= -101 and <= 0 && row.Running is double.NaN or (>= 39 and <= 600))
        );
    }
}
