using DynRd.Pipeline.Ingestion.Values;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Layout;

/// <summary>Tells which of a file's first rows is the header. A row is given by its index among them.</summary>
/// <param name="rows">At least one, and none of them empty. An empty line shows as a gap between two.</param>
internal sealed class HeaderSearch(List<TopRow> rows)
{
    /// <summary>The rows that a list of facts above the table, such as "Exported, 2024-01-31", may take.</summary>
    private const int LongestPreamble = 12;

    /// <summary>The same where its rows have more than a label and a value, and so look more like data.</summary>
    private const int LongestWidePreamble = 3;

    /// <summary>Null if no row looks like column names.</summary>
    /// <param name="expectedNames">Columns that the caller is looking for, if any.</param>
    public int? Find(IReadOnlyList<string> expectedNames)
    {
        if (FindByNames(expectedNames) is { } named)
            return named;

        // An unreadable first row may be the header, so it is reported and not skipped.
        if (rows[0] is { Fault: not null, Filled: 0 })
            return 0;
        int? found = FindByShape() ?? (IsRowOfNames(0) ? 0 : null);
        return found is { } index && IsRowOfData(index, expectedNames) ? null : found;
    }

    /// <summary>Whether a row of words is like those below it, so that the file has no header.</summary>
    private bool IsRowOfData(int index, IReadOnlyList<string> expectedNames)
    {
        string[] cells = Array.ConvertAll(rows[index].Cells, ColumnNames.Tidy);
        if (cells.Any(ColumnList.IsUsual) || expectedNames.Any(name => ColumnNames.Find(cells, name) >= 0))
            return false;

        // A header that is repeated, as in joined files, is no sign.
        List<TopRow> below = rows[(index + 1)..].FindAll(row => !row.Cells.SequenceEqual(rows[index].Cells));
        TopRow top = rows[index];
        int[] words = [.. Enumerable.Range(0, cells.Length).Where(top.IsWordAt)];
        bool HeadsValues(int column) => below.Exists(row => row.HasValueAt(column));
        bool Recurs(int column) => below.Exists(row => row.ShapeAt(column) == top.ShapeAt(column));

        // An id is a sure sign. Any other alone is not: a column called smoker may hold smoker and non-smoker.
        bool hasId = words.Any(column => Recurs(column) && top.ShapeAt(column) != top.Cells[column]);
        int signs = words.Count(Recurs) + (top.HasMissingMarks() ? 1 : 0);
        return (hasId || signs > 1) && !words.Any(HeadsValues);
    }

    // The first row with the most of the names. One name alone could be a word in a title.
    private int? FindByNames(IReadOnlyList<string> expectedNames)
    {
        int? best = null;
        int mostFound = 1;
        for (int index = 0; index < rows.Count && mostFound < expectedNames.Count; index++)
        {
            string[] names = Array.ConvertAll(rows[index].Cells, ColumnNames.Tidy);
            int found = expectedNames.Count(name => ColumnNames.Find(names, name) >= 0);
            if (found > mostFound)
            {
                best = index;
                mostFound = found;
            }
        }

        return best;
    }

    // Titles are narrower or emptier than the table, and its names are words where its rows have numbers.
    private int? FindByShape()
    {
        int usualExtent = MedianOfLowerHalf(row => row.Extent);
        int usualFilled = MedianOfLowerHalf(row => row.Filled);
        int? header = null;
        for (int index = 0; index < rows.Count; index++)
        {
            TopRow row = rows[index];
            bool isTitle = row.Extent < usualExtent || 2 * row.Filled <= usualFilled;
            if (isTitle)
                continue;

            bool isWords = header is null ? row.CouldBeNames() : !row.HasValues();
            if (isWords)
            {
                if (header is null || Replaces(index, header.Value))
                    header = index;
            }
            else if (!IsPreamble(index))
            {
                return header ?? NarrowHeaderAbove(index);
            }
        }

        return header;
    }

    // The data have started. A header that names only some of the columns was passed over as a title.
    private int? NarrowHeaderAbove(int firstData) =>
        firstData > 0 && IsRowOfNames(firstData - 1) ? firstData - 1 : null;

    private bool IsRowOfNames(int index) => rows[index].Filled > 1 && rows[index].CouldBeNames();

    /// <summary>Whether a later row of words is a likelier header than the one found so far.</summary>
    private bool Replaces(int later, int header) =>
        (later == header + 1 && HeadsGroupsOf(rows[header], rows[later]))
        || (FollowsGap(later) && StartsTableBelow(later, header));

    // Headings of groups leave more cells empty than the names under them. A column of row names has no heading at all.
    private static bool HeadsGroupsOf(TopRow upper, TopRow lower)
    {
        int rowNameColumns = upper.Cells[0].Length == 0 ? 1 : 0;
        return lower.Filled > upper.Filled + rowNameColumns;
    }

    /// <summary>Whether a row of values is no data, because a gap and a table with a header soon follow it.</summary>
    private bool IsPreamble(int index)
    {
        int longest = rows[index].Extent <= 2 ? LongestPreamble : LongestWidePreamble;
        int end = Math.Min(rows.Count - 1, longest);
        for (int next = index + 1; next < end; next++)
        {
            if (FollowsGap(next))
                return !rows[next].HasValues() && StartsTableBelow(next, index);
        }

        return false;
    }

    /// <summary>Whether a row of words is as full as an earlier row, and has values right under it.</summary>
    private bool StartsTableBelow(int words, int earlier)
    {
        int below = words + 1;
        return rows[words].Filled >= rows[earlier].Filled
            && words < LongestPreamble
            && below < rows.Count
            && rows[below].Line == rows[words].Line + 1
            && rows[below].HasValues()
            && !rows[words].HasMissingMarks();
    }

    private bool FollowsGap(int index) => index > 0 && rows[index].Line > rows[index - 1].Line + 1;

    // The lower half is most likely to be data.
    private int MedianOfLowerHalf(Func<TopRow, int> measure)
    {
        int first = rows.Count / 2;
        int[] sizes = new int[rows.Count - first];
        for (int i = 0; i < sizes.Length; i++)
            sizes[i] = measure(rows[first + i]);
        Array.Sort(sizes);
        return sizes[sizes.Length / 2];
    }
}
