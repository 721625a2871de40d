namespace Tossup.Venue;

/// <summary>Which rows of the history to read, newest first. What is null does not narrow it.</summary>
public sealed record HistoryQuery
{
    /// <summary>Needed for everything but trades, which belong to nobody.</summary>
    public MemberId? Member { get; init; }
    public IReadOnlyCollection<AccountId>? Accounts { get; init; }
    public IReadOnlyCollection<MarketId>? Markets { get; init; }

    /// <summary>For fills.</summary>
    public OrderId? Order { get; init; }

    /// <summary>For orders: filled, or canceled.</summary>
    public OrderStatus? Status { get; init; }

    /// <summary>Both ends are included. An order's time is when it was placed.</summary>
    public Timestamp? From { get; init; }
    public Timestamp? To { get; init; }

    /// <summary>The cursor: only rows with a lower <see cref="Dated{T}.Number"/>.</summary>
    public long? Before { get; init; }
    public int Limit { get; init; } = 100;
}

/// <param name="Number">Rises with time. For an order, a trade or a transfer it is that thing's own number.</param>
public readonly record struct Dated<T>(long Number, Timestamp At, T Value);

/// <summary>A fill, and its order just after it. The taker's fill also stands for the public trade.</summary>
public sealed record PastFill(OrderState Order, Fill Fill);
