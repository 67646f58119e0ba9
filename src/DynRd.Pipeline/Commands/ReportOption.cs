using System.CommandLine;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Reporting;
using DynRd.Pipeline.Reporting.Pages;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands;

/// <summary><c>--report FILE.html</c>.</summary>
internal sealed class ReportOption : Option<string>
{
    public ReportOption(string help)
        : base("--report") => (HelpName, Description) = ("file.html", help);

    /// <summary>The path, if one was given. Call this before the work, so that a bad path costs none.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="inUse">Files that the command reads or keeps things in, which a report must not replace.</param>
    public string? Read(ParseResult parsed, params string?[] inUse)
    {
        if (parsed.GetValue(this) is not { } path)
            return null;
        if (!IsPage(path) || !IsPage(AtomicFile.Resolve(path)))
        {
            throw new OptionsException(
                $"--report writes a web page, and '{path}' is not one. Give a file name that ends in .html."
            );
        }

        if (
            inUse.Any(file =>
                file is [_, ..]
                && AtomicFile.Resolve(file).Equals(AtomicFile.Resolve(path), StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            throw new OptionsException(
                $"--report would replace {path}, which holds this command's data. Give the report another name."
            );
        }

        AtomicFile.RequireWritable(path);
        PageWriter.WarmUp();
        return path;
    }

    public static void Write(string path, string html, Terminal terminal)
    {
        terminal.Cancellation.ThrowIfCancellationRequested();
        AtomicFile.Write(path, html);
        terminal.Say($"Wrote the report to {Escape.Terminal(path)}.");
    }

    /// <summary>The command as it was typed, near enough to run it again.</summary>
    public static string CommandLine(ParseResult parsed) =>
        string.Join(
            ' ',
            parsed
                .Tokens.Select(token =>
                    token.Value.Contains(' ', StringComparison.Ordinal) ? $"'{token.Value}'" : token.Value
                )
                .Prepend("dynrd")
        );

    private static bool IsPage(string path) => Path.GetExtension(path).ToLowerInvariant() is ".html" or ".htm";
}
