using Tossup.Sandbox;

namespace Tossup.Hosting;

/// <summary>An entry of the request log. Text that does not apply is empty.</summary>
public sealed class TossupRequest
{
    private readonly LogEntry _entry;

    internal TossupRequest(LogEntry entry) => _entry = entry;

    /// <summary>Rises from 1, and is not reused after a revert.</summary>
    public long Id => _entry.Id;

    /// <summary>On the exchange clock.</summary>
    public DateTimeOffset Time => new(_entry.Time.Utc);

    /// <summary><c>rest</c>, <c>fix</c> or <c>ws</c>.</summary>
    public string Protocol => _entry.Kind.Protocol.Word();
    public string Account => _entry.Account;
    public string Request => _entry.Request;
    public string Reply => _entry.Reply;

    /// <summary><c>ok</c>, <c>refused</c>, or <c>lost</c> if the client never had the true answer.</summary>
    public string Outcome => _entry.Outcome;
    public string Explanation => _entry.Explanation;

    /// <summary>The fault that struck it, if one did.</summary>
    public int? FaultId => _entry.Blame?.Fault is > 0 and int id ? id : null;
    public bool IsReverted => _entry.IsReverted;
}

/// <summary>Which entries of the request log to read. What is null lets all through.</summary>
public sealed record TossupRequestFilter
{
    /// <summary>Takes the oldest entries after this id, where otherwise the newest are taken.</summary>
    public long? After { get; init; }
    public int Limit { get; init; } = LogFilter.UsualLimit;
    public string? Account { get; init; }

    /// <summary><c>rest</c>, <c>fix</c> or <c>ws</c>.</summary>
    public string? Protocol { get; init; }
    public Guid? OrderId { get; init; }
    public bool RefusedOnly { get; init; }

    /// <summary>Also takes the requests that a revert or reset undid.</summary>
    public bool IncludeReverted { get; init; }

    internal LogFilter ToFilter() => After < 0 || Limit is < 1 or > RequestLog.MaxEntries
        ? throw RefusalException.InvalidRequest($"After cannot be negative, and Limit must be from 1 to {RequestLog.MaxEntries}")
        : new(After, Limit, Account, Protocol is null ? null : WireWords.Protocols.Choose("Protocol", Protocol), OrderId)
        {
            RefusedOnly = RefusedOnly,
            IncludesReverted = IncludeReverted,
        };
}
