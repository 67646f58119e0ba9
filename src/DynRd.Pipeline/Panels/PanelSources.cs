using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Panels.Codes;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Panels;

/// <summary>A panel's options, and the records that they find in one database: all that its SQL is made from.</summary>
internal sealed class PanelSources
{
    /// <exception cref="DynRdException">A code finds nothing, or the extract lacks what an option needs.</exception>
    public PanelSources(SqliteConnection database, PanelOptions options)
    {
        Options = options;
        Extract = new ExtractContents(database);
        Periods = new PeriodSql(options.Every);
        Units = new UnitSql(options, Extract);
        new ExtractNeeds(Extract).Require(options);

        var codes = new CodeFinder(database);
        if (options.HasTreatment)
            Treatment = codes.RequireEach(options.TreatmentCodes, "treatment_code", HealthTables.Treatments);
        Running = MeasureBuilder.Running(database, codes, options);
        if (!options.HasEvent)
            Outcome = MeasureBuilder.Outcome(database, codes, options);
        Events = FindEvents(codes, options.OutcomeEvents, "outcome_event");
        Prior = FindEvents(codes, options.ExcludePrior, "exclude_prior");
    }

    public PanelOptions Options { get; }

    public ExtractContents Extract { get; }

    public PeriodSql Periods { get; }

    public UnitSql Units { get; }

    public Measure Running { get; }

    /// <summary>Null if the outcome is <see cref="Events"/>.</summary>
    public Measure? Outcome { get; }

    public EventSet? Events { get; }

    /// <summary>The records that exclude a unit if they come before its first running value.</summary>
    public EventSet? Prior { get; }

    public CodeMatch? Treatment { get; }

    public long CensoredReadings =>
        Running.CensoredReadings
        + (Outcome is null || Outcome.CodesSql == Running.CodesSql ? 0 : Outcome.CensoredReadings);

    /// <summary>What was converted, left out or not found.</summary>
    public IReadOnlyList<Note> Notes =>
        [
            .. Running.Notes,
            .. Outcome?.Notes ?? [],
            .. Treatment?.Notes ?? [],
            .. Events?.Coded?.Notes ?? [],
            .. Prior?.Coded?.Notes ?? [],
        ];

    private EventSet? FindEvents(CodeFinder codes, CodeSet set, string key)
    {
        if (set.IsEmpty)
            return null;

        CodeSet coded = set.Without(EventSet.Death, EventSet.Admission);
        CodeMatch? found = coded.IsEmpty ? null : new ExtractNeeds(Extract).RequireEvents(codes, coded, key);
        return new EventSet(found, set.Has(EventSet.Death), set.Has(EventSet.Admission));
    }
}
