namespace Tossup.Venue;

/// <summary>What a command did. The events are valid until the transaction ends.</summary>
/// <param name="Grounds">Null unless it was refused.</param>
public readonly record struct Outcome(Rejection Rejection, EventSpan Events, Grounds? Grounds);

/// <summary>
/// Sole use of the exchange, for the length of one call. Neither it nor any object of the state may outlive that call.
/// </summary>
public readonly struct Transaction
{
    private readonly Sequencer _sequencer;

    internal Transaction(Sequencer sequencer, Timestamp now) => (_sequencer, Now) = (sequencer, now);

    public ExchangeState State => _sequencer.State;

    /// <summary>The exchange clock, which stands still for the whole transaction.</summary>
    public Timestamp Now { get; }

    /// <summary>The number of the latest record, which <see cref="State"/> reflects.</summary>
    public long Sequence => _sequencer.Sequence;

    public Outcome Execute<TCommand>(TCommand command, ReadOnlySpan<byte> note = default)
        where TCommand : ICommand => _sequencer.Execute(command, Now, note);

    /// <summary>
    /// Runs an action in turn with the feeds: after they have had every record so far, and before any later one.
    /// A feed that starts from a copy of the state starts here, and so misses nothing and repeats nothing.
    /// </summary>
    public void WhenPublished(Action action) => _sequencer.WhenPublished(action);
}
