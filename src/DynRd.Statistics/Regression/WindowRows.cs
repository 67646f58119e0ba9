using DynRd.Statistics.Numerics;

namespace DynRd.Statistics.Regression;

/// <summary>The columns of a regression, numbered in this order: dense regressors, indicators, responses.</summary>
/// <param name="Dense">Regressors with a value in every row.</param>
/// <param name="Responses">The variables regressed on them.</param>
/// <param name="Indicators">Regressors that are mostly zero, such as a factor's levels.</param>
/// <param name="Slots">How many indicators each row sets.</param>
internal readonly record struct Layout(int Dense, int Responses, int Indicators = 0, int Slots = 0)
{
    public int Regressors => Dense + Indicators;

    public int Width => Regressors + Responses;

    /// <summary>The number of one of <see cref="WindowRows.Columns"/>.</summary>
    public int NumberOf(int column) => column < Dense ? column : column + Indicators;
}

/// <summary>A batch of rows of positive weight, in columns, each unit's together. Sums use the columns as scratch and change them.</summary>
internal sealed class WindowRows(Layout layout)
{
    public Layout Layout => layout;

    public int Count => UnitStart[Units];

    public int Units { get; set; }

    /// <summary>Unit u has the rows from UnitStart[u] up to, not including, UnitStart[u + 1].</summary>
    public int[] UnitStart { get; set; } = [0];

    /// <summary>Which intercept a row has, from 0.</summary>
    public int[] Group { get; private set; } = [];

    public double[] Weight { get; private set; } = [];

    /// <summary>The dense regressors, then the responses.</summary>
    public double[][] Columns { get; } = Buffers.Columns<double>(layout.Dense + layout.Responses);

    /// <summary>For each slot, the number of the regressor that a row sets. Numbers rise with the slot.</summary>
    public int[][] SlotColumn { get; } = Buffers.Columns<int>(layout.Slots);

    /// <summary>For each slot, the value that it is set to.</summary>
    public double[][] SlotValue { get; } = Buffers.Columns<double>(layout.Slots);

    public Span<double> Response(int response) => Columns[layout.Dense + response].AsSpan(0, Count);

    /// <summary>Makes room for <see cref="Count"/> rows. The columns' contents are not kept.</summary>
    public void Reserve()
    {
        Group = Buffers.AtLeast(Group, Count);
        Weight = Buffers.AtLeast(Weight, Count);
        for (int c = 0; c < Columns.Length; c++)
            Columns[c] = Buffers.AtLeast(Columns[c], Count);
        for (int slot = 0; slot < layout.Slots; slot++)
        {
            SlotColumn[slot] = Buffers.AtLeast(SlotColumn[slot], Count);
            SlotValue[slot] = Buffers.AtLeast(SlotValue[slot], Count);
        }
    }
}
