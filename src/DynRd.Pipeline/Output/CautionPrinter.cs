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
    /// An estimate's notes as standard error gives them. Each kind of caution that the results will hold is cut to one
    /// summary, which still warns someone who has sent the results to a file. A log in JSON is not read beside them,
    /// and keeps the cautions whole.
    /// </summary>
    /// <param name="result">The estimate's result.</param>
    /// <param name="format">That of the results; null if none are printed.</param>
    /// <param name="terminal">Where both go.</param>
    public static IEnumerable<Note> ForStandardError(AnalysisResult result, OutputFormat? format, Terminal terminal)
    {
        bool resultsAreForPeople = format is OutputFormat.Table or OutputFormat.Markdown or OutputFormat.Latex;
        if (!resultsAreForPeople || terminal.LogsJson)
            return result.Notes;

        IEnumerable<Note> summaries = result.Cautions.DistinctBy(caution => caution.Kind).Select(InBrief);
        return summaries.Concat(result.Notes.Where(note => !Cautions.IsGrave(note.Code)));
    }

    private static Note InBrief(Note caution) =>
        caution with
        {
            Message = $"{Message.Public(caution.Kind.Summary)} See the caution beside the results.",
        };
}
