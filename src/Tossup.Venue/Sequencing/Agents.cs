namespace Tossup.Venue;

/// <summary>
/// Something that trades on the exchange clock by itself, such as a simulated market maker. Its turns come in order with
/// the timers, so a manual clock gives the same story every time. It is only ever called with the exchange to itself.
/// </summary>
public interface IAgent
{
    /// <summary>Asked before every command, so it must be cheap. <see cref="Timestamp.Never"/> if it has nothing to do.</summary>
    Timestamp NextTurnAt(ExchangeState state);

    /// <summary>Does a little work at the turn's own time.</summary>
    /// <param name="horizon">The time that the clock is on its way to, so that an agent may skip what nobody will see.</param>
    void TakeTurn(Transaction turn, Timestamp horizon);
}

internal sealed class Agents(Action<string> warn)
{
    private readonly List<IAgent> _agents = [];

    public void Add(IAgent agent) => _agents.Add(agent);

    public (IAgent? Agent, Timestamp At) Next(ExchangeState state)
    {
        (IAgent? Agent, Timestamp At) next = (null, Timestamp.Never);
        foreach (IAgent agent in _agents)
        {
            Timestamp at = agent.NextTurnAt(state);
            if (at < next.At) next = (agent, at);
        }

        return next;
    }

    public void GiveTurn(IAgent agent, Transaction turn, Timestamp horizon)
    {
        try
        {
            agent.TakeTurn(turn, horizon);
        }
        catch (Exception bug) when (bug is not VenueUnavailableException)
        {
            _agents.Remove(agent);
            warn($"internal error: {agent.GetType().Name} has stopped trading: {bug}");
        }
    }
}
