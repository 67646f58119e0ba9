using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Fitting;

/// <summary>The variables to regress, and how to fill them in for the rows of a window.</summary>
internal sealed record Responses(int Count, Action<PanelBlock, KernelWindow> Fill)
{
    /// <summary>The places of a ratio's numerator and denominator among the responses.</summary>
    public const int Outcome = 0;

    /// <inheritdoc cref="Outcome"/>
    public const int Treatment = 1;

    /// <summary>The place of a response that has no other beside it.</summary>
    public const int Only = 0;

    /// <summary>Γʸ and Γᴬ.</summary>
    public static Responses FutureSums { get; } = Of(PanelColumn.FutureOutcome, PanelColumn.FutureTreatment);

    /// <summary>Columns of the panel, as they are.</summary>
    public static Responses Of(params PanelColumn[] columns)
    {
        void Fill(PanelBlock block, KernelWindow window)
        {
            for (int response = 0; response < columns.Length; response++)
                Vectors.Gather(block[columns[response]], window.BlockRows, window.Rows.Response(response));
        }

        return new Responses(columns.Length, Fill);
    }
}
