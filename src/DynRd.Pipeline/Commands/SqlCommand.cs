using System.CommandLine;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Output;
using DynRd.Pipeline.Scripts;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Commands;

/// <summary><c>dynrd sql</c>: the user's own statements, with DynRd's functions.</summary>
internal static class SqlCommand
{
    private const string InMemory = ":memory:";

    public static Command Create(Terminal terminal)
    {
        var database = new Argument<string>("database") { Description = $"A SQLite database, or {InMemory}." };
        var sql = new Argument<string>("sql")
        {
            Arity = ArgumentArity.ZeroOrOne,
            Description = "Statements, a file of them, or - for standard input. Default: standard input.",
        };
        var pairs = new Option<string[]>("--param")
        {
            HelpName = "name=value",
            Description =
                "The value of :name; repeat it for several. It is a number if it looks like one, and text otherwise or in single quotes.",
        };
        var readOnly = new Option<bool>("--read-only") { Description = "Refuse any change to the database." };
        var create = new Option<bool>("--create") { Description = "Create the database if it does not exist." };
        var format = new FormatOption();
        var command = new Command("sql", "Run SQL on a database, with DynRd's functions.")
        {
            database,
            sql,
            pairs,
            readOnly,
            create,
            format,
        };
        command.SetAction(parsed =>
        {
            (OutputFormat style, var parameters) = (
                format.Read(parsed),
                ScriptParameters.Parse(parsed.GetValue(pairs) ?? [])
            );
            if (parsed.GetValue(readOnly) && parsed.GetValue(create))
                throw new OptionsException("--read-only and --create contradict each other: give one.");
            string path = parsed.GetRequiredValue(database);
            if (path != InMemory && !parsed.GetValue(create) && !File.Exists(path))
            {
                throw new DynRdException(
                    $"There is no database at {path}. Check the path, or add --create to make an empty one."
                );
            }

            SqlScript script = Script(parsed.GetValue(sql) ?? "-", terminal);
            using SqliteConnection db = Open(path, parsed.GetValue(readOnly));
            Print(db, script, parameters, style, terminal);
            return ExitCode.Done;
        });
        return command;
    }

    private static SqlScript Script(string argument, Terminal terminal)
    {
        // A misspelt option would pass for a comment, and a misspelt path for bad SQL.
        bool oneWord = !argument.Any(char.IsWhiteSpace);
        if (oneWord && argument.StartsWith("--", StringComparison.Ordinal))
            throw new OptionsException($"{argument} is not an option. See dynrd sql --help.");
        return
            argument == "-"
            || File.Exists(argument)
            || (oneWord && argument.EndsWith(".sql", StringComparison.OrdinalIgnoreCase))
            ? SqlScript.Read(argument, terminal)
            : new("the SQL", argument);
    }

    private static SqliteConnection Open(string path, bool readOnly) =>
        path == InMemory ? Database.OpenAsItIs(path)
        : readOnly ? Database.OpenReadOnly(path)
        : File.Exists(path) ? Database.OpenAsItIs(path)
        : Database.Open(path);

    private static void Print(
        SqliteConnection db,
        SqlScript script,
        ScriptParameters parameters,
        OutputFormat format,
        Terminal terminal
    )
    {
        bool printed = false;
        void Show(ResultTable table)
        {
            if (printed && format != OutputFormat.Json)
                terminal.Out.Write('\n');
            printed = true;
            TableWriter.Write(terminal.Out, table, format);
            terminal.Out.Flush();
        }

        ScriptRunner.Run(db, script, parameters, Show, terminal.Cancellation);
        if (!printed && format == OutputFormat.Json)
            Show(new([], []));
    }
}
