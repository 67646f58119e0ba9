using DynRd.Statistics;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>Reads patients from simglucose's two parameter files, and checks that each can be simulated.</summary>
internal static class PatientFiles
{
    private const string BodyFile = "vpatient_params.csv";
    private const string DosingFile = "Quest.csv";

    // The share by which a derived column may differ from its formula, since the files round their numbers.
    private const double DerivedTolerance = 0.01;

    /// <summary>The patients whose names start with <paramref name="cohort"/>, in the file's order.</summary>
    /// <exception cref="DynRdException">A file is missing or malformed, or a patient cannot be simulated.</exception>
    public static Patient[] Read(string folder, string cohort)
    {
        string bodyPath = Path.Combine(folder, BodyFile);
        List<PatientRow> bodyRows = ReadRows(bodyPath);
        List<PatientRow> dosingRows = ReadRows(Path.Combine(folder, DosingFile));
        List<PatientRow> chosen = bodyRows.FindAll(row =>
            row.Name.StartsWith(cohort, StringComparison.OrdinalIgnoreCase)
        );
        if (chosen.Count == 0)
        {
            throw new DynRdException(
                $"No Name in {bodyPath} starts with '{cohort}'. Give {Flag("cohort")} the start of the names to use."
            );
        }

        return [.. chosen.Select(body => ReadPatient(body, dosingRows))];
    }

    private static List<PatientRow> ReadRows(string path)
    {
        if (File.Exists(path))
            return PatientRow.ReadAll(path);
        throw new DynRdException(
            $"There is no {path}. Give {Flag("patients")} the folder that holds simglucose's {BodyFile} and "
                + $"{DosingFile}."
        );
    }

    private static Patient ReadPatient(PatientRow body, List<PatientRow> dosingRows)
    {
        PatientRow? dosing = dosingRows.Find(row => row.Name == body.Name);
        if (dosing is null)
            throw body.Fault($"this patient has no row in {DosingFile}. Add one with the same Name, a CR and a CF.");

        double Parameter(string column) => column is "CR" or "CF" ? dosing.Number(column) : body.Number(column);
        var patient = new Patient(body.Name, Parameter);
        RequireStable(patient, body);
        RequireAsDerived(body, "Vm0", patient.Vm0);
        RequireAsDerived(body, "kp1", patient.Kp1);
        RequireAsDerived(body, "u2ss", patient.Basal);
        return patient;
    }

    private static void RequireStable(Patient patient, PatientRow row)
    {
        if (patient.B >= 1 || patient.D >= 1 || patient.F > 1)
            throw row.Fault("b, d and f are shares. Keep b and d below 1, and f at most 1.");
        if (patient.RestingTissueGlucose <= 0 || patient.Egpb <= patient.Fsnc)
            throw row.Fault("there is no resting state. EGPb must exceed Fsnc, by less than k1 × Gb × Vg.");
        if (patient.FastestRate > Bodies.FastestRate)
        {
            throw row.Fault(
                $"a rate, or the sum of a compartment's rates, is over {Wording.Number(Bodies.FastestRate)} a minute. "
                    + $"Check that rates are per minute."
            );
        }
    }

    /// <summary>The model derives such a column from the others, so an edit to it would otherwise be ignored.</summary>
    private static void RequireAsDerived(PatientRow row, string column, double derived)
    {
        if (row.Has(column) && Math.Abs(row.Number(column) / derived - 1) > DerivedTolerance)
        {
            throw row.Fault(
                $"{column} is not the resting value that the other parameters give. Remove the column to have it "
                    + $"derived."
            );
        }
    }
}
