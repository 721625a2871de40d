using Tossup.Sandbox;

namespace Tossup.Hosting;

/// <summary>Something to go wrong with clients' traffic.</summary>
/// <param name="On"><c>rest</c>, <c>fix</c> or <c>ws</c>.</param>
/// <param name="Do">
/// <c>fail</c>, <c>lose_reply</c>, <c>delay</c>, <c>disconnect</c>, <c>drop</c>, <c>stall</c>, <c>read_lag</c> or
/// <c>rate_limit</c>.
/// </param>
public sealed record TossupFault(string On, string Do)
{
    /// <summary>An operation such as <c>POST /portfolio/events/orders</c>, a MsgType or a frame type. Null is any.</summary>
    public string? Match { get; init; }

    /// <summary>Null is anyone.</summary>
    public string? Account { get; init; }

    /// <summary>Of a delay, a stall or a lag. It has passed when it has on either the wall clock or the exchange clock.</summary>
    public TimeSpan? Duration { get; init; }

    /// <summary>How often it strikes. Null is until it is cleared.</summary>
    public long? Times { get; init; }

    /// <summary>How many matching messages pass first.</summary>
    public long After { get; init; }

    /// <summary>The chance that it strikes each message, drawn from the exchange's seed.</summary>
    public double Probability { get; init; } = 1;

    internal FaultTerms ToTerms() =>
        new(On, Do, Match, Account, (long?)Duration?.TotalMilliseconds, Times, After, Probability);
}

/// <summary>A fault that has been set, and how far it has got.</summary>
public sealed class TossupFaultStatus
{
    internal TossupFaultStatus(Fault fault)
    {
        FaultTerms terms = fault.Terms;
        (Id, Matched, Fired) = (fault.Id, fault.Matched, fault.Fired);
        Fault = new TossupFault(terms.On, terms.Do)
        {
            Match = terms.Match,
            Account = terms.Account,
            Duration = fault.Length,
            Times = terms.Times,
            After = terms.After,
            Probability = terms.Probability,
        };
    }

    /// <summary>What <see cref="TossupRequest.FaultId"/> calls it.</summary>
    public int Id { get; }

    /// <summary>As it was set.</summary>
    public TossupFault Fault { get; }

    /// <summary>The matching messages that it has met, struck or not.</summary>
    public long Matched { get; }

    /// <summary>How often it has struck.</summary>
    public long Fired { get; }
}
