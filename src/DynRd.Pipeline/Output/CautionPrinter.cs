using DynRd.Pipeline.Hosting;
using DynRd.Statistics;
using DynRd.Statistics.Notes;

namespace DynRd.Pipeline.Output;

/// <summary>Puts grave cautions beside the results that people read, without saying each twice in full.</summary>
internal static class CautionPrinter
{
    /// <summary>A paragraph for each.</summary>
    public static void Write(TextWriter output, AnalysisResult result, OutputFormat format, Host host)
    {
        foreach (Note caution in result.Cautions)
            output.Write($"\n{TableStyle.For(format).Escape($"Caution: {caution.Message.For(host)}")}\n");
    }

    /// <summary>
    /// A note as standard error gives it. A caution that the results will hold is cut to its summary, which still warns
    /// someone who has sent the results to a file. A log in JSON is not read beside them, and keeps it whole.
    /// </summary>
    /// <param name="note">Any note.</param>
    /// <param name="format">That of the results; null if none are printed.</param>
    /// <param name="terminal">Where both go.</param>
    public static Note ForStandardError(Note note, OutputFormat? format, Terminal terminal)
    {
        bool resultsAreForPeople = format is OutputFormat.Table or OutputFormat.Markdown or OutputFormat.Latex;
        if (!resultsAreForPeople || terminal.LogsJson || !Cautions.IsGrave(note.Code))
            return note;
        return note with { Message = $"{Message.Public(note.Kind.Summary)} See the caution beside the results." };
    }
}
