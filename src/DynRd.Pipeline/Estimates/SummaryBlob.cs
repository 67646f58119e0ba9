using DynRd.Sql.Preparation;
using DynRd.Statistics;
using DynRd.Statistics.Panels;

namespace DynRd.Pipeline.Estimates;

/// <summary>A panel's summary as the cache holds it.</summary>
internal static class SummaryBlob
{
    public static byte[] Write(PanelSummary summary)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        void WriteAll<T>(IReadOnlyList<T> items, Action<T> write)
        {
            writer.Write(items.Count);
            foreach (T item in items)
                write(item);
        }

        writer.Write(summary.Shape.Units);
        writer.Write(summary.Shape.Rows);
        writer.Write(summary.Shape.Periods);
        WriteAll(summary.Shape.Covariates, covariate =>
        {
            writer.Write(covariate.Name);
            writer.Write(covariate.Levels);
            writer.Write(covariate.StandIn ?? double.NaN);
            writer.Write(covariate.IsHistory);
        });
        WriteAll(summary.Shape.Subgroups, subgroup =>
        {
            writer.Write(subgroup.Name);
            writer.Write(subgroup.Units);
            writer.Write(subgroup.Rows);
        });
        writer.Write(summary.RowsRead);
        WriteAll(summary.Warnings, warning =>
        {
            writer.Write(warning.Code);
            writer.Write(warning.Kind.Summary);
            foreach (Host host in Enum.GetValues<Host>())
                writer.Write(warning.Message.For(host));
            writer.Write((int)warning.Message.Privacy);
            writer.Write(warning.Units);
            writer.Write(warning.DroppedRows);
        });
        return stream.ToArray();
    }

    public static PanelSummary Read(ReadOnlySpan<byte> blob)
    {
        using var reader = new BinaryReader(new MemoryStream(blob.ToArray()));
        List<T> ReadAll<T>(Func<T> read) => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];
        double? Optional() => reader.ReadDouble() is var number && !double.IsNaN(number) ? number : null;

        var shape = new PanelShape(reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt32())
        {
            Covariates = ReadAll(() =>
                new Covariate(reader.ReadString(), reader.ReadInt32(), Optional(), reader.ReadBoolean())
            ),
            Subgroups = ReadAll(() => new Subgroup(reader.ReadString(), reader.ReadInt64(), reader.ReadInt64())),
        };
        return new(
            shape,
            reader.ReadInt64(),
            ReadAll(() =>
                new Note(
                    new NoteKind(reader.ReadString(), reader.ReadString()),
                    new Message(
                        reader.ReadString(),
                        reader.ReadString(),
                        reader.ReadString(),
                        reader.ReadString(),
                        (Privacy)reader.ReadInt32()
                    )
                )
                {
                    Units = reader.ReadInt64(),
                    DroppedRows = reader.ReadInt64(),
                }
            )
        );
    }
}
