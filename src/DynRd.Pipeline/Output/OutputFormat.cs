namespace DynRd.Pipeline.Output;

/// <summary>The forms in which a command prints its results.</summary>
internal enum OutputFormat
{
    Table,
    Json,
    Csv,
    Markdown,
    Latex,
}
