using System.Globalization;
using CsvHelper;
using DynRd.Statistics;

namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>Reads simglucose's two parameter files.</summary>
internal static class PatientFiles
{
    private const string Parameters = "vpatient_params.csv",
        Dosing = "Quest.csv";

    /// <summary>The patients whose names start with <paramref name="cohort"/>, in the file's order.</summary>
    /// <exception cref="DynRdException">A file is missing or malformed, or a patient cannot be simulated.</exception>
    public static Patient[] Read(string folder, string cohort)
    {
        List<Row> bodies = Rows(Path.Combine(folder, Parameters)),
            doses = Rows(Path.Combine(folder, Dosing));
        Patient[] patients =
        [
            .. bodies
                .Where(body => body.Name.StartsWith(cohort, StringComparison.OrdinalIgnoreCase))
                .Select(body =>
                {
                    Row dose = doses.Find(row => row.Name == body.Name)
                        ?? throw body.Fault(
                            $"this patient has no row in {Dosing}. Add one with the same Name, a CR and a CF."
                        );
                    return Checked(new(body.Name, key => (key is "CR" or "CF" ? dose : body).Number(key)), body);
                }),
        ];
        return patients.Length > 0
            ? patients
            : throw new DynRdException(
                $"No Name in {Path.Combine(folder, Parameters)} starts with '{cohort}'. Give --cohort the start of the names to use."
            );
    }

    private static Patient Checked(Patient patient, Row row)
    {
        if (patient.B >= 1 || patient.D >= 1 || patient.F > 1)
            throw row.Fault("b, d and f are shares. Keep b and d below 1, and f at most 1.");
        if (patient.RestingTissueGlucose <= 0 || patient.Egpb <= patient.Fsnc)
            throw row.Fault("there is no resting state. EGPb must exceed Fsnc, by less than k1 × Gb × Vg.");
        if (patient.FastestRate > Bodies.FastestRate)
        {
            throw row.Fault(
                $"a rate, or the sum of a compartment's rates, is over {Bodies.FastestRate} a minute. Check that rates are per minute."
            );
        }

        // These are derived, so an edit to one of them would otherwise be ignored.
        foreach (
            (string column, double derived) in new[]
            {
                ("Vm0", patient.Vm0),
                ("kp1", patient.Kp1),
                ("u2ss", patient.Basal),
            }
        )
        {
            if (row.Cells.ContainsKey(column) && Math.Abs(row.Number(column) / derived - 1) > 0.01)
            {
                throw row.Fault(
                    $"{column} is not the resting value that the other parameters give. Remove the column to have it derived."
                );
            }
        }

        return patient;
    }

    private static List<Row> Rows(string path)
    {
        if (!File.Exists(path))
        {
            throw new DynRdException(
                $"There is no {path}. Give --patients the folder that holds simglucose's {Parameters} and {Dosing}."
            );
        }

        List<Row> rows = [];
        using var csv = CsvReader.FromFile(path, new CsvReaderOptions { TrackLineNumbers = true });
        try
        {
            string[] headers = [.. csv.Headers.Select(header => header.Trim())];
            if (headers.Distinct().Count() < headers.Length)
                throw new DynRdException($"{path} has two columns of the same name. Keep one of each.");
            while (csv.Read())
            {
                var row = new Row(path, csv.LineNumber, []);
                if (csv.FieldCount != headers.Length)
                {
                    throw row.Fault(
                        $"it has {csv.FieldCount} fields where the header has {headers.Length}. Check its commas."
                    );
                }

                for (int column = 0; column < headers.Length; column++)
                    row.Cells[headers[column]] = csv.GetString(column).Trim();
                if (rows.Find(earlier => earlier.Name == row.Name) is { } twin)
                    throw row.Fault($"it repeats the Name on line {twin.Line}. Keep one row for each patient.");
                rows.Add(row);
            }
        }
        catch (CsvFormatException fault)
        {
            throw new DynRdException(
                $"{path} is not well-formed CSV after line {rows.LastOrDefault()?.Line ?? 1}. Check its quotes and commas.",
                fault
            );
        }

        return rows;
    }

    private sealed record Row(string Path, long Line, Dictionary<string, string> Cells)
    {
        public string Name => Text("Name");

        public double Number(string column) =>
            double.TryParse(Text(column), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value is >= 1e-9 and <= 1e9
                ? value
                : throw Fault($"{column} must be a positive number, from 1e-9 to 1e9.");

        public DynRdException Fault(string what) => new($"{Path}, line {Line}: {what}");

        private string Text(string column) =>
            Cells.GetValueOrDefault(column)
            ?? throw new DynRdException(
                $"{Path} has no column {column}. Use the column names of simglucose's own file."
            );
    }
}
