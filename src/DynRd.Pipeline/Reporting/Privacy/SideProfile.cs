namespace DynRd.Pipeline.Reporting.Privacy;

/// <summary>Who is within the bandwidth on one side of the cutoff.</summary>
/// <param name="Units">The units with a row there.</param>
/// <param name="Rows">Those rows.</param>
/// <param name="Patients">The patients to whom the units belong.</param>
internal sealed record SideCounts(long Units, long Rows, long Patients);

/// <summary>A column's mean over one side's rows.</summary>
/// <param name="Value">Null if no row has a value.</param>
/// <param name="Groups">
/// The sizes, in patients, of the groups that it tells of. For a share they are those with a 0 and those with a 1. For
/// any other mean they are those with a value, and those who differ from the commonest.
/// </param>
internal sealed record SideMean(double? Value, IReadOnlyList<long> Groups);

/// <summary>A column of numbers.</summary>
/// <param name="Name">What the page calls it.</param>
/// <param name="IsShare">Whether it holds only 0 and 1.</param>
/// <param name="Sides">Below the cutoff, then above it.</param>
internal sealed record NumberProfile(string Name, bool IsShare, IReadOnlyList<SideMean> Sides);

/// <summary>One category of a column.</summary>
/// <param name="Name">Its text, which may not be shown unless many have it.</param>
/// <param name="Rows">Below the cutoff, then above it.</param>
/// <param name="Patients">Likewise.</param>
internal sealed record Category(string Name, IReadOnlyList<long> Rows, IReadOnlyList<long> Patients);

/// <summary>A column of categories, with all of them, the commonest first.</summary>
internal sealed record CategoryProfile(string Name, IReadOnlyList<Category> Categories);

/// <summary>Who is just below the cutoff and who is just above, before anything is withheld.</summary>
/// <param name="UnitsName">What the units are: "Patients" or "Stays".</param>
/// <param name="Sides">Below the cutoff, then above it.</param>
/// <param name="Numbers">The columns of numbers.</param>
/// <param name="Categories">The other columns.</param>
internal sealed record SideProfile(
    string UnitsName,
    IReadOnlyList<SideCounts> Sides,
    IReadOnlyList<NumberProfile> Numbers,
    IReadOnlyList<CategoryProfile> Categories
);
