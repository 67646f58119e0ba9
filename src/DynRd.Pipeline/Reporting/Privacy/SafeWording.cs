using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting.Privacy;

/// <summary>
/// Words for warnings and checks that hold no count of units or rows. Their own messages may hold counts, lines of the file and the
/// names of tiny subgroups, so a page prints one only if it is listed here as free of them. Anything new is withheld until it is.
/// </summary>
internal static class SafeWording
{
    /// <summary>Whether a warning's own message is free of counts, though it may name a subgroup.</summary>
    public static bool HasNoCounts(Note warning) =>
        warning.Code
            is "period-step"
                or "negative-treatment-jump"
                or "weak-treatment-jump"
                or "exact-fit"
                or "covariate-jump"
                or "bandwidth-widened";

    public static string Of(Note warning, EstimateOptions options) =>
        warning.Code switch
        {
            "off-grid-periods" => "Rows between two periods were put into the earlier one.",
            "empty-last-outcomes" => "Rows with an empty outcome at the end of a trajectory were dropped.",
            "empty-first-outcomes" => "Rows with no earlier outcome to carry were dropped.",
            "gaps" => options.Gaps switch
            {
                Gaps.Zero => "The outcome was counted as zero in gaps.",
                Gaps.Carry => "The last outcome was carried over gaps.",
                _ => "Rows at or after a gap were dropped.",
            },
            "sparse-periods" => "Gaps cover more periods than there are rows, so the length of a period may be wrong.",
            "lookalike-unit-ids" =>
                "Some ids differ only in letter case, spaces or leading zeros. If they are the same unit, the estimate is biased.",
            "near-ties" =>
                "Some readings miss the cutoff by a rounding error. If they equal it, they are on the wrong side and the estimate is biased.",
            "missing-value-code" =>
                "Values like 999, far from all others, were used as numbers. If they mean unknown, the estimate is wrong.",
            "negative-treatment-jump" =>
                "For at least one estimate, treatment is less common on the side that the rule calls treated.",
            "units-dropped" => "Units that were left with no row are not counted.",
            "subgroup-changes" => $"Where {options.By} changes, a unit stays in the subgroup of its first row.",
            "missing-covariate" => "Rows with an empty covariate were kept, with an indicator for being empty.",
            "collinear-covariates" =>
                "Covariates that add nothing to the periods or to other covariates were left out.",
            "subgroup-not-estimated" => "At least one subgroup has too little data for an estimate, and is left out.",
            "few-units" =>
                "For at least one estimate, a side of the window has few units, so its interval may be too narrow.",
            "weak-treatment-jump" =>
                "For at least one estimate the treatment hardly jumps at the cutoff, so its usual intervals may miss.",
            "exact-fit" =>
                "For at least one estimate the outcome is fitted exactly, so its standard error says nothing.",
            "covariate-jump" =>
                "A covariate itself jumps at the cutoff. If it is recorded after the decision, adjusting for it biases the estimate.",
            "bandwidth-widened" => "For at least one estimate the window was widened to hold enough distinct readings.",
            "rejected-rows" => "Rows of the file that could not be read were set aside.",
            "title-rows" => "Text above the file's header was skipped.",
            "footer-rows" => "Totals or notes at the end of the file were skipped.",
            "inner-totals" => "A row that looks like totals was read as data, because data follow it.",
            "repeated-header" => "Repeats of the file's header were skipped.",
            "missing-text" => "Cells like NA or NULL in a column of text were read as missing.",
            "mixed-column" => "A column with values of mixed kinds was kept as text.",
            "code-page" => "The file is not UTF-8, and was read as windows-1252.",
            "serial-dates" => "A column was read as Excel serial dates.",
            "two-digit-years" => "Two-digit years were given a century.",
            "thousands" => "A column was read with separators between thousands.",
            "sheet" => "The workbook has several sheets, and the first that holds a table was read.",
            "leap-seconds" => "Times that count leap seconds were kept as numbers.",
            "nested-columns" => "Columns of lists or maps were not read.",
            "renamed-column" => "A column was stored under another name, because its own was taken.",
            "converted" => "Readings in other units of measure were converted to a common one.",
            "unconvertible" => "Readings whose unit of measure could not be converted were left out.",
            "censored" => "Censored readings, such as <5 or High, were counted as their limit or left out.",
            "repeats" => "Where a period had several readings, they were reduced to one.",
            "same-period" =>
                "Each outcome is from the same period as its running value, so it may have been measured before the decision.",
            "ineligible-start" => "Some units have no running value in their first period, or none at all.",
            "treatments-outside" => "Treatments outside their patients' trajectories were left out.",
            "lasting-treatments" => "A treatment that lasted through later periods counts only where it starts.",
            "unknown-medications" =>
                "Some treatments have no drug code, because their Medication resources were not loaded.",
            "shared-wearer" => "Device exports that bear the same name were joined as one patient's.",
            "nameless-exports" =>
                "Device exports that name nobody were each taken for a patient called after the file.",
            "several-wearers" => "Device exports that bear different names were loaded as one patient's.",
            "ids-in-folders" => "Patient ids that are in several folders were each taken for one patient.",
            "ids-on-servers" =>
                "Patient ids that come from several servers or identifier systems were each taken for one patient.",
            "split-patients" => "Some patients are referred to in several ways, and so count as several.",
            "disputed-medications" => "Where files give a Medication different codes, the last file's was used.",
            "possible-totals" => "The last row is labelled like a total or a mean, and was read as data.",
            "swapped-dates" =>
                "A spreadsheet may have swapped day and month in some dates, which were read as they stand.",
            "letter-flags" => "A column of Y and N, or T and F, was stored as 1 and 0.",
            "period-dates" => "A column of quarters, months or weeks was stored as their first days.",
            "early-readings" =>
                "Sensor readings that came seconds early were counted in the period that was about to start.",
            "corrected-file" or "changed-files" =>
                "A file changed since it was loaded, and its earlier rows were replaced.",
            "unused-files" or "other-files" => "Files that hold no data of the kind being loaded were not read.",
            "new-columns" or "missing-columns" =>
                "The files differ in their columns, so some rows are empty in some of them.",
            "repeated-key" => "A file repeats a key, and the last row of each key was kept.",
            "no-rows" => "A file has no rows of data.",
            "no-final-newline" => "A file stops in the middle of a line, so it may be cut short.",
            "lasting-change" =>
                "The SQL steps change a table that is not made afresh, so their changes pile up each time they run.",
            _ => $"The results in JSON hold a note with the code {warning.Code}.",
        };

    public static string Of(Diagnostic check, SmallCounts gate) =>
        check switch
        {
            _ when !gate.IsOn => check.Message,
            { Status: DiagnosticStatus.NotEvaluated, Name: "horizon" or "attrition", Gamma: null } =>
                "This estimate looks at no later period.",
            { Status: DiagnosticStatus.NotEvaluated, Name: "horizon", Gamma: 1 } =>
                "Nothing is discounted, so the estimate is for the periods observed.",
            { Status: DiagnosticStatus.NotEvaluated } =>
                "These data are not enough for this check, which is not a pass. The results in JSON say why.",

            // Where readings are not rounded, a count of distinct readings is a count of rows.
            { Name: "mass-points", Status: DiagnosticStatus.Pass } =>
                "Each side of the window has enough distinct readings.",
            { Name: "mass-points" } =>
                "A side of the window has few distinct readings, so the estimate rests on the lines being straight between them: "
                    + "use unrounded readings if there are any.",
            {
                Name: "density"
                    or "balance"
                    or "attrition"
                    or "placebo"
                    or "donut"
                    or "bandwidth"
                    or "treatment-jump"
                    or "horizon"
            } => check.Message,
            _ => "The results in JSON say what it found.",
        };
}
