using System.CommandLine;
using DynRd.Pipeline.Simulation.Autoregressive;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands;

/// <summary>The autoregressive model's subcommand, with its parameters.</summary>
internal sealed class AutoregressiveArguments
{
    private const double Huge = 1e6,
        Tiny = 1e-6;

    private readonly List<(
        NumberOption Option,
        Func<AutoregressiveModel, double, AutoregressiveModel> Set
    )> parameters = [];

    /// <param name="faults">Whether to offer the faults of the data, which an oracle has no use for.</param>
    public AutoregressiveArguments(bool faults)
    {
        var d = new AutoregressiveModel();
        Add(new("--periods", "Periods for each unit.", 1, 10_000, d.Periods) { IsWhole = true }, (m, v) =>
            m with
            {
                Periods = (int)v,
            }
        );
        Add(new("--cutoff", "Readings at or above this are treated.", -Huge, Huge, d.Cutoff), (m, v) =>
            m with
            {
                Cutoff = v,
            }
        );
        Add(new("--mean", "The level that readings return to.", -Huge, Huge, d.Mean), (m, v) => m with { Mean = v });
        Add(
            new(
                "--persistence",
                "The share of a reading's distance from the mean that lasts a period.",
                -1,
                1,
                d.Persistence
            ),
            (m, v) => m with { Persistence = v }
        );
        Add(new("--noise", "The standard deviation of each period's shock.", Tiny, Huge, d.Noise), (m, v) =>
            m with
            {
                Noise = v,
            }
        );
        Add(
            new("--drift", "Period t adds this times t + 1; the paper's Setting 2 has 1.", -Huge, Huge, d.Drift),
            (m, v) => m with { Drift = v }
        );
        Add(
            new(
                "--strength",
                "The share of a reading's excess over the mean that treatment removes.",
                -1,
                1,
                d.Strength
            ),
            (m, v) => m with { Strength = v }
        );
        Add(
            new(
                "--start-sd",
                "The standard deviation of first readings. Default: that of untreated readings in the long run.",
                Tiny,
                Huge
            ),
            (m, v) => m with { StartSd = v }
        );
        Add(new("--take-up-above", "The chance of treatment at or above the cutoff.", 0, 1, d.TakeUpAbove), (m, v) =>
            m with
            {
                TakeUpAbove = v,
            }
        );
        Add(new("--take-up-below", "The chance of treatment below the cutoff.", 0, 1, d.TakeUpBelow), (m, v) =>
            m with
            {
                TakeUpBelow = v,
            }
        );
        Add(
            new(
                "--curvature",
                "Adds this times x|x| to the outcome, x being the reading minus the cutoff.",
                -Huge,
                Huge,
                d.Curvature
            ),
            (m, v) => m with { Curvature = v }
        );
        if (!faults)
            return;

        Fault(
            new("--sorting", "The share of readings just above the cutoff that are recorded just below it.", 0, 1, 0),
            (f, v) => f with { Sorting = v }
        );
        Fault(
            new("--sorting-width", "How far above the cutoff sorting reaches.", Tiny, Huge, d.Faults.SortingWidth),
            (f, v) => f with { SortingWidth = v }
        );
        Fault(new("--round", "Record readings as multiples of this; 1 gives whole numbers.", Tiny, Huge), (f, v) =>
            f with
            {
                Round = v,
            }
        );
        Fault(new("--heaping", "The share of readings recorded as multiples of --heaping-step.", 0, 1, 0), (f, v) =>
            f with
            {
                Heaping = v,
            }
        );
        Fault(new("--heaping-step", "The distance between heaps.", Tiny, Huge, d.Faults.HeapingStep), (f, v) =>
            f with
            {
                HeapingStep = v,
            }
        );
        Fault(new("--dropout", "The chance that a unit leaves after any period.", 0, 1, 0), (f, v) =>
            f with
            {
                Dropout = v,
            }
        );
        Fault(new("--dropout-treated", "A further chance that it leaves after a treated period.", 0, 1, 0), (f, v) =>
            f with
            {
                DropoutTreated = v,
            }
        );
    }

    public Command Command { get; } =
        new("autoregressive", "A reading that drifts back to its mean, and that treatment lowers.");

    /// <exception cref="OptionsException">The parameters do not fit together.</exception>
    public AutoregressiveModel Read(ParseResult parsed)
    {
        var model = new AutoregressiveModel();
        foreach ((NumberOption option, Func<AutoregressiveModel, double, AutoregressiveModel> set) in parameters)
            model = option.IsGiven(parsed) ? set(model, option.One(parsed)) : model;

        List<string> errors = [];
        if (!double.IsFinite(model.StartSpread))
            errors.Add("--persistence of 1 or -1 has no long-run spread to start from: give --start-sd.");
        if (model.TakeUpAbove == model.TakeUpBelow)
            errors.Add("--take-up-above must differ from --take-up-below, or the cutoff decides nothing.");
        if (Math.Pow(Math.Abs(model.Persistence - model.Strength), model.Periods) > Huge)
        {
            errors.Add(
                "--persistence minus --strength lies outside -1 to 1, and treated readings explode. Bring the two closer."
            );
        }

        return errors.Count > 0 ? throw new OptionsException([.. errors]) : model;
    }

    private void Add(NumberOption option, Func<AutoregressiveModel, double, AutoregressiveModel> set)
    {
        Command.Add(option);
        parameters.Add((option, set));
    }

    private void Fault(NumberOption option, Func<RecordingFaults, double, RecordingFaults> set) =>
        Add(option, (model, value) => model with { Faults = set(model.Faults, value) });
}
