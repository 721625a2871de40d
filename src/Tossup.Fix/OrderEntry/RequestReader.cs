using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Quotes;
using Tossup.Fix.Reports;
using Tossup.Fix.Traffic;
using Tossup.Venue;

namespace Tossup.Fix.OrderEntry;

/// <summary>Turns one session's requests into the engine's commands.</summary>
internal sealed class RequestReader(TradingVenue venue, ApiKey key, LogonFlags flags, FixDialect dialect, FixTap tap)
{
    private const int RouteByMarket = -1;

    private readonly RequestRules _rules = new(flags, dialect, venue.Rules, new Leniency(dialect, tap));
    private readonly Customers _customers = new(venue.Directory.Ids.Of(key.Member), dialect);
    private readonly QuoteReader _quotes = new(venue, key, flags, dialect);
    private Timestamp _nextSessionCancel;

    /// <summary>Null for a message that is no request.</summary>
    public static RequestKind? KindOf(FixMessage message) => message.Type switch
    {
        var type when type == Messages.NewOrderSingle => RequestKind.NewOrder,
        var type when type == Messages.OrderCancelRequest => RequestKind.Cancel,
        var type when type == Messages.OrderCancelReplaceRequest => RequestKind.Replace,
        var type when type == Messages.OrderGroupRequest => RequestKind.OrderGroup,
        var type when type != Messages.OrderMassCancelRequest => QuoteRequests.KindOf(type!),
        _ when message.Char(Tag.MassCancelRequestType) == (byte)MassCancelScope.Market => RequestKind.CancelMarket,
        _ => RequestKind.CancelSession,
    };

    /// <summary>The other methods take only messages that have passed this check.</summary>
    public FieldFault? Check(FixMessage message, RequestKind kind) => _rules.Check(message, kind);

    /// <summary>Charges the request to the member's write budget, which REST shares. False if that cannot cover it.</summary>
    public bool TryCharge(FixMessage message, RequestKind kind)
    {
        bool isCapped = kind == RequestKind.CancelSession && venue.RateLimits.TierOf(key.Member) is not null;
        if (isCapped && venue.Now < _nextSessionCancel)
        {
            tap.Transcript.Explain("a session may cancel all of its orders once a second");
            return false;
        }

        int tokens = kind is RequestKind.Cancel or RequestKind.CancelMarket or RequestKind.Quote or RequestKind.CancelQuote
            ? RateLimiter.CheapCost
            : RateLimiter.DefaultCost;
        TryReadShard(message, out int? shard);
        int budget = kind.IsAboutQuotes() || message.Has(Tag.QuoteID) ? dialect.QuoteShard
            : kind is RequestKind.OrderGroup or RequestKind.CancelSession ? 0
            : shard ?? 0;
        if (venue.RateLimits.Charge(key.Member, Allowance.Write, tokens, budget) is { IsPaid: false } unpaid)
        {
            tap.Transcript.Explain(unpaid.Shortfall);
            return false;
        }

        if (isCapped) _nextSessionCancel = venue.Now + TimeSpan.FromSeconds(1);
        return true;
    }

    public Request Describe(FixMessage message, RequestKind kind, FixService service) => new()
    {
        Service = service,
        Kind = kind,
        Key = key.Id,
        SeqNum = message.Integer(Tag.MsgSeqNum)!.Value,
        Side = message.ReadSide(),
        Subaccount = (byte)(message.Integer(Tag.AllocAccount) ?? key.Terms.Subaccount ?? 0),
        Price = PriceOf(message) ?? Price.Zero,
        Quantity = Quantity.Max(QuantityOf(message) ?? Quantity.Zero, Quantity.Zero),
        ClOrdID = message[Tag.ClOrdID],
        Target = message[kind == RequestKind.OrderGroup ? Tag.OrderGroupID : Tag.OrigClOrdID],
        Symbol = message[Tag.Symbol],
        PartyID = message[Tag.PartyID],
        Operator = kind.IsAboutOneOrder() && !message.Has(Tag.QuoteID) ? message[Tag.SenderSubID] : [],
    };

