using System.Text;

namespace DynRd.Pipeline.Ingestion.Layout;

/// <summary>Whether a row's label says that it sums up the others.</summary>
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

    /// <summary>Words that may stand beside one of <see cref="Totals"/> and leave no doubt.</summary>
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
        // As in "Total (n = 3)".
        int bracket = label.IndexOf((byte)'(');
        if (bracket > 0)
            label = label[..bracket];

        int words = 0;
        bool startsWithAll = false;
        bool hasTotalWord = false;
        bool hasOtherWord = false;
        foreach (Range range in label.SplitAny(" :,-_"u8))
        {
            ReadOnlySpan<byte> word = label[range];
            if (word.IsEmpty)
                continue;
            if (words == 0)
                startsWithAll = Ascii.EqualsIgnoreCase(word, "all"u8);
            words++;
            if (IsIn(Totals, word))
                hasTotalWord = true;
            else if (!hasOtherWord)
                hasOtherWord = !IsIn(Companions, word);
        }

        // ALL alone is a diagnosis.
        bool sumsUp = hasTotalWord || (startsWithAll && words > 1);
        if (!sumsUp)
            return TotalLabel.No;
        return hasOtherWord ? TotalLabel.Perhaps : TotalLabel.Yes;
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
