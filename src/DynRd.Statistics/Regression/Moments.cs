using DynRd.Statistics.Numerics;

namespace DynRd.Statistics.Regression;

/// <summary>
/// The weighted sums that fix a least-squares fit with one intercept per group. Values are summed as differences from an anchor,
/// the first row seen in their group, so that a large common level costs no digits.
/// </summary>
internal sealed class Moments(Layout layout, int groups)
{
    private readonly int width = layout.Width;
    private double[] weighted = [];

    public Layout Layout => layout;

    public int Groups => groups;

    public long Rows { get; set; }

    /// <summary>Σw by group; 0 for a group with no rows.</summary>
    public double[] Weights { get; } = new double[groups];

    /// <summary>The anchor of each column, group after group. Indicators are anchored at 0.</summary>
    public double[] Anchors { get; } = new double[groups * layout.Width];

    /// <summary>Σw(v − anchor), laid out like the anchors.</summary>
    public double[] Sums { get; } = new double[groups * layout.Width];

    /// <summary>Σw(a − anchor)(b − anchor) at [a × width + b], for each regressor a and column b ≥ a.</summary>
    public double[] Products { get; } = new double[layout.Regressors * layout.Width];

    /// <summary>Σw(v − anchor)² for each response.</summary>
    public double[] Squares { get; } = new double[layout.Responses];

    public void Add(WindowRows rows)
    {
        Rows += rows.Count;
        AddWeights(rows);
        Span<double> product = Buffers.Take(ref weighted, rows.Count);

        // Last column first, so that every later column is already anchored when it is multiplied.
        for (int c = rows.Columns.Length - 1; c >= 0; c--)
        {
            AnchorAndSum(rows, c, product);
            if (c >= layout.Dense)
                Squares[c - layout.Dense] += Vectors.Dot(product, rows.Columns[c]);
            for (int other = c; c < layout.Dense && other < rows.Columns.Length; other++)
                Products[c * width + layout.NumberOf(other)] += Vectors.Dot(product, rows.Columns[other]);
        }

        for (int slot = 0; slot < layout.Slots; slot++)
            AddIndicators(rows, slot);
    }

    /// <summary>Takes in the sums of other rows, whose group g is <paramref name="groupOf"/>[g] here, or g itself.</summary>
    public void Merge(Moments other, ReadOnlySpan<int> groupOf = default)
    {
        Rows += other.Rows;
        Vectors.AddScaled(Products, 1, other.Products);
        Vectors.AddScaled(Squares, 1, other.Squares);
        double[] shift = new double[width],
            moved = new double[width];
        for (int from = 0; from < other.Groups; from++)
        {
            int to = groupOf.IsEmpty ? from : groupOf[from];
            double weight = other.Weights[from];
            if (weight == 0)
                continue;
            if (Weights[to] == 0)
                other.Anchors.AsSpan(from * width, width).CopyTo(Anchors.AsSpan(to * width));

            // Σw(a + δa)(b + δb) = Σwab + δa Σw(b + δb) + δb Σwa
            ReadOnlySpan<double> sums = other.Sums.AsSpan(from * width, width);
            for (int c = 0; c < width; c++)
            {
                shift[c] = other.Anchors[from * width + c] - Anchors[to * width + c];
                Sums[to * width + c] += moved[c] = sums[c] + weight * shift[c];
            }

            for (int a = 0; a < layout.Regressors; a++)
            {
                Span<double> row = Products.AsSpan(a * width + a, width - a);
                Vectors.AddScaled(row, shift[a], moved.AsSpan(a));
                Vectors.AddScaled(row, sums[a], shift.AsSpan(a));
            }

            for (int c = layout.Regressors; c < width; c++)
                Squares[c - layout.Regressors] += shift[c] * (moved[c] + sums[c]);
            Weights[to] += weight;
        }
    }

    private void AddWeights(WindowRows rows)
    {
        ReadOnlySpan<int> group = rows.Group.AsSpan(0, rows.Count);
        (double[] weight, double[] totals) = (rows.Weight, Weights);
        for (int i = 0; i < group.Length; i++)
        {
            ref double total = ref totals[group[i]];
            for (int c = 0; total == 0 && c < rows.Columns.Length; c++)
                Anchors[group[i] * width + layout.NumberOf(c)] = rows.Columns[c][i];
            total += weight[i];
        }
    }

    private void AnchorAndSum(WindowRows rows, int column, Span<double> product)
    {
        ReadOnlySpan<int> group = rows.Group.AsSpan(0, product.Length);
        ReadOnlySpan<double> weight = rows.Weight.AsSpan(0, product.Length);
        Span<double> values = rows.Columns[column].AsSpan(0, product.Length);
        (double[] anchors, double[] sums, int stride, int number) = (Anchors, Sums, width, layout.NumberOf(column));
        for (int i = 0; i < product.Length; i++)
        {
            int at = group[i] * stride + number;
            sums[at] += product[i] = weight[i] * (values[i] -= anchors[at]);
        }
    }

    private void AddIndicators(WindowRows rows, int slot)
    {
        for (int i = 0, count = rows.Count; i < count; i++)
        {
            int number = rows.SlotColumn[slot][i];
            double value = rows.Weight[i] * rows.SlotValue[slot][i];
            Sums[rows.Group[i] * width + number] += value;
            for (int c = 0; c < rows.Columns.Length; c++)
            {
                Products[c < layout.Dense ? c * width + number : number * width + layout.NumberOf(c)] +=
                    value * rows.Columns[c][i];
            }

            for (int other = slot; other < layout.Slots; other++)
                Products[number * width + rows.SlotColumn[other][i]] += value * rows.SlotValue[other][i];
        }
    }
}
