using System.Text;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Statistics;

namespace DynRd.Pipeline.Scripts;

/// <summary>One or more SQL statements.</summary>
/// <param name="Name">What messages call it, as in "At line 3 of the SQL".</param>
/// <param name="Text">The statements.</param>
internal sealed record SqlScript(string Name, string Text)
{
    /// <summary>Reads a file, or standard input for <c>-</c>.</summary>
    public static SqlScript Read(string path, Terminal terminal)
    {
        using var file = InputFile.Open(path, terminal);
        using var reader = new StreamReader(
            TextEncodings.OpenUtf8ByContent(file),
            TextEncodings.Find("utf-8"),
            detectEncodingFromByteOrderMarks: false
        );
        try
        {
            return new SqlScript(file.Name, reader.ReadToEnd());
        }
        catch (DecoderFallbackException)
        {
            throw new DynRdException(
                $"The SQL in {file.Name} is not UTF-8 text. Check that it is the script, and save it again as UTF-8."
            );
        }
    }
}
