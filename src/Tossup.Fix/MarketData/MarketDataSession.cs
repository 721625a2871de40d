using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Reports;
using Tossup.Fix.Sessions;
using Tossup.Venue;

namespace Tossup.Fix.MarketData;

/// <summary>Reads one KalshiMD connection's requests.</summary>
internal sealed class MarketDataSession(
    MarketDataHub hub, RateLimiter limits, SessionTerms terms, ILine line, IConnection connection) : IFixApplication
{
    private const int MostSymbolsPerRequest = 1_000;
    private const int MostSubscriptions = 100_000;
    // A client can make up symbols without end, so past this many a session adds only those that are listed.
    private const int MostWithUnlisted = 20_000;

    private static readonly FieldFault LongSymbol =
        FieldFault.Incorrect(Tag.Symbol, $"at most {Request.MaxTextLength} characters");

    private readonly Subscriber _subscriber = new(terms, hub.Directory, connection);

    public void Start() => hub.Join(_subscriber);

    public async ValueTask<FieldFault?> HandleAsync(FixMessage message)
    {
        bool isForBooks = message.Type == Messages.MarketDataRequest;
        if (!isForBooks && message.Type != Messages.SecurityStatusRequest)
        {
            line.Open().WriteBusinessReject(message, BusinessRejectReason.UnsupportedMessageType, "KalshiMD takes only V and e");
            return null;
        }

        var kind = (SubscriptionRequestType)message.Char(Tag.SubscriptionRequestType)!.Value;
        string[] tickers = [.. message.Texts(Tag.Symbol).Distinct()];
        if (tickers.Any(ticker => ticker.Length > Request.MaxTextLength)) return LongSymbol;
        if (isForBooks && CheckGroups(message, kind) is { } fault) return fault;

        int cost = isForBooks ? RateLimiter.DefaultCost : terms.Dialect.StatusRequestCost;
        if (limits.Charge(terms.Key.Member, Allowance.Read, cost) is { IsPaid: false } unpaid)
        {
            connection.Tap.Transcript.Explain(unpaid.Shortfall);
            line.Open().WriteBusinessReject(message, BusinessRejectReason.RateLimitExceeded, Refusal.RateLimited);
            return null;
        }

        if ((isForBooks ? await ServeBooksAsync(message, kind, tickers) : ServeStatus(kind, tickers[0])) is { } refusal)
        {
            Write(refusal);
        }

        // Snapshots are far larger than their requests, so a run of requests must wait for its client.
        if (isForBooks) await connection.KeepPaceAsync();
        return null;
    }

    public ValueTask StopAsync()
    {
        hub.Leave(_subscriber);
        return default;
    }

    private static FieldFault? CheckGroups(FixMessage message, SubscriptionRequestType kind)
    {
        bool needsSymbols = kind is SubscriptionRequestType.Snapshot or SubscriptionRequestType.Subscribe;
        if ((needsSymbols || message.Has(Tag.Symbol)) && !message.Has(Tag.NoRelatedSym))
        {
            return FieldFault.Missing(Tag.NoRelatedSym);
        }

        return CheckCount(Tag.NoRelatedSym, Tag.Symbol)
            ?? (needsSymbols && !message.Has(Tag.Symbol) ? FieldFault.Missing(Tag.Symbol) : null)
            ?? (needsSymbols ? CheckCount(Tag.NoMDEntryTypes, Tag.MDEntryType) : null);

        FieldFault? CheckCount(Tag count, Tag member) =>
            (message.Has(count) ? message.Integer(count) : 0) == message.Count(member)
                ? null
                : new(SessionRejectReason.IncorrectNumInGroupCount, count, $"the number of {member}<{member:D}> fields");
    }

    private async ValueTask<Declined?> ServeBooksAsync(FixMessage message, SubscriptionRequestType kind, string[] tickers)
    {
        if (!Enum.IsDefined(kind)) return UnsupportedKind("0, 1 or 2");
        if (kind == SubscriptionRequestType.Unsubscribe)
        {
            hub.Unwatch(_subscriber, tickers is [] ? null : tickers);
            return null;
        }

        MDEntryType[] named = [.. message.Texts(Tag.MDEntryType).Select(code => (MDEntryType)code[0])];
        if (!named.All(Enum.IsDefined)) return new(MDReqRejReason.UnsupportedMDEntryType, "MDEntryType<269> must be 0, 1 or 2");

        EntryTypes types = named is [] ? EntryTypes.All : named.Select(Entry.BitOf).Aggregate((all, next) => all | next);
        bool subscribes = kind == SubscriptionRequestType.Subscribe;
        if (types == EntryTypes.Trades && !subscribes)
        {
            return new(MDReqRejReason.UnsupportedSubscriptionRequestType, "Trades have no snapshot: subscribe with 263=1");
        }

        if (tickers.Length > MostSymbolsPerRequest) return TooMany($"A request may name {MostSymbolsPerRequest} symbols");

        // Only this session's own requests change its books, so they can be counted without the hub's lock.
        if (subscribes && _subscriber.Books.Count + tickers.Count(each => !_subscriber.Books.Contains(each)) > MostSubscriptions)
        {
            return TooMany($"A session may subscribe to {MostSubscriptions} symbols");
        }

        if (subscribes && RefuseUnlisted(_subscriber.Books.Count, tickers) is { } unlisted) return unlisted;

        try
        {
            await hub.WatchAsync(_subscriber, tickers, types, subscribes);
            return null;
        }
        catch (VenueUnavailableException)
        {
            return new(Reason: null, Refusal.Unavailable.Text);
        }
    }

    private Declined? ServeStatus(SubscriptionRequestType kind, string ticker)
    {
        if (kind == SubscriptionRequestType.Subscribe)
        {
            if (RefuseUnlisted(_subscriber.Statuses.Count, [ticker]) is { } unlisted) return unlisted;

            return hub.TryFollowStatus(_subscriber, ticker, MostSubscriptions)
                ? null
                : TooMany($"A session may follow the status of {MostSubscriptions} symbols");
        }

        if (kind != SubscriptionRequestType.Unsubscribe) return UnsupportedKind("1 or 2");

        hub.UnfollowStatus(_subscriber, ticker);
        return null;
    }

    private Declined? RefuseUnlisted(int held, string[] tickers) =>
        held + tickers.Length > MostWithUnlisted && tickers.Any(ticker => hub.Directory.FindMarket(ticker) == default)
            ? TooMany($"Symbols that are not listed may bring a session to {MostWithUnlisted}")
            : null;

    private static Declined UnsupportedKind(string allowed) =>
        new(MDReqRejReason.UnsupportedSubscriptionRequestType, $"SubscriptionRequestType<263> must be {allowed}");

    private static Declined TooMany(string limit) => new(MDReqRejReason.InsufficientBandwidth, $"{limit} at most");

    private void Write(Declined refusal)
    {
        using Lease lease = line.Open();
        FixWriter writer = lease.Writer.Begin(Messages.MarketDataRequestReject).Add(Tag.Text, refusal.Text);
        if (refusal.Reason is MDReqRejReason reason) writer.AddChar(Tag.MDReqRejReason, (byte)reason);
        writer.End();
    }

    private sealed record Declined(MDReqRejReason? Reason, string Text);
}
