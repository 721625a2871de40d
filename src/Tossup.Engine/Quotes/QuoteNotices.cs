namespace Tossup.Engine;

/// <summary>A request for quote was made, or went to another stage. The end of its quotes comes before its own.</summary>
public sealed record RfqChanged(Rfq Rfq, bool IsNew = false) : Notice
{
    internal override void ApplyTo(ExchangeState state)
    {
        state.Rfqs.Put(Rfq);
        state.Timers.Watch(Rfq);
    }
}

/// <summary>A quote was made, or took another status.</summary>
public sealed record QuoteChanged(Quote Quote) : Notice
{
    internal override void ApplyTo(ExchangeState state) => state.Rfqs.Put(Quote);
}

/// <summary>Another quote is now the best on a request that follows its best quote. It changes nothing.</summary>
/// <param name="IsGone">Whether none is left to rank. Then <paramref name="Quote"/> is the one that was best until now.</param>
public sealed record BestQuoteChanged(Quote Quote, bool IsGone) : Notice
{
    internal override void ApplyTo(ExchangeState state)
    {
    }
}

/// <summary>An acceptance was sent again, and this is the quote that it took the first time. It changes nothing.</summary>
public sealed record AcceptanceRepeated(Guid Quote) : Notice
{
    internal override void ApplyTo(ExchangeState state)
    {
    }
}

/// <summary>It appears only in a description of the state.</summary>
public sealed record RfqSerialsRestored(long Rfq, long Quote) : Notice
{
    internal override void ApplyTo(ExchangeState state) => (state.Rfqs.LastRfq, state.Rfqs.LastQuote) = (Rfq, Quote);
}
