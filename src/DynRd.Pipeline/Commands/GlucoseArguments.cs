using System.CommandLine;
using DynRd.Pipeline.Simulation.Glucose;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands;

/// <summary>The glucose model's subcommand, with its parameters.</summary>
internal sealed class GlucoseArguments
{
    private readonly Option<string> folder = new("--patients")
    {
        HelpName = "folder",
        Description = "The folder with simglucose's vpatient_params.csv and Quest.csv. Default: ten built-in adults.",
    };

    private readonly Option<string> cohort = new("--cohort")
    {
        HelpName = "name",
        Description =
            "With --patients, use those whose names start with this, such as child or adult#003. Default: adult.",
    };

    /// <param name="grid">Whether the cutoff and the days may be lists.</param>
    public GlucoseArguments(bool grid)
    {
        Cutoff = new(
            "--cutoff",
            "A reading at or above this, in mg/dL, at a meal brings a correction dose.",
            39,
            600,
            150
        )
        {
            IsList = grid,
        };
        Days = new("--days", "Days for each unit, of 48 periods each.", 1, 365, 4) { IsWhole = true, IsList = grid };
        Command = new("glucose", "Type 1 diabetes by the UVA/Padova model, with correction doses at meals.")
        {
            Cutoff,
            Days,
            folder,
            cohort,
        };
    }

    public Command Command { get; }

    public NumberOption Cutoff { get; }

    public NumberOption Days { get; }

    /// <exception cref="DynRdException">The patients' files cannot be used.</exception>
    public GlucoseModel Read(ParseResult parsed)
    {
        IReadOnlyList<Patient> patients = (parsed.GetValue(folder), parsed.GetValue(cohort)) switch
        {
            (null, null) => BuiltInCohort.Patients,
            (null, _) => throw new OptionsException(
                "--cohort chooses among the patients in files: give --patients too."
            ),
            (string path, var name) => PatientFiles.Read(path, name ?? "adult"),
        };
        return new(patients, (int)Days.One(parsed), Cutoff.One(parsed));
    }
}
