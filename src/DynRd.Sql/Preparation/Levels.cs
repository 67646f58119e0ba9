using System.Text;
using DynRd.Sql.Native;
using DynRd.Statistics;
using DynRd.Statistics.Numerics;

namespace DynRd.Sql.Preparation;

/// <summary>Numbers the categories of a column as they are met. An empty cell is a category of its own.</summary>
internal sealed class Levels(PanelInput input, string column)
{
    private const string Missing = "(missing)";

    private const int Most = 1000;

    private readonly Dictionary<string, int> byName = [];
    private readonly Dictionary<long, int> byInteger = [];
    private char[] characters = [];

    public List<string> Names { get; } = [];

    public int Of(Value cell, long place)
    {
        switch (cell.Class)
        {
            case StorageClass.Integer:
                long whole = cell.Integer;
                return byInteger.TryGetValue(whole, out int known) ? known : byInteger[whole] = Of(cell.Text, place);
            case StorageClass.Real:
                return Of(Wording.Exact(cell.Real + 0.0), place);
            case StorageClass.Blob:
                throw input.Fault(place, column, "holds a blob. Categories must be numbers or text.");
            default:
                ReadOnlySpan<byte> text = Cells.Trimmed(cell.Utf8);
                Span<char> name = Buffers.Take(ref characters, text.Length);
                return Of(text.IsEmpty ? Missing : name[..Encoding.UTF8.GetChars(text, name)], place);
        }
    }

    private int Of(ReadOnlySpan<char> name, long place)
    {
        if (byName.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out int level))
            return level;
        if (Names.Count == Most)
        {
            throw input.Fault(
                place,
                column,
                $"reaches more than {Wording.Count(Most)} categories. Group its values into fewer."
            );
        }

        Names.Add(name.ToString());
        return byName[Names[^1]] = Names.Count - 1;
    }
}
