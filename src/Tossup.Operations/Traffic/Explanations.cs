using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>The engine's refusals in plain words, with its figures.</summary>
public static class Explanations
{
    public static string Of(Complaint complaint) => (complaint.Entry == 0 ? "" : $"entry {complaint.Entry}: ")
        + (complaint.Grounds is Grounds grounds ? Of(grounds) : complaint.Cause ?? complaint.Code);

    public static string Title(this MessageKind kind) => kind.Protocol switch
    {
        Protocol.Fix => $"FIX 35={kind.Name}",
        Protocol.WebSocket => $"WebSocket {kind.Name}",
        _ => kind.Name,
    };

    public static string Terms(OrderState order, string ticker) =>
        $"{order.Side.Word()} for {Count(order.Quantity)} {ticker} at {Dollars(order.Price)}";

    private static string Of(Grounds why) => why.Reason switch
    {
        Rejection.ExchangePaused => "the exchange is paused, so even cancels are refused until `tossup exchange resume`",
        Rejection.TradingPaused => "trading is paused, so only cancels and decreases work until `tossup exchange resume`",

        Rejection.MarketNotFound when why.Market is MarketListing market && market.Shard != why.Shard =>
            $"{market.Ticker} is on exchange index {market.Shard}, and the request went to {why.Shard}",
        Rejection.MarketNotFound => "no market has that ticker; it is case-sensitive, and an event's ticker is not a market's",
        Rejection.MarketInactive when why.Phase.Status == MarketStatus.Initialized =>
            $"{why.Market?.Ticker} opens at {why.Market?.OpensAt}, and the exchange clock shows {why.At}",
        Rejection.MarketInactive => $"{why.Market?.Ticker} is paused until `tossup market resume`",
        Rejection.MarketClosed => $"{why.Market?.Ticker} closed at {why.Phase.ClosesAt}, and the exchange clock shows {why.At}",
        Rejection.MarketSettled =>
            $"{why.Market?.Ticker} is {why.Phase.Status.Word()}, with the result {why.Phase.Result.Word()}",

        Rejection.AccountNotFound => $"the member has no {AccountOf(why)}",
        Rejection.CustomerNotPermitted => $"only its own FCM may act for {AccountOf(why)}, and this member is not that FCM",
        Rejection.SubaccountNotPermitted =>
            $"the key is restricted to subaccount {why.Asked.Account.RestrictedTo}, and the request is for {AccountOf(why)}",
        Rejection.ShardNotFunded =>
            $"the account has no cash on {(why.Asked == default ? "that exchange index" : $"exchange index {why.Shard}")}; "
            + "each has its own balance, so transfer some there first",
        Rejection.TooManySubaccounts =>
            $"the member already has subaccounts 1 to {why.Rules.HighestSubaccount}, which is the most",

        Rejection.InvalidPrice => $"{Dollars(why.Asked.Price)} is not a YES price of {why.Market!.Ticker}, which trades "
            + string.Join(", and ", why.Market.Grid.Ranges.Select(Steps))
            + "; $0 and $1 are never prices, but mean an empty side",
        Rejection.InvalidQuantity => $"{Count(why.Asked.Quantity)} is not a size of {why.Market!.Ticker}, {Sizes(why.Market)}",
        Rejection.PostOnlyCannotRest =>
            "a post-only order must be able to rest, so it cannot be immediate-or-cancel or fill-or-kill",
        Rejection.ReduceOnlyMustBeImmediate => "a reduce-only order must be immediate-or-cancel",
        Rejection.ExpiryInThePast => $"it would expire at {why.Asked.ExpiresAt}, and the exchange clock already shows {why.At}",
        Rejection.DuplicateClientOrderId => $"the client order id {Quote(why.Asked.NewClientId)} belongs to {OrderOf(why)}",
        Rejection.PostOnlyCross => $"it is post-only, and would trade with the best {FarSide(why)}, {Dollars(why.BestOpposite)}",

        Rejection.InsufficientBalance => $"needs {Dollars(why.Needed)}{(why.Order is null ? "" : " more")}, "
            + $"has {Dollars(why.Cash - why.Held)} free"
            + (why.Held.IsZero ? "" : $", {Dollars(why.Held)} is held by {Wording.Count(why.RestingOrders, "resting order")}"),
        Rejection.RiskLimitExceeded =>
            $"the position and resting orders in {why.Market!.Ticker} would cost {Dollars(why.Needed)}, "
            + $"and its risk limit is {Dollars(why.Market.RiskLimit ?? default)}",
        Rejection.SellFloorExceeded => $"with the other orders on its side it could take the position to {Count(why.Position)}, "
            + (why.Position < why.SellFloor ? $"and the account's floor is {Count(why.SellFloor)}" : "and it may not go past 0"),
        Rejection.TooManyOpenOrders =>
            $"the member already has {why.Rules.MaxOpenOrders} open orders on exchange index {why.Shard}, which is the most",
        Rejection.AmountTooLarge => "the result would be too large for the ledger to hold exactly",
        Rejection.InvalidAmount => "the amount must be above zero, and no finer than the account's balance",
        Rejection.DuplicateTransfer => "a transfer with that client id has already been made",
        Rejection.TransferToSameAccount => "the source and the destination are the same account",

        Rejection.OrderNotFound when why.Order is null =>
            $"{AccountOf(why)} has no open or recent order with that id{Named(why)}; another subaccount's orders are not found",
        Rejection.OrderNotFound or Rejection.OrderAlreadyFilled => $"it is too late for {OrderOf(why)}",
        Rejection.OrderMarketMismatch => $"the request names another market than that of {OrderOf(why)}",
        Rejection.OrderSideMismatch => $"the request names the other side from that of {OrderOf(why)}",
        Rejection.ClientOrderIdMismatch => $"the request names the client order id {Quote(why.Asked.ClientId)}, "
            + $"but order {why.OrderId} now has {Quote(why.Order!.Value.ClientId)}",
        Rejection.InvalidAmendQuantity =>
            $"{Count(why.Asked.Quantity)} does not fit an order with {Count(why.Order!.Value.Filled)} filled and "
            + $"{Count(why.Order.Value.Remaining)} left in {why.Market!.Ticker}, {Sizes(why.Market)}; "
            + "an amend gives the new total, fills included, and a decrease cannot add",
        Rejection.AmendChangesNothing =>
            $"the order is already for {Count(why.Order!.Value.Quantity)} at {Dollars(why.Order.Value.Price)}",
        Rejection.AmendWouldSelfTrade => $"at {Dollars(why.Asked.Price)} it would trade with the member's own {FarSide(why)}",

        Rejection.OrderGroupNotFound or Rejection.OrderGroupOfOtherSubaccount
            when why.GroupOwner is AccountName owner && owner.Member == why.Asked.Account.Member =>
            $"order group {why.Asked.Group} belongs to {Name(owner)} on exchange index {owner.Shard}, "
            + $"and the request is for {AccountOf(why)} on {why.Shard}",
        Rejection.OrderGroupNotFound => $"the member has no order group {why.Asked.Group}",
        Rejection.OrderGroupTriggered => $"order group {why.Asked.Group}, with a limit of {Count(why.GroupLimit)} contracts in "
            + $"{OrderGroup.Window.TotalSeconds} seconds, has been triggered, and refuses orders until it is reset",
        Rejection.InvalidOrderGroupLimit =>
            $"a group's limit is from {Count(Limits.MinGroupLimit)} to {Count(Limits.MaxGroupLimit)} contracts",
        Rejection.TooManyOrderGroups => $"the member already has {why.Rules.MaxOrderGroups} order groups, which is the most",

        Rejection.KeyNotFound => "the member has no key with that id",
        Rejection.TooManyKeys =>
            $"a member may have {why.Rules.MaxKeys} keys in use, and {why.Rules.MaxKeysEver} with those that it has deleted",

        Rejection.RfqNotFound => "there is no open or recent RFQ with that id, or it is not the caller's to delete",
        Rejection.RfqClosed => "the RFQ has ended, or a quote for it is already confirmed",
        Rejection.RfqExists => $"the account has an open RFQ in {why.Market?.Ticker}, or one with that id; replace or delete it",
        Rejection.TooManyRfqs => $"the member already has {QuoteRules.MaxOpenRfqs} open RFQs, which is the most",
        Rejection.OwnRfq => "a trader cannot quote on its own RFQ",
        Rejection.QuoteNotFound =>
            "the caller has no such quote; only its maker may confirm or delete one, and only the requester may accept it",
        Rejection.QuoteExpired => "the quote is not at the stage for this: it has ended, is not yet accepted, is already "
            + "accepted or confirmed, or another quote of its RFQ is",
        Rejection.DuplicateQuoteId => "a quote already has that id",
        Rejection.InvalidBids => $"each bid must be 0 or a price of {why.Market?.Ticker}, and {why.Rules.Quotes.BidLimits}",
        Rejection.SideNotQuoted => "the maker declined that side; buying YES takes its NO bid, and selling YES its YES bid",
        Rejection.QuoteBeyondLimit => "the quote's price is worse than the order's limit",
        Rejection.QuoteMarketMismatch => $"the RFQ is in {why.Market?.Ticker}, and the request names another market",
        Rejection.InvalidRfqSize => "give either a size that the market trades or a target cost that buys one, "
            + "and accept no more than is offered",
        Rejection.InvalidTargetCost =>
            $"a target cost is above $0 and at most {Dollars(Limits.MaxTargetCost)}, with at most six decimals",
        Rejection.RfqMarketNotOpen => $"{why.Market?.Ticker} is {why.Phase.Status.Word()}, and an RFQ needs an active market",

        // The rest belong to the operator's commands, which no gateway sends.
        _ => why.Reason.ToString(),
    };