    /// <summary>Submits the request with its note, or says why no command can express it.</summary>
    public Refusal? Submit(FixMessage message, RequestKind kind, ReadOnlySpan<byte> note) =>
        Address(message, out AccountRef account, out int? shard) ?? kind switch
        {
            RequestKind.NewOrder => Place(message, account, shard, note),
            RequestKind.Replace => Replace(message, OrderOf(message, account, shard), note),
            RequestKind.Cancel =>
                Send(new CancelOrder(OrderOf(message, account, shard), message.ReadClientId(Tag.ClOrdID)), note),
            RequestKind.CancelMarket => Send(new CancelMemberOrders(account, MarketOf(message)) { Shard = shard }, note),
            RequestKind.OrderGroup => ManageGroup(message, account, shard ?? 0, note),
            _ when kind.IsAboutQuotes() => Negotiate(message, kind, account, limit: null, note),
            _ when message.Char(Tag.MassCancelRequestType) == (byte)MassCancelScope.Session =>
                Send(new CancelSessionOrders(key.Id), note),
            _ => Unsupported(Tag.MassCancelRequestType),
        };

    /// <summary>The order that a cancel or replace names, if its account can be read.</summary>
    public OrderRef? TargetOf(FixMessage message, RequestKind kind) =>
        kind is RequestKind.Cancel or RequestKind.Replace && Address(message, out AccountRef account, out int? shard) is null
            ? OrderOf(message, account, shard)
            : null;

    /// <summary>The order that a NewOrderSingle would have placed, if its account can be read.</summary>
    public OrderRef? PlacedBy(FixMessage order) => Address(order, out AccountRef account, out int? shard) is null
        ? OrderOf(order, account, shard) with { ClientId = order.ReadClientId(Tag.ClOrdID) }
        : null;

    /// <summary>Whether it is a replace with terms that can only be the order's own.</summary>
    public static bool RepeatsTerms(FixMessage message, RequestKind kind) =>
        kind == RequestKind.Replace && (message.Has(Tag.ExecInst) || message.Has(Tag.SecondaryClOrdID));

    /// <summary>Refuses such a replace if they are not.</summary>
    public Refusal? CheckRepeatedTerms(FixMessage replace, in OrderState order)
    {
        OrderOptions instruction = order.Options & (OrderOptions.PostOnly | OrderOptions.ReduceOnly);
        if (replace.Has(Tag.ExecInst) && InstructionOf(replace) != instruction) return Refusal.OfChangeTo(Tag.ExecInst, dialect);

        bool changesGroup = replace.Uuid(Tag.SecondaryClOrdID) is Guid group && group != order.Group;
        return changesGroup ? Refusal.OfChangeTo(Tag.SecondaryClOrdID, dialect) : null;
    }

    /// <summary>The shard of the market that a request names, or 0 if there is no such market.</summary>
    public int ShardOf(FixMessage message) =>
        MarketOf(message) is var market && market != default ? venue.Directory[market].Shard : 0;

    private static Quantity? QuantityOf(FixMessage message) =>
        message.Scaled(Tag.OrderQty, Quantity.Decimals) is long hundredths ? new Quantity(hundredths) : null;

    /// <summary>Null if the field is absent, or holds a value that the exchange does not support.</summary>
    private static TimeInForce? TimeInForceOf(FixMessage message) => (TimeInForceCode?)message.Char(Tag.TimeInForce) switch
    {
        TimeInForceCode.Day => TimeInForce.Day,
        TimeInForceCode.GoodTillCancel => TimeInForce.GoodTillCanceled,
        TimeInForceCode.ImmediateOrCancel => TimeInForce.ImmediateOrCancel,
        TimeInForceCode.FillOrKill => TimeInForce.FillOrKill,
        TimeInForceCode.GoodTillDate => TimeInForce.GoodTillDate,
        _ => null,
    };

