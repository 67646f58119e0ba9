namespace DynRd.Pipeline.Tests.Studies.Loading;

/// <summary>What a file holds: some patients, with outcomes that differ from every other content's.</summary>
internal sealed record Content(int Version, int FirstPatient, int Patients);

/// <summary>Which files count in each mode, as docs/studies.md says it. It knows nothing of databases.</summary>
internal sealed class DeliveryModel(string mode, bool isExtract)
{
    /// <summary>Every file that came, in order of rank, whether or not it is still there.</summary>
    private readonly List<(string Name, Content Content)> received = [];

    public SortedDictionary<string, Content> Inbox { get; } = new(StringComparer.Ordinal);

    public IEnumerable<string> Departed => received.Where(HasLeft).Select(file => file.Name);

    /// <summary>Whether some rows that count could not be read again.</summary>
    public bool HasArchivedRows => mode == "append" && received.Exists(file => !Inbox.ContainsValue(file.Content));

    /// <summary>In order: a later one's row replaces an earlier one's.</summary>
    public IEnumerable<Content> Counted =>
        mode switch
        {
            "append" => received.Select(file => file.Content).Distinct(),
            "mirror" => Inbox.Values.Reverse().Distinct().Reverse(),
            _ => [Inbox.Values.Last()],
        };

    /// <summary>A content that is new. Under a known name it is a correction.</summary>
    public void Deliver(string name, Content content)
    {
        Inbox[name] = content;
        int own = received.FindIndex(file => file.Name == name);
        if (own < 0)
        {
            received.Add((name, content));
            return;
        }

        // A content lives on at its rank, under its copy's name. A table's copy must still be in the inbox.
        Content former = received[own].Content;
        bool isOriginal = received.FindIndex(file => file.Content == former) == own;
        int copy = received.FindIndex(file =>
            file.Content == former && file.Name != name && (isExtract || !HasLeft(file))
        );
        if (isOriginal && copy >= 0)
        {
            received[own] = received[copy];
            received.RemoveAt(copy);
            received.Add((name, content));
            return;
        }

        received[own] = (name, content);
        if (isOriginal)
            received.RemoveAll(file => file.Content == former);
    }

    /// <summary>A known content under a new name. It takes the place of a file that had it and has left.</summary>
    public void Repeat(string name, Content content)
    {
        int left = received.FindIndex(file => file.Content == content && HasLeft(file));
        Inbox[name] = content;
        if (left < 0)
            received.Add((name, content));
        else
            received[left] = (name, content);
    }

    public void Unload(string name) => received.RemoveAll(file => file.Name == name);

    /// <summary>With other reading options, only the files that are there can count.</summary>
    public void ReadAgain() => received.RemoveAll(HasLeft);

    private bool HasLeft((string Name, Content Content) file) => Inbox.GetValueOrDefault(file.Name) != file.Content;
}
