using System.Text;
using System.Text.Unicode;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Notes;
using DynRd.Statistics;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Ingestion.Formats;

/// <summary>
/// Settles, at the first text that is not ASCII, whether a file is UTF-8 or windows-1252, and holds the rest to that.
/// </summary>
internal sealed class Utf8Guard(InputFile file, bool mustBeUtf8, List<Note> notes)
{
    private bool? isUtf8 = mustBeUtf8 ? true : null;
    private Encoding? codePage;

    /// <summary>The fault of a row that the guard does not accept.</summary>
    public static Message Fault =>
        $"is in another encoding than the rest of the file. Save the file again as UTF-8, or name its encoding with "
        + $"{Option("encoding")}";

    /// <summary>Whether text must go through <see cref="Decode"/>.</summary>
    public bool IsCodePage => codePage is not null;

    /// <summary>Whether the text agrees with what came before it.</summary>
    public bool Accepts(ReadOnlySpan<byte> text, long line)
    {
        if (Ascii.IsValid(text))
            return true;
        bool isValidUtf8 = Utf8.IsValid(text);
        if (isUtf8 is not null)
            return isUtf8 == isValidUtf8;

        isUtf8 = isValidUtf8;
        if (!isValidUtf8)
        {
            codePage = TextEncodings.Western;
            notes.Add(FileNotes.CodePage(file.Name, "line", line));
        }

        return true;
    }

    /// <summary>The text as UTF-8.</summary>
    public ReadOnlySpan<byte> Decode(ReadOnlySpan<byte> text) =>
        codePage is null || Ascii.IsValid(text) ? text : Encoding.UTF8.GetBytes(codePage.GetString(text));

    public string DecodeToString(ReadOnlySpan<byte> text) => Encoding.UTF8.GetString(Decode(text));
}
