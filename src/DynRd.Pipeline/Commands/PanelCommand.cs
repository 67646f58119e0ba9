using System.CommandLine;
using DynRd.Pipeline.Commands.Flags;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Output;
using DynRd.Pipeline.Panels;
using DynRd.Pipeline.Panels.Codes;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Commands;

/// <summary><c>dynrd panel</c>. Of a panel's options, the name is an argument and the others are flags.</summary>
internal sealed class PanelCommand(Terminal terminal)
{
    private const string NameKey = PanelOptionTable.NameKey;

    private readonly Argument<string> database = new("database")
    {
        Description = "A database into which a health extract was loaded.",
    };
    private readonly Argument<string> name = new(NameKey) { Description = PanelOptionTable.All.Find(NameKey)?.Help };
    private readonly OptionFlags<PanelOptions> panelFlags = new(PanelOptionTable.All, key => key != NameKey);
    private readonly Option<bool> printSql = new("--print-sql")
    {
        Description = "Print the SQL that would make the panel, and change nothing.",
    };
    private readonly FormatOption format = new();

    public static Command Create(Terminal terminal) => new PanelCommand(terminal).Declare();

    private Command Declare()
    {
        const string Purpose = "Shape loaded readings and treatments into a table that estimate reads.";
        var command = new Command("panel", Purpose) { database, name };
        command.AddOptions([.. panelFlags.All, printSql, format]);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        PanelOptions options = ReadPanelOptions(parsed);
        OutputFormat outputFormat = format.Read(parsed);
        string path = parsed.GetRequiredValue(database);
        if (parsed.GetValue(printSql))
            PrintSql(path, options);
        else
            Build(path, options, outputFormat);
        return ExitCode.Done;
    }

    private PanelOptions ReadPanelOptions(ParseResult parsed)
    {
        static Message Explain(OptionError error) =>
            error.Key == NameKey ? "The panel's name " + error.Problem : error.Explanation;

        var start = new PanelOptions { CodeFiles = new CodeFiles(Environment.CurrentDirectory, terminal) };
        var builder = new OptionsBuilder<PanelOptions>(PanelOptionTable.All, start);
        builder.Set(NameKey, parsed.GetRequiredValue(name));
        panelFlags.ReadInto(builder, parsed);
        List<OptionError> errors = builder.FindErrors();
        if (errors.Count > 0)
            throw new OptionsException(errors.ConvertAll(Explain));
        return builder.Options;
    }

    private void PrintSql(string path, PanelOptions options)
    {
        (string script, IReadOnlyList<Note> notes) = Database.Query(path, db =>
            PanelBuilder.Script(db, options, terminal.Cancellation)
        );
        terminal.Out.WriteLine(script);
        WarnBelowOutput(notes);
    }

    private void Build(string path, PanelOptions options, OutputFormat outputFormat)
    {
        using SqliteConnection db = Database.OpenAsItIs(path);
        PanelCounts summary = PanelBuilder.Build(db, options, terminal.Cancellation);
        Print(summary, outputFormat);
        WarnBelowOutput(summary.Notes);
    }

    // A program reads one table, and a person can read two.
    private void Print(PanelCounts summary, OutputFormat outputFormat)
    {
        if (outputFormat is OutputFormat.Json or OutputFormat.Csv)
        {
            TableWriter.Write(terminal.Out, summary.ToTableWithFlow(), outputFormat);
            return;
        }

        TableWriter.Write(terminal.Out, summary.ToTable(), outputFormat);
        terminal.Out.WriteLine();
        TableWriter.Write(terminal.Out, summary.Flow.ToTable(), outputFormat);
    }

    private void WarnBelowOutput(IReadOnlyList<Note> notes)
    {
        terminal.Out.Flush();
        foreach (Note note in notes)
            terminal.Warn(note);
    }
}