    private static Timestamp ExpiryOf(FixMessage message) =>
        message.Time(Tag.ExpireTime) is DateTime time ? Timestamp.Min(Timestamp.From(time), Timestamp.EndOfTime) : default;

    private static OrderOptions? InstructionOf(FixMessage order) => order[Tag.ExecInst] switch
    {
        [] => OrderOptions.None,
        [(byte)ExecInst.PostOnly] => OrderOptions.PostOnly,
        [(byte)ExecInst.ReduceOnly] => OrderOptions.ReduceOnly,
        _ => null,
    };

    private Refusal? Place(FixMessage order, in AccountRef account, int? shard, ReadOnlySpan<byte> note)
    {
        (Price? price, TimeInForce? timeInForce) = (PriceOf(order), TimeInForceOf(order));
        if (CheckTerms(order, price, timeInForce) is Refusal refusal) return refusal;
        if (order.Has(Tag.QuoteID)) return Negotiate(order, RequestKind.NewOrder, account, price, note);
        if (QuantityOf(order) is not Quantity quantity) return Refusal.InvalidSize;
        if (InstructionOf(order) is not OrderOptions options) return Unsupported(Tag.ExecInst);

        long? maxCost = order.Scaled(Tag.MaxExecutionCost, Money.Decimals);
        if (order.Has(Tag.MaxExecutionCost) && maxCost is null or < 0) return Unsupported(Tag.MaxExecutionCost);
        if (order.Flag(Tag.CancelOrderOnPause) ?? flags.CancelOrderOnPause) options |= OrderOptions.CancelOnPause;

        var command = new PlaceOrder
        {
            Account = account,
            Market = MarketOf(order),
            Side = order.ReadSide(),
            Price = price,
            Quantity = quantity,
            ClientId = order.ReadClientId(Tag.ClOrdID),
            ClientIdScope = ClientIdScope.Member,
            Session = key.Id,
            Operator = OperatorId.TryParse(order[Tag.SenderSubID], out OperatorId placedBy) ? placedBy : default,
            TimeInForce = timeInForce ?? TimeInForce.GoodTillCanceled,
            ExpiresAt = ExpiryOf(order),
            Options = options,
            SelfTradePrevention = (SelfTradePreventionType?)order.Integer(Tag.SelfTradePreventionType) switch
            {
                SelfTradePreventionType.TakerAtCross => SelfTradePrevention.TakerAtCross,
                SelfTradePreventionType.Maker => SelfTradePrevention.Maker,
                _ => SelfTradePrevention.Unspecified,
            },
            Group = order.Uuid(Tag.SecondaryClOrdID) ?? order.Uuid(Tag.OrderGroupID),
            MaxCost = maxCost is long micros ? new Money(micros) : null,
            Shard = shard,
            PastExpiryIsImmediate = true,
            PostOnlyCrossCancels = dialect.PostOnlyCrossCancels,
        };
        return Send(command, note);
    }

    private Refusal? Replace(FixMessage replace, in OrderRef order, ReadOnlySpan<byte> note)
    {
        (Price? price, TimeInForce? timeInForce) = (PriceOf(replace), TimeInForceOf(replace));
        if (CheckTerms(replace, price, timeInForce) is Refusal refusal) return refusal;
        if (timeInForce is TimeInForce.ImmediateOrCancel or TimeInForce.FillOrKill) return Unsupported(Tag.TimeInForce);
        if (QuantityOf(replace) is not Quantity quantity) return Refusal.InvalidSize;

        var command = new AmendOrder
        {
            Order = order,
            Price = price,
            Quantity = quantity,
            NewClientId = replace.ReadClientId(Tag.ClOrdID),
            ClientIdScope = ClientIdScope.Member,
            TimeInForce = timeInForce,
            ExpiresAt = ExpiryOf(replace),
        };
        return Send(command, note);
    }

