using System.CommandLine;
using DynRd.Pipeline.Commands.Flags;
using DynRd.Pipeline.Simulation.Autoregressive;
using static DynRd.Pipeline.Commands.Simulations.SharedFlags;

namespace DynRd.Pipeline.Commands.Simulations;

/// <summary>The faults with which the autoregressive model's readings are recorded, on a command line.</summary>
internal sealed class RecordingFaultFlags
{
    private static readonly RecordingFaults Defaults = new();

    private readonly NumberOption sorting = Share(
        "--sorting",
        "The share of readings just above the cutoff that are recorded just below it.",
        Defaults.Sorting
    );
    private readonly NumberOption sortingWidth = Positive(
        "--sorting-width",
        "How far above the cutoff sorting reaches.",
        Defaults.SortingWidth
    );
    private readonly NumberOption round = Positive(
        "--round",
        "Record readings as multiples of this; 1 gives whole numbers."
    );
    private readonly NumberOption heaping = Share(
        "--heaping",
        "The share of readings recorded as multiples of --heaping-step.",
        Defaults.Heaping
    );
    private readonly NumberOption heapingStep = Positive(
        "--heaping-step",
        "The distance between heaps.",
        Defaults.HeapingStep
    );
    private readonly NumberOption dropout = Share(
        "--dropout",
        "The chance that a unit leaves after any period.",
        Defaults.Dropout
    );
    private readonly NumberOption dropoutTreated = Share(
        "--dropout-treated",
        "A further chance that it leaves after a treated period.",
        Defaults.DropoutTreated
    );

    public IEnumerable<Option> All => [sorting, sortingWidth, round, heaping, heapingStep, dropout, dropoutTreated];

    public RecordingFaults Read(ParseResult parsed) =>
        new()
        {
            Sorting = sorting.Read(parsed),
            SortingWidth = sortingWidth.Read(parsed),
            Round = round.ReadOrNull(parsed) ?? Defaults.Round,
            Heaping = heaping.Read(parsed),
            HeapingStep = heapingStep.Read(parsed),
            Dropout = dropout.Read(parsed),
            DropoutTreated = dropoutTreated.Read(parsed),
        };
}