    private static string OrderOf(Grounds why) => why.Order switch
    {
        { Status: OrderStatus.Filled } order => $"order {why.OrderId}, which filled at {order.UpdatedAt}",
        { Status: OrderStatus.Canceled } order =>
            $"order {why.OrderId}, which was canceled at {order.UpdatedAt} with {Count(order.Filled)} filled",
        OrderState order when why.Reason != Rejection.DuplicateClientOrderId =>
            $"order {why.OrderId}, a resting {Terms(order, why.Market!.Ticker)}",
        _ => $"order {why.OrderId}, which is still resting",
    };

    private static string AccountOf(Grounds why) => why.Asked == default ? "such account" : Name(why.Asked.Account.NameOn(0));

    private static string Name(AccountName account) =>
        account.Customer is string customer ? $"customer {Wording.Quote(customer)}" : $"subaccount {account.Subaccount}";

    private static string Named(Grounds why) => why.Asked.ClientId.IsEmpty ? "" : $" ({Quote(why.Asked.ClientId)})";

    private static string FarSide(Grounds why) => (why.Order?.Side ?? why.Asked.Side ?? Side.Sell).Opposite().Word();

    private static string Steps(PriceRange range) =>
        $"from {Dollars(range.Start)} to {Dollars(range.End)} in steps of {Dollars(range.Step)}";

    private static string Sizes(MarketListing market) =>
        $"which trades {(market.TradesFractions ? "0.01" : "only whole numbers from 1")} "
        + $"to {Count(Limits.MaxOrderQuantity)} contracts";

    private static string Quote(ClientOrderId id) => Wording.Quote(id.ToString());

    private static string Count(Quantity? quantity) => $"{quantity}".Replace(".00", "", StringComparison.Ordinal);

    private static string Dollars(Price? price) =>
        price is Price known ? Dollars(known * Quantity.FromContracts(1)) : "its price";

    /// <summary>Exact: two decimals, and as many more as the amount has.</summary>
    private static string Dollars(Money amount)
    {
        if (amount < Money.Zero) return $"-{Dollars(-amount)}";

        string digits = amount.ToString();
        return $"${digits[..^4]}{digits[^4..].TrimEnd('0')}";
    }
}
