using DynRd.Statistics.Panels;

namespace DynRd.Pipeline.Simulation;

/// <summary>A model whose rule treats a unit at or above a cutoff. It holds no state, so threads share one.</summary>
internal interface ISimulator
{
    /// <summary>The most rows that a unit has.</summary>
    int Periods { get; }

    double Cutoff { get; }

    /// <summary>Whether the treatment taken can differ from the rule.</summary>
    bool HasImperfectTakeUp { get; }

    /// <summary>The kinds of patient that units cycle through; none when all units are alike.</summary>
    IReadOnlyList<string> PatientTypes { get; }

    SampleColumns Columns => new();

    /// <summary>
    /// Everything but the seed that decides a sample, as JSON. Stored replications are found by this very text, so the
    /// names and order of a model's public properties must not change.
    /// </summary>
    string Settings { get; }

    /// <summary>Draws a block's units. Each unit's rows depend on the seed and its own number alone.</summary>
    /// <param name="seed">Names the sample.</param>
    /// <param name="firstUnit">The number in the sample, from 0, of the block's first unit.</param>
    /// <param name="block">
    /// Takes the units' starts, periods, treatments, outcomes (NaN if unseen) and covariate.
    /// </param>
    /// <param name="running">Takes the running variable, NaN where ineligible.</param>
    void Fill(long seed, int firstUnit, PanelBlock block, double[] running);
}
