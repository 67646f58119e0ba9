using System.CommandLine;
using DynRd.Pipeline.Commands.Flags;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Output;
using DynRd.Pipeline.Scripts;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Commands;

/// <summary><c>dynrd sql</c>: the user's own statements, with DynRd's functions.</summary>
internal sealed class SqlCommand(Terminal terminal)
{
    private const string InMemory = ":memory:";
    private const string StandardInput = "-";

    private readonly Argument<string> database = new("database") { Description = $"A SQLite database, or {InMemory}." };
    private readonly Argument<string> sql = new("sql")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "Statements, a file of them, or - for standard input. Default: standard input.",
    };
    private readonly Option<string[]> param = new("--param")
    {
        HelpName = "name=value",
        Description =
            "The value of :name; repeat it for several. "
            + "It is a number if it looks like one, and text otherwise or in single quotes.",
    };
    private readonly Option<bool> readOnly = new("--read-only") { Description = "Refuse any change to the database." };
    private readonly Option<bool> create = new("--create")
    {
        Description = "Create the database if it does not exist.",
    };
    private readonly FormatOption format = new();

    public static Command Create(Terminal terminal) => new SqlCommand(terminal).Declare();

    private Command Declare()
    {
        var command = new Command("sql", "Run SQL on a database, with DynRd's functions.") { database, sql };
        command.AddOptions(param, readOnly, create, format);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        OutputFormat outputFormat = format.Read(parsed);
        var parameters = ScriptParameters.Parse(parsed.GetValue(param) ?? []);
        string path = ReadDatabasePath(parsed);
        SqlScript script = ReadScript(parsed.GetValue(sql) ?? StandardInput);
        int RunOn(SqliteConnection db)
        {
            RunAndPrint(db, script, parameters, outputFormat);
            return ExitCode.Done;
        }

        if (parsed.GetValue(readOnly) && path != InMemory)
            return Database.ReadOnly(path, RunOn);
        bool exists = path == InMemory || File.Exists(path);
        using SqliteConnection writable = exists ? Database.OpenAsItIs(path) : Database.Open(path);
        return RunOn(writable);
    }

    private string ReadDatabasePath(ParseResult parsed)
    {
        if (parsed.GetValue(readOnly) && parsed.GetValue(create))
            throw new OptionsException("--read-only and --create contradict each other: give one.");
        string path = parsed.GetRequiredValue(database);
        if (path == InMemory || parsed.GetValue(create) || File.Exists(path))
            return path;
        throw new DynRdException(
            $"There is no database at {path}. Check the path, or add --create to make an empty one."
        );
    }

    private SqlScript ReadScript(string argument)
    {
        // A misspelt option would pass for a comment, and a misspelt path for bad SQL.
        bool isOneWord = !argument.Any(char.IsWhiteSpace);
        if (isOneWord && argument.StartsWith("--", StringComparison.Ordinal))
            throw new OptionsException($"{argument} is not an option. See dynrd sql --help.");
        bool looksLikePath = isOneWord && argument.EndsWith(".sql", StringComparison.OrdinalIgnoreCase);
        if (argument == StandardInput || looksLikePath || File.Exists(argument))
            return SqlScript.Read(argument, terminal);
        return new SqlScript("the SQL", argument);
    }

    private void RunAndPrint(
        SqliteConnection db,
        SqlScript script,
        ScriptParameters parameters,
        OutputFormat outputFormat
    )
    {
        bool hasPrinted = false;
        void Print(ResultTable table)
        {
            if (hasPrinted && outputFormat != OutputFormat.Json)
                terminal.Out.Write('\n');
            hasPrinted = true;
            TableWriter.Write(terminal.Out, table, outputFormat);
            terminal.Out.Flush();
        }

        ScriptRunner.Run(db, script, parameters, Print, terminal.Cancellation);

        // A program that reads the output gets JSON even from a script that selects nothing.
        if (!hasPrinted && outputFormat == OutputFormat.Json)
            Print(new ResultTable([], []));
    }
}
