using Dapper;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Panels.Codes;

/// <summary>Words the error for terms that find nothing, with the codes that may have been meant.</summary>
/// <param name="db">The database.</param>
/// <param name="tables">The tables that were searched.</param>
/// <param name="codings">Their codings.</param>
internal sealed class NearCodes(SqliteConnection db, string[] tables, List<StoredCoding> codings)
{
    private const int MostTermsNamed = 5;
    private const int MostOffered = 8;

    /// <summary>Codes that share fewer first characters than this are not alike.</summary>
    private const int ShortestSharedStart = 2;

    public Message Explain(List<CodeTerm> terms, string optionKey)
    {
        string named = string.Join(", ", terms.Take(MostTermsNamed).Select(term => term.Text));
        if (terms.Count > MostTermsNamed)
            named += $" or {Wording.Count(terms.Count - MostTermsNamed)} more";

        string searched = string.Join(
            " or ",
            tables.Select(table => table.Replace("dynrd_", "", StringComparison.Ordinal))
        );
        if (codings.Count == 0)
        {
            Message how = InStudy("in a [[load]] step", "with dynrd load");
            return $"{Option(optionKey)} is {named}, but the database has no {searched}. "
                + $"Load the files that hold them {how}.";
        }

        return $"No {searched} have the code {named}, given as {Option(optionKey)}.{Offers(terms)}{PrefixHint(terms)} "
            + $"dynrd codes finds codes by their labels.";
    }

    private static string WithLabel(string code, string? label) => label is null ? code : $"{code} ({label})";

    private string PrefixHint(List<CodeTerm> terms)
    {
        bool StartsIcdCodes(CodeTerm term) =>
            codings
                .SelectMany(each => each.Codes)
                .Any(code => code.Dotted is not null && term.AsPrefix().Matches(code));

        return
            terms.Take(MostTermsNamed).FirstOrDefault(term => !term.HasDescendants && StartsIcdCodes(term)) is { } stem
            ? $" {stem.Text}* finds all the codes that start so."
            : "";
    }

    private string Offers(List<CodeTerm> terms)
    {
        ILookup<string, string?> labels = Labels();
        string[] near =
        [
            .. terms.Take(MostTermsNamed).SelectMany(term => Near(term, labels)).Distinct().Take(MostOffered),
        ];
        if (near.Length > 0)
            return $" Near codes are {string.Join("; ", near)}.";

        IEnumerable<string> commonest = tables
            .SelectMany(table => HealthTables.CommonestCodes(db, table, MostOffered))
            .OrderByDescending(each => each.Rows)
            .Take(MostOffered)
            .Select(each => WithLabel(each.Code, each.Label));
        return $" The commonest codes are {string.Join("; ", commonest)}.";
    }

    /// <summary>
    /// The same code in another system, then slips of the finger, labels, and codes that start alike.
    /// </summary>
    private IEnumerable<string> Near(CodeTerm term, ILookup<string, string?> labels)
    {
        const int SameCode = int.MaxValue;
        const int Slip = SameCode - 1;
        const int InLabel = SameCode - 2;
        string typed = CodeIndex.Key(term.Code);
        string? slip = Names.Nearest(term.Code, codings.SelectMany(each => each.Codes, (_, code) => code.Code));

        int Nearness(SystemCode code, string? label)
        {
            string key = CodeIndex.Key(code.Code);
            if (key == typed)
                return SameCode;
            if (code.Code == slip)
                return Slip;
            bool isWord = typed.Length > ShortestSharedStart && typed.Any(char.IsLetter);
            if (isWord && label?.Contains(term.Code, StringComparison.OrdinalIgnoreCase) == true)
                return InLabel;
            return key.AsSpan().CommonPrefixLength(typed);
        }

        return from coding in codings
            let label = labels[coding.Code].FirstOrDefault()
            let code = coding.Codes.MaxBy(each => Nearness(each, label))
            let nearness = Nearness(code, label)
            where nearness >= ShortestSharedStart
            orderby nearness descending, code.Code
            select WithLabel(term.System is null ? code.Code : code.ToString(), label);
    }

    private ILookup<string, string?> Labels() =>
        tables
            .SelectMany(table => db.Query<(string Code, string? Label)>($"SELECT DISTINCT code, label FROM {table}"))
            .ToLookup(each => each.Code, each => each.Label);
}
