namespace DynRd.Pipeline.Simulation.Clinic;

/// <summary>One year of one patient.</summary>
/// <param name="Came">Whether there was a visit. Without one, the records hold neither reading.</param>
/// <param name="Hba1c">The blood sugar that a visit would measure, in percent.</param>
/// <param name="Egfr">The kidney function that a visit would measure.</param>
/// <param name="Drug">1 if the drug was given, and 0 if not.</param>
internal readonly record struct ClinicYear(bool Came, double Hba1c, double Egfr, double Drug);
