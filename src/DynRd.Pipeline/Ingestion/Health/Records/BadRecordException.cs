using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>One row or resource cannot be read. Its reader catches this, and rejects it.</summary>
internal sealed class BadRecordException(Message reason) : Exception
{
    /// <summary>The rest of a sentence that starts with "line 7". It holds no values.</summary>
    public Message Reason => reason;
}