    private Refusal? ManageGroup(FixMessage request, in AccountRef account, int shard, ReadOnlySpan<byte> note)
    {
        var limit = Quantity.FromContracts(request.Integer(Tag.OrderGroupContractsLimit) ?? 0);
        if (request.Uuid(Tag.OrderGroupID) is not Guid group) return Send(new CreateOrderGroup(account, limit, shard), note);

        OrderGroupAction action = (OrderGroupActionCode?)request.Integer(Tag.OrderGroupAction) switch
        {
            OrderGroupActionCode.Reset => OrderGroupAction.Reset,
            OrderGroupActionCode.Delete => OrderGroupAction.Delete,
            OrderGroupActionCode.Trigger => OrderGroupAction.Trigger,
            _ => OrderGroupAction.UpdateLimit,
        };
        return Send(new ChangeOrderGroup(account, group, action, limit, shard), note);
    }

    private Refusal? Negotiate(FixMessage message, RequestKind kind, AccountRef account, Price? limit, ReadOnlySpan<byte> note) =>
        _quotes.Read(message, kind, account, limit, out ICommand? command) ?? Send(command!, note);

    private Refusal? CheckTerms(FixMessage message, Price? price, TimeInForce? timeInForce)
    {
        if (message.Char(Tag.OrdType) != (byte)OrdType.Limit) return Unsupported(Tag.OrdType);
        if (message.Has(Tag.Price) && price is null) return Unsupported(Tag.Price);
        if (message.Has(Tag.TimeInForce) && timeInForce is null) return Unsupported(Tag.TimeInForce);

        // Ignoring it would leave an order resting that its owner expects to expire.
        return message.Has(Tag.ExpireTime) && timeInForce != TimeInForce.GoodTillDate ? Unsupported(Tag.ExpireTime) : null;
    }

    private Refusal? Address(FixMessage message, out AccountRef account, out int? shard)
    {
        Refusal? refusal = _customers.Read(message[Tag.PartyID], out string? customer);
        account = key.Account((int?)message.Integer(Tag.AllocAccount), customer);
        return TryReadShard(message, out shard) ? refusal : Refusal.NoSuchShard;
    }

    /// <summary>The shard is null if the request follows its market. False if it names one that cannot exist.</summary>
    private bool TryReadShard(FixMessage message, out int? shard)
    {
        long? index = dialect.HasShards && message.Has(Tag.ExDestination) ? message.Integer(Tag.ExDestination) : RouteByMarket;
        shard = index is >= 0 and <= Limits.HighestShard ? (int)index : null;
        return shard is not null || index == RouteByMarket;
    }

    private OrderRef OrderOf(FixMessage message, in AccountRef account, int? shard) => new()
    {
        Account = account,
        Id = OrderIdOf(message),
        ClientId = message.ReadClientId(Tag.OrigClOrdID),
        Market = MarketOf(message),
        Side = message.ReadSide(),
        Shard = shard,
    };

    private OrderId OrderIdOf(FixMessage message)
    {
        // A client that has seen only the pending report may echo its OrderID.
        if (!message.Has(Tag.OrderID) || message[Tag.OrderID].SequenceEqual(ReportWriter.NoId)) return default;
        return message.Uuid(Tag.OrderID) is Guid id ? venue.Directory.Ids.OrderOf(id) : OrderId.Unknown;
    }

    private MarketId MarketOf(FixMessage message) => venue.Directory.FindMarket(message[Tag.Symbol]);

    /// <summary>Null unless the price is above $0, below $1, and no finer than the session's format.</summary>
    private Price? PriceOf(FixMessage message)
    {
        FixedPoint.Parse(flags.Truncate(message[Tag.Price], dialect), flags.OrderPriceDecimals, out long steps);
        return steps > 0 ? flags.OrderPrice(steps) : null;
    }

    private Refusal Unsupported(Tag tag) => Refusal.Of(tag, dialect);

    private Refusal? Send<TCommand>(in TCommand command, ReadOnlySpan<byte> note)
        where TCommand : ICommand
    {
        if (venue.Submit(command, note) is Grounds grounds) tap.Transcript.Explain(cause: null, grounds);
        return null;
    }
}
