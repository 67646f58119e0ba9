namespace DynRd.Pipeline.Ingestion.Columns;

/// <summary>What is known of a column before its cells are seen.</summary>
internal enum Role
{
    Unknown,

    /// <summary>It is kept exactly as written.</summary>
    Text,

    /// <summary>Whole numbers or text, with every digit and leading zero.</summary>
    Id,

    /// <summary>As <see cref="Id"/>, but it may also hold dates, or decimals that no two spellings share.</summary>
    Key,

    /// <summary>Numbers, or yes and no.</summary>
    Number,

    /// <summary>Numbers or dates, or else labels alone.</summary>
    Period,
    Date,
}
