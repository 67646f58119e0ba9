using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Fitting;

/// <summary>Counts the periods from a window's row, itself included, to the end of its trajectory.</summary>
internal static class PeriodsAhead
{
    /// <summary>For each row, the discounted count of those whose outcome was seen.</summary>
    public static void CountSeen(PanelBlock block, ReadOnlySpan<WindowRow> rows, double gamma, Span<double> into)
    {
        // Backwards, so that each of a unit's rows adds to the count of the one after it.
        DiscountedSum count = default;
        int uncounted = 0;
        for (int place = rows.Length - 1; place >= 0; place--)
        {
            (_, int row, int unit) = rows[place];
            bool startsUnit = place == rows.Length - 1 || rows[place + 1].Unit != unit;
            if (startsUnit)
            {
                count = default;
                uncounted = block.LastRowOf(unit);
            }

            for (; uncounted >= row; uncounted--)
                count.Add(block.IsObserved(uncounted) ? 1 : 0, block.Period[uncounted], gamma);
            into[place] = count.Value;
        }
    }
}
