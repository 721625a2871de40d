namespace Tossup.Engine.Tests;

/// <summary>A real engine on a manual clock, with a journal of all that it has said.</summary>
public sealed class Scenario
{
    private readonly List<(Timestamp Time, EventBuffer Events)> _journal = [];
    private Exchange _engine;

    public Scenario(Rulebook rules, Timestamp start)
    {
        (Rules, Now, _engine) = (rules, start, new Exchange(new ExchangeState(), rules));
        Run(new OpenExchange(new PublicIds(Salt: 1))).ShouldSucceed();
    }

    public Rulebook Rules { get; private set; }
    public Timestamp Now { get; private set; }
    public ExchangeState State => _engine.State;
    public IEnumerable<Event> Events => _journal.SelectMany(record => Listed(record.Events));

    /// <summary>Runs a command, and holds a refusal to its promise of one event.</summary>
    public Outcome Run(ICommand command)
    {
        var events = new EventBuffer();
        Rejection rejection = _engine.Execute(command, Now, events);
        _journal.Add((Now, events));

        var outcome = new Outcome(rejection, [.. Listed(events)]);
        if (rejection != Rejection.None) Assert.Equal(rejection, Assert.Single(outcome.Events).Refused.Reason);
        return outcome;
    }

    public Outcome Advance(decimal seconds) => AdvanceTo(Now + Seconds(seconds));

    public Outcome AdvanceTo(Timestamp time)
    {
        List<Event> fired = [];
        for (var events = new EventBuffer(); _engine.FireTimer(time, events); events = new EventBuffer())
        {
            _journal.Add((State.Now, events));
            fired.AddRange(Listed(events));
        }

        Now = time;
        return new Outcome(Rejection.None, fired);
    }

    /// <summary>Goes on from a snapshot, as after a restart.</summary>
    public void Restart(Rulebook? rules = null)
    {
        Rules = rules ?? Rules;
        _engine = new Exchange(FromSnapshot(), Rules);
    }

    public void ShouldBeSound()
    {
        Assert.Empty(Audit.Violations(State));

        var replayed = new ExchangeState();
        foreach ((Timestamp time, EventBuffer events) in _journal) replayed.Apply(events.All, time);
        StateFacts.ShouldBeEqual(State, replayed);
        StateFacts.ShouldBeEqual(State, FromSnapshot());
    }

    public ExchangeState FromSnapshot()
    {
        var restored = new ExchangeState();
        foreach (EventSpan chunk in StateDescription.Whole(State)) restored.Apply(chunk, State.Now);
        return restored;
    }

    private static IEnumerable<Event> Listed(EventBuffer events) =>
        Enumerable.Range(0, events.Count).Select(index => events.All[index]);
}
