using Tossup.Operations;

namespace Tossup.Hosting;

/// <summary>An entry of the request log. Text that does not apply is empty.</summary>
public sealed class TossupRequest
{
    internal TossupRequest()
    {
    }

    /// <summary>Rises from 1, and is not reused after a revert.</summary>
    public long Id { get; internal init; }

    /// <summary>On the exchange clock.</summary>
    public DateTimeOffset Time { get; internal init; }

    /// <summary><c>rest</c>, <c>fix</c> or <c>ws</c>.</summary>
    public string Protocol { get; internal init; } = "";

    /// <summary>The name of the account that sent it.</summary>
    public string Account { get; internal init; } = "";

    /// <summary>What the client sent, with secrets hidden.</summary>
    public string Request { get; internal init; } = "";

    /// <summary>What the exchange answered.</summary>
    public string Reply { get; internal init; } = "";

    /// <summary><c>ok</c>, <c>refused</c>, or <c>lost</c> if the client never had the true answer.</summary>
    public string Outcome { get; internal init; } = "";

    /// <summary>Why it was refused, in words for a person.</summary>
    public string Explanation { get; internal init; } = "";

    /// <summary>The fault that struck it, if one did.</summary>
    public int? FaultId { get; internal init; }

    /// <summary>Whether a revert or reset has undone it.</summary>
    public bool IsReverted { get; internal init; }

    internal static TossupRequest Of(LogEntry entry) => new()
    {
        Id = entry.Id,
        Time = new(entry.Time.Utc),
        Protocol = entry.Kind.Protocol.Word(),
        Account = entry.Account,
        Request = entry.Request,
        Reply = entry.Reply,
        Outcome = entry.Outcome,
        Explanation = entry.Explanation,
        FaultId = entry.Blame?.Fault is > 0 and int id ? id : null,
        IsReverted = entry.IsReverted,
    };
}

/// <summary>Which entries of the request log to read. What is null lets all through.</summary>
public sealed record TossupRequestFilter
{
    /// <summary>Takes the oldest entries after this id, where otherwise the newest are taken.</summary>
    public long? After { get; init; }

    /// <summary>The most entries to take.</summary>
    public int Limit { get; init; } = LogFilter.UsualLimit;

    /// <summary>An account's name.</summary>
    public string? Account { get; init; }

    /// <summary><c>rest</c>, <c>fix</c> or <c>ws</c>.</summary>
    public string? Protocol { get; init; }

    /// <summary>Takes the requests about this order.</summary>
    public string? OrderId { get; init; }

    /// <summary>Leaves out the requests that succeeded.</summary>
    public bool RefusedOnly { get; init; }

    /// <summary>Also takes the requests that a revert or reset undid.</summary>
    public bool IncludeReverted { get; init; }

    internal LogFilter ToFilter() => After < 0 || Limit is < 1 or > RequestLog.MaxEntries
        ? throw RefusalException.InvalidRequest($"After cannot be negative, and Limit must be from 1 to {RequestLog.MaxEntries}")
        : new(After, Limit, Account, Protocol is null ? null : WireWords.Protocols.Choose("Protocol", Protocol), ReadOrderId())
        {
            RefusedOnly = RefusedOnly,
            IncludesReverted = IncludeReverted,
        };

    private Guid? ReadOrderId() => OrderId is null ? null
        : Guid.TryParse(OrderId, out Guid id) ? id
        : throw RefusalException.InvalidRequest($"OrderId must be a UUID, not {Wording.Quote(OrderId)}");
}
