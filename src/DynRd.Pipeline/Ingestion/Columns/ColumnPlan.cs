using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Ingestion.Layout;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Columns;

/// <summary>The columns to store and the convention of each, decided from the first rows or from all of them.</summary>
/// <param name="Writers">In the order stored.</param>
/// <param name="IsFinal">Whether every row was seen, so that a cell that does not fit is a bad one.</param>
/// <param name="Notes">What was assumed.</param>
internal sealed record ColumnPlan(ColumnWriter[] Writers, bool IsFinal, List<Note> Notes)
{
    private const int SampleRows = 300;

    public static ColumnPlan Make(
        RowReader file,
        Header header,
        ReadOptions options,
        ColumnChoice choice,
        bool wholeFile,
        Terminal terminal
    )
    {
        var notes = new List<Note>();
        List<ColumnSurvey> stored = Choose(file, header, options, choice, notes),
            surveyed = [.. stored];

        // Columns that are not wanted may still show which decimal mark the file uses, and their first rows are enough for that.
        for (
            int index = 0;
            wholeFile && index < Math.Min(header.Names.Count, Limits.TableColumns) && file.Columns is null;
            index++
        )
        {
            if (!stored.Exists(column => column.Index == index))
                surveyed.Add(new(index, header.Names[index], Role.Unknown, expectsDates: false, options));
        }

        var rows = new DataRows(file, header, options);
        bool more;
        for (long seen = 0; (more = rows.Read()) && (wholeFile || seen < SampleRows); seen++)
        {
            if (rows.Fault is not null && !options.Rejects)
                throw BadRows.Stop(file.Name, file.Place, file.Line, rows.Fault);
            for (int i = 0; rows.Fault is null && i < (seen < SampleRows ? surveyed : stored).Count; i++)
                surveyed[i].See(file[surveyed[i].Index], file.Line);
            if (seen % 4096 == 4095)
            {
                terminal.Cancellation.ThrowIfCancellationRequested();
                terminal.Progress($"Checking the columns of {file.Name}: {Wording.Count(seen + 1, "row")}");
            }
        }

        var judge = new ColumnJudge(file, surveyed, options, notes);
        if (!wholeFile && stored.Exists(column => judge.IsInDoubt(column) || (more && ColumnJudge.IsMixed(column))))
            return Make(file, header, options, choice, wholeFile: true, terminal);
        return new([.. stored.ConvertAll(column => judge.Choose(column, final: !more))], !more, notes);
    }

    private static List<ColumnSurvey> Choose(
        RowReader file,
        Header header,
        ReadOptions options,
        ColumnChoice choice,
        List<Note> notes
    )
    {
        IReadOnlyList<string> names = header.Names;
        var roles = new Role[names.Count];
        for (int index = 0; index < roles.Length; index++)
            roles[index] = ColumnNames.SaysId(names[index]) ? Role.Key : Role.Unknown;
        Assign(choice.Ids, Role.Id, null);
        Assign(choice.Keys, Role.Key, "key");
        Assign(options.TextColumns, Role.Text, "text_columns");
        Assign(choice.Numbers, Role.Number, null);
        Assign(choice.Period is null ? [] : [choice.Period], Role.Period, null);
        Assign(options.DateColumns, Role.Date, "date_columns");

        var columns = new List<ColumnSurvey>();
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        for (int i = 0; i < (choice.Wanted ?? names).Count; i++)
        {
            int index = choice.Wanted is null ? i : Only(choice.Wanted[i]);
            string name = (choice.Wanted ?? names)[i];
            if (index < 0 || (choice.Wanted is not null && !taken.Add(name)))
                continue;
            if (choice.Wanted is null && (name = Unique(name, taken)) != names[i])
            {
                notes.Add(
                    new(
                        "renamed-column",
                        $"Column {i + 1} of {file.Name} is stored as {name}, because the name {names[i]} is taken."
                    )
                );
            }

            columns.Add(
                new(index, name, roles[index], roles[index] == Role.Period && choice.PeriodIsDate, options)
                {
                    IsKey = choice.Keys.Count > 0 && choice.Keys.Any(key => ColumnNames.Find(names, key) == index),
                    Shorthand =
                        choice.ReadsShorthand && roles[index] is Role.Unknown or Role.Key && !ColumnNames.SaysId(name)
                            ? new(mayBeFlags: roles[index] == Role.Unknown)
                            : null,
                }
            );
            if (columns.Count > Limits.TableColumns)
            {
                throw new DynRdException(
                    $"{file.Name} has {Wording.Count(names.Count, "column")}, and a table holds at most "
                        + $"{Wording.Count(Limits.TableColumns)}. Export fewer, or estimate straight from the file, "
                        + "which reads only those it needs."
                );
            }
        }

        return columns;

        void Assign(IReadOnlyList<string> wanted, Role role, string? option)
        {
            foreach (string name in wanted)
            {
                if (Only(name) is >= 0 and int index)
                    roles[index] = role;
                else if (option is not null)
                    throw ColumnNames.Unknown(file.Name, name, Advice.Option(option), names);
            }
        }

        int Only(string name)
        {
            int index = ColumnNames.Find(names, name);
            for (int other = 0; index >= 0 && other < names.Count; other++)
            {
                if (
                    other != index
                    && ColumnNames.Same(names[other], names[index])
                    && (names[other] == names[index] || names[index] != name)
                )
                {
                    throw new DynRdException(
                        $"{file.Name} has two columns called {name}: numbers {index + 1} and {other + 1}. "
                            + "Rename one of them."
                    );
                }
            }

            return index;
        }
    }

    // _rowid_ is how DynRd asks for a row's line, so no column may hide it.
    private static string Unique(string name, HashSet<string> taken)
    {
        string unique = name;
        for (int copy = 2; ColumnNames.Same(unique, "_rowid_") || !taken.Add(unique); copy++)
            unique = $"{name}_{copy}";
        return unique;
    }
}
