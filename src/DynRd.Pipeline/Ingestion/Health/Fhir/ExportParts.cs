using System.Text.Json;
using Dapper;
using DynRd.Pipeline.Ingestion.Health.Records;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>Stores what one file says should be in its export, and what it holds itself.</summary>
internal sealed class ExportParts(ExtractWriter writer)
{
    public const string Pages = "dynrd_export_pages";
    public const string Files = "dynrd_export_files";

    /// <summary>The type of the resources in which a server says what it could not export.</summary>
    public const string Errors = "OperationOutcome";

    /// <summary>A file that a manifest lists, with the count of its resources if that is given.</summary>
    public void AddListed(string type, long? resources) => AddFile(type, resources, isListed: true);

    /// <summary>How many resources of a type this file holds, outside bundles.</summary>
    public void AddHeld(string type, long resources) => AddFile(type, resources, isListed: false);

    /// <summary>A bundle, which is kept if it is a page of a search or a history.</summary>
    /// <param name="bundle">It need not have its entries.</param>
    /// <param name="matches">How many of those count towards its total.</param>
    public void AddBundle(JsonElement bundle, long matches)
    {
        if (bundle.Get("type"u8).Code() is not ("searchset" or "history"))
            return;
        bool hasNext = bundle.Get("link"u8).Items().Any(link => link.Get("relation"u8).Code() == "next");
        writer.Database.Execute(
            $"INSERT INTO {Pages} (total, matches, has_next, source) VALUES (@total, @matches, @hasNext, @Source)",
            new
            {
                total = bundle.Get("total"u8).Count(),
                matches,
                hasNext,
                writer.Source,
            }
        );
    }

    private void AddFile(string type, long? resources, bool isListed) =>
        writer.Database.Execute(
            $"INSERT INTO {Files} (type, resources, is_listed, source) VALUES (@type, @resources, @isListed, @Source)",
            new
            {
                type,
                resources,
                isListed,
                writer.Source,
            }
        );
}
