using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Reports;
using Tossup.Venue;

namespace Tossup.Fix.Quotes;

/// <summary>Turns one session's requests about quotes into the engine's commands.</summary>
internal sealed class QuoteReader(TradingVenue venue, ApiKey key, LogonFlags flags, FixDialect dialect)
{
    // The orders of a quote have none of these, and to ignore one would break a promise.
    private static readonly Tag[] NotWithQuote =
        [Tag.ExecInst, Tag.ExpireTime, Tag.SecondaryClOrdID, Tag.OrderGroupID, Tag.MaxExecutionCost];

    private static readonly Incompatibility FlagOutsideGroup = new(
        "a QuoteRequest with 21015, 21016 or 21033 outside its NoRelatedSym<146> group", "as if the tag were not there");

    /// <summary>Says why no command can express the request, if none can.</summary>
    /// <param name="limit">The price of a NewOrderSingle.</param>
    public Refusal? Read(FixMessage message, RequestKind kind, AccountRef account, Price? limit, out ICommand? command)
    {
        Refusal? refusal = Refuse(message, kind);
        var quote = new QuoteRef(account, message.Uuid(Tag.QuoteID) ?? Guid.Empty, message.Uuid(Tag.RfqId));
        command = refusal is not null ? null : kind switch
        {
            RequestKind.RequestQuotes => RequestOf(message, account),
            RequestKind.CancelRfq => CancelOf(message, account),
            RequestKind.Quote => OfferOf(message, account),
            RequestKind.CancelQuote => new WithdrawQuote(quote),
            RequestKind.ConfirmQuote => new ConfirmQuote(quote),
            _ => new AcceptQuote(quote, MakerSide: message.ReadSide().Opposite())
            {
                Quantity = message.Has(Tag.OrderQty) ? new Quantity(AmountOf(message, Tag.OrderQty, Quantity.Decimals)) : null,
                PrefersBetter = message.Flag(Tag.PreferBetterQuote) == true,
                Order = limit is Price price ? (MarketOf(message), price) : null,
                Session = key.Id,
                ClientId = message.ReadClientId(Tag.ClOrdID),
            },
        };
        return refusal;
    }

    /// <summary>Zero if it is absent. One that is too fine or too large is negative, which the engine refuses.</summary>
    private static long AmountOf(FixMessage message, Tag tag, int decimals) =>
        message.Has(tag) ? message.Scaled(tag, decimals) ?? -1 : 0;

    private static WithdrawRfq CancelOf(FixMessage cancel, AccountRef account) =>
        new(account, cancel.Uuid(Tag.RfqId), cancel.ReadClientId(Tag.QuoteReqID));

    private Refusal? Refuse(FixMessage message, RequestKind kind) => kind switch
    {
        _ when !kind.IsOfMaker() && key.Terms.Subaccount is not null => Refusal.NotPermitted with
        {
            Cause = "on FIX, a key that is restricted to a subaccount can only give quotes",
        },
        RequestKind.RequestQuotes when message.Has(Tag.MultivariateCollectionTicker) => new("Combo markets are not supported"),
        RequestKind.Quote when message.Count(Tag.PartyID) > 0 => Refusal.Of(Tag.PartyID, dialect),
        RequestKind.NewOrder when Array.Find(NotWithQuote, message.Has) is not Tag.None and var tag => Refusal.Of(tag, dialect),
        _ => null,
    };

    private RequestQuotes RequestOf(FixMessage request, AccountRef account)
    {
        var quantity = new Quantity(AmountOf(request, Tag.OrderQty, Quantity.Decimals));
        var cost = new Money(AmountOf(request, Tag.CashOrderQty, Money.Decimals));
        return new RequestQuotes(account, MarketOf(request), quantity, cost)
        {
            Options = Option(IsSetInGroup(request, Tag.RestRemainder), RfqOptions.RestRemainder)
                | Option(IsSetInGroup(request, Tag.TargetCostExcludesFees), RfqOptions.CostExcludesFees)
                | Option(request.Flag(Tag.ObscureCreatorId) == true, RfqOptions.Anonymous)
                | Option(flags.BestQuoteOnly, RfqOptions.FollowsBestQuote),
            ReplacesExisting = IsSetInGroup(request, Tag.ReplaceExisting),
            Session = key.Id,
            ClientId = request.ReadClientId(Tag.QuoteReqID),
        };

        static RfqOptions Option(bool isChosen, RfqOptions option) => isChosen ? option : RfqOptions.None;
    }

    private bool IsSetInGroup(FixMessage request, Tag flag)
    {
        if (request.Flag(flag) != true) return false;
        if (request.IsInGroup(flag, Tag.NoRelatedSym)) return true;
        if (dialect.DropsRfqFlagsOutsideGroup) return false;

        venue.Tap.Tolerated(FlagOutsideGroup, key.Member);
        return true;
    }

    private OfferQuote OfferOf(FixMessage quote, AccountRef account) =>
        new(account, quote.Uuid(Tag.QuoteReqID) ?? Guid.Empty, BidOf(quote, Tag.BidPx), BidOf(quote, Tag.OfferPx))
        {
            Id = quote.Uuid(Tag.QuoteID),
            Market = MarketOf(quote),
            Session = key.Id,
            RestsRemainder = quote.Flag(Tag.RestRemainder) == true,
            IsPostOnly = quote.Has(Tag.ExecInst),
        };

    /// <summary>One that no contract can have becomes $1, which the engine refuses. Zero would decline its side.</summary>
    private Price BidOf(FixMessage quote, Tag tag)
    {
        FixedPoint.Parse(flags.Truncate(quote[tag], dialect), flags.OrderPriceDecimals, out long steps);

        // A bid below a cent was meant in dollars, so it is read whole and refused, not cut to zero.
        return flags.OrderPrice(steps > 0 ? steps : AmountOf(quote, tag, flags.OrderPriceDecimals)) ?? Price.OneDollar;
    }

    private MarketId MarketOf(FixMessage message) => venue.Directory.FindMarket(message[Tag.Symbol]);
}
