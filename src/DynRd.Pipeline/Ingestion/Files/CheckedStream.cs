using System.Text;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Files;

/// <summary>Turns the faults of a stream that unpacks or decodes into errors for the user.</summary>
/// <param name="inner">The stream, which is closed with this one.</param>
/// <param name="damaged">What to say if its input is not valid.</param>
internal sealed class CheckedStream(Stream inner, Message damaged) : ReadOnlyStream
{
    private long total;

    /// <summary>The most that may come out of the stream, and what to say if more does.</summary>
    public (long Bytes, Message Exceeded)? Limit { get; init; }

    public override int Read(Span<byte> buffer)
    {
        int count;
        try
        {
            count = inner.Read(buffer);
        }
        catch (Exception fault) when (fault is InvalidDataException or DecoderFallbackException)
        {
            throw new DynRdException(damaged);
        }

        total += count;
        if (Limit is { } limit && total > limit.Bytes)
            throw new DynRdException(limit.Exceeded);
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }
}
