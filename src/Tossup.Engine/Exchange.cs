namespace Tossup.Engine;

/// <summary>A request to the exchange. Only the engine defines them.</summary>
public interface ICommand
{
    internal Rejection RunOn(Exchange exchange);
}

/// <summary>
/// The deterministic heart of Tossup: commands and the time go in, events come out. Desks decide, and change
/// <see cref="State"/> only by recording events. Not thread safe.
/// </summary>
public sealed class Exchange
{
    private readonly Recorder _recorder;
    private readonly QuoteTimers _quoteTimers;
    private readonly Rulebook _rules;

    public Exchange(ExchangeState state, Rulebook rules)
    {
        (State, _rules) = (state, rules);
        _recorder = new Recorder(state);
        Cancels = new CancelDesk(state, _recorder, rules);
        Groups = new OrderGroupDesk(state, _recorder, rules);
        var matcher = new Matcher(state, _recorder, rules, Groups);
        Orders = new OrderDesk(state, _recorder, rules, matcher);
        var clerk = new QuoteClerk(state, _recorder);
        Markets = new MarketDesk(state, _recorder, rules, clerk);
        Cashier = new Cashier(state, _recorder, rules);
        Keys = new KeyDesk(state, _recorder, rules);
        Registrar = new Registrar(state, _recorder, rules, Cashier, Groups);
        House = new HouseDesk(state, _recorder, Cashier, Orders, matcher);
        var costs = new QuoteCosts(state, _recorder, rules);
        Quotes = new QuoteDesk(state, _recorder, rules, clerk, costs);
        Rfqs = new RfqDesk(state, clerk, Quotes);
        _quoteTimers = new QuoteTimers(state, _recorder, clerk, costs, Orders, House);
    }

    public ExchangeState State { get; }

    /// <summary>No timer is due before this time.</summary>
    public Timestamp NextTimerAt => State.Timers.Earliest;

    internal OrderDesk Orders { get; }
    internal CancelDesk Cancels { get; }
    internal OrderGroupDesk Groups { get; }
    internal MarketDesk Markets { get; }
    internal Cashier Cashier { get; }
    internal KeyDesk Keys { get; }
    internal Registrar Registrar { get; }
    internal HouseDesk House { get; }
    internal RfqDesk Rfqs { get; }
    internal QuoteDesk Quotes { get; }

    /// <summary>
    /// Runs a command and appends what happened. A refusal changes nothing and appends one <see cref="CommandRefused"/>.
    /// Fire the timers that are due by <paramref name="now"/> first.
    /// </summary>
    public Rejection Execute<TCommand>(TCommand command, Timestamp now, EventBuffer events)
        where TCommand : ICommand
    {
        _recorder.Begin(now, events);
        Rejection rejection = command.RunOn(this);
        if (rejection != Rejection.None) _recorder.Refuse(rejection);
        return rejection;
    }

    /// <summary>The figures behind the refusal that <see cref="Execute"/> has just returned for this command.</summary>
    public Grounds Explain(ICommand command, Rejection rejection) =>
        new(rejection, Asked.By(command, State), State, _rules, _recorder);

    /// <summary>Fires the earliest timer due by <paramref name="now"/>, at its own time. False if there is none.</summary>
    public bool FireTimer(Timestamp now, EventBuffer events)
    {
        if (!State.Timers.TryTakeDue(now, out Timer timer)) return false;

        _recorder.Begin(timer.Due, events);
        if (timer.Kind == TimerKind.MarketPhase) Markets.TakeTimedStep(State.Markets[new MarketId((int)timer.Subject)]);
        else if (timer.Kind == TimerKind.Rfq) _quoteTimers.TakeTimedStep(State.Rfqs.Find(timer.Subject)!);
        else _recorder.Cancel(State.Orders[new OrderId(timer.Subject)], CancelReason.Expired);
        return true;
    }
}
