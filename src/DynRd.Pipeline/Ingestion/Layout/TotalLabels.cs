using System.Text;

namespace DynRd.Pipeline.Ingestion.Layout;

internal enum TotalLabel
{
    No,

    /// <summary>"Mean glucose" or "Total cholesterol".</summary>
    Perhaps,

    /// <summary>"Total" or "Overall mean".</summary>
    Yes,
}

/// <summary>Tells from a row's first words whether it sums up the others.</summary>
internal static class TotalLabels
{
    private static readonly string[] Totals =
    [
        "total",
        "totals",
        "subtotal",
        "subtotals",
        "sum",
        "sums",
        "average",
        "averages",
        "avg",
        "mean",
        "means",
        "median",
        "overall",
        "summe",
        "gesamt",
        "gesamtergebnis",
        "mittelwert",
        "totaal",
        "totale",
        "totalt",
        "somme",
        "moyenne",
    ];

    private static readonly string[] Companions =
    [
        "grand",
        "sub",
        "weighted",
        "pooled",
        "column",
        "sample",
        "cohort",
        "of",
        "for",
        "across",
        "all",
        "rows",
        "units",
        "patients",
        "subjects",
        "sites",
    ];

    public static TotalLabel Of(ReadOnlySpan<byte> label)
    {
        label = label.IndexOf((byte)'(') is > 0 and int remark ? label[..remark] : label;
        bool total = false,
            all = false,
            other = false;
        int words = 0;
        foreach (Range range in label.SplitAny(" :,-_"u8))
        {
            ReadOnlySpan<byte> word = label[range];
            if (word.IsEmpty)
                continue;
            all |= words++ == 0 && Ascii.EqualsIgnoreCase(word, "all"u8);
            if (IsIn(Totals, word))
                total = true;
            else
                other = other || !IsIn(Companions, word);
        }

        // ALL alone is a diagnosis.
        return !(total || (all && words > 1)) ? TotalLabel.No
            : other ? TotalLabel.Perhaps
            : TotalLabel.Yes;
    }

    private static bool IsIn(string[] words, ReadOnlySpan<byte> word)
    {
        foreach (string known in words)
        {
            if (known.Length == word.Length && Ascii.EqualsIgnoreCase(word, known))
                return true;
        }

        return false;
    }
}
