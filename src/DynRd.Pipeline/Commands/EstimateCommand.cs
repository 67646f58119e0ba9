using System.CommandLine;
using DynRd.Pipeline.Estimates;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Output;
using DynRd.Pipeline.Reporting;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Commands;

/// <summary><c>dynrd estimate</c>.</summary>
internal sealed class EstimateCommand
{
    private readonly Command command = new(
        "estimate",
        "Estimate what moving the cutoff would do, from a file or from a table in a database."
    );
    private readonly Argument<string> input = new("input")
    {
        Description = "A data file, a SQLite database, or - for standard input.",
    };
    private readonly Option<string> table = new("--table")
    {
        HelpName = "name",
        Description = "The table or view to read, when the input is a database.",
    };
    private readonly Option<string> query = new("--query")
    {
        HelpName = "sql",
        Description = "A SELECT statement to read instead.",
    };
    private readonly Option<string> db = new("--db")
    {
        HelpName = "file",
        Description = "Keep a file's rows and the run in this database. Default: a temporary one.",
    };
    private readonly Option<bool> timings = new("--timings")
    {
        Arity = ArgumentArity.Zero,
        Description = "Say how long each stage took.",
    };
    private readonly FormatOption format = new();
    private readonly ReportOption report = new("Also write a report with plots, as one HTML file. It runs the checks.");
    private readonly NumberOption smallestCount = new(
        "--smallest-count",
        "The report withholds counts and bins of fewer units than this.",
        1,
        1e6,
        ReportContent.DefaultSmallestCount
    )
    {
        IsWhole = true,
    };

    private readonly EstimateArguments estimate;
    private readonly ReadArguments reading;
    private readonly Terminal terminal;

    private EstimateCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(input);
        estimate = new(command);
        foreach (Option option in (Option[])[table, query, db, format, report, smallestCount, timings])
            command.Add(option);
        reading = new(command, without: "patient");
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new EstimateCommand(terminal).command;

    private int Run(ParseResult parsed)
    {
        (EstimateOptions options, OutputFormat style, ReadOptions read) = (
            estimate.Read(parsed),
            format.Read(parsed),
            reading.Read(parsed)
        );
        (string path, string? tableName, string? sql) = (
            parsed.GetRequiredValue(input),
            parsed.GetValue(table),
            parsed.GetValue(query)
        );
        bool isDatabase = Database.IsSqlite(path);
        using InputFile? file = isDatabase ? null : InputFile.Open(path, terminal);
        if (isDatabase && (tableName is null) == (sql is null))
        {
            throw new OptionsException(
                $"{path} is a database: say what to read with one of --table NAME and --query \"SELECT ...\"."
            );
        }

        if (isDatabase && read != ReadOptions.Default)
        {
            throw new OptionsException(
                $"{path} is a database, so the options for reading a file do not apply. Leave them out."
            );
        }

        if (!isDatabase && (tableName ?? sql) is not null)
        {
            throw new OptionsException(
                $"--table and --query read from a SQLite database, and {path} is not one. Leave them out, or use dynrd load first."
            );
        }

        string? page = report.Read(parsed, path, parsed.GetValue(db));
        if (page is null && smallestCount.IsGiven(parsed))
        {
            throw new OptionsException(
                "--smallest-count applies only to a report, and the printed results withhold nothing. Add --report FILE.html."
            );
        }

        options = page is null ? options : options with { Diagnostics = true };

        using SqliteConnection? ledger = parsed.GetValue(db) is { } keep ? Database.Open(keep) : null;
        using SqliteConnection? source = isDatabase ? Database.OpenToQuery(path) : null;
        var stage = new EstimateStage(options, exhibits: page is not null, ledger, terminal);
        EstimateRun run = file is null ? stage.FromDatabase(source!, tableName, sql) : stage.FromFile(file, read);
        AnalysisResult result = run.Result!;
        ResultPrinter.Print(result, options, style, terminal);
        if (page is not null)
        {
            // A query's text may name patients, so the page never holds it.
            string name = Path.GetFileName(file?.Name ?? path),
                from = file is not null ? name : $"{tableName ?? "a query"} in {name}";
            var reported = new ReportedEstimate(run, ledger is null ? [] : PastEstimates.Read(ledger, run))
            {
                Source = from,
                Reading = read.Describe(),
            };
            var content = new ReportContent(null, [reported]) { SmallestCount = (int)smallestCount.One(parsed) };
            ReportOption.Write(page, EstimateReport.Html(content), terminal);
        }

        if (parsed.GetValue(timings))
        {
            terminal.Say(
                $"Seconds: {string.Join(", ", run.Timings.Select(each => $"{each.Key} {Wording.Number(each.Value, 2)}"))}"
            );
        }

        return options.Strict && result.HasFailedDiagnostic ? ExitCode.DiagnosticFailed : ExitCode.Done;
    }
}
