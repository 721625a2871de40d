using Tossup.Engine;

namespace Tossup.Api;

/// <summary>The engine's rejections in the words of the REST API.</summary>
internal static class Refusals
{
    public static ApiError For(Grounds grounds) => For(grounds.Reason) with { Grounds = grounds };

    public static ApiError For(Rejection rejection) => rejection switch
    {
        Rejection.ExchangePaused => new(409, "exchange_is_paused"),
        Rejection.TradingPaused => new(409, "trading_is_paused"),
        Rejection.MarketNotFound => new(404, "market_not_found"),
        Rejection.MarketInactive => new(409, "market_inactive"),
        Rejection.MarketClosed => new(409, "market_inactive", "the market has closed"),
        Rejection.MarketSettled => new(409, "market_inactive", "the market has settled"),

        Rejection.AccountNotFound => ApiError.NotFound.Because("CUSTOMER_ACCOUNT_NOT_FOUND"),
        Rejection.CustomerNotPermitted => ApiError.PermissionDenied.Because("PERMISSION_DENIED_FOR_CUSTOMER_ACCOUNT"),
        Rejection.SubaccountNotPermitted => new(403, "subaccount_is_restricted_by_API_key"),
        Rejection.ShardNotFunded => new(404, "insufficient_shard_balance",
            "orders do not fund an exchange index: use POST /portfolio/intra_exchange_instance_transfer first"),
        Rejection.TooManySubaccounts => new(409, "maximum_number_of_subaccounts_reached"),

        Rejection.InvalidPrice => new(400, "invalid_price", "the price must be in price_ranges, above $0 and below $1"),
        Rejection.InvalidQuantity => new(400, "invalid_order_size"),
        Rejection.PostOnlyCannotRest => new(400, "Post_only_but_execution_type_can't_rest"),
        Rejection.ReduceOnlyMustBeImmediate => ApiError.InvalidOrder.Because("reduce_only can only be used with IoC orders"),
        Rejection.ExpiryInThePast => new(400, "EXPIRED_TIMESTAMP"),
        Rejection.DuplicateClientOrderId => new(409, "order_already_exists"),
        Rejection.PostOnlyCross => ApiError.InvalidOrder.Because("post only cross"),

        Rejection.InsufficientBalance => new(400, "insufficient_balance"),
        Rejection.RiskLimitExceeded => new(400, "EXCEEDED_PER_MARKET_RISK_LIMIT"),
        Rejection.SellFloorExceeded => new(400, "EXCEEDED_SELL_POSITION_FLOOR"),
        Rejection.TooManyOpenOrders => new(400, "too_many_open_orders"),
        Rejection.AmountTooLarge => ApiError.InvalidParameters.Because("the amount is too large for the ledger"),
        Rejection.InvalidAmount => ApiError.InvalidParameters.Because("the amount must be positive"),
        Rejection.DuplicateTransfer => new(409, "transfer_already_applied"),
        Rejection.TransferToSameAccount => ApiError.InvalidParameters.Because("the source and the destination are the same"),

        Rejection.OrderNotFound or Rejection.OrderAlreadyFilled => ApiError.NotFound,
        Rejection.OrderMarketMismatch => new(400, "order_ticker_mismatch"),
        Rejection.OrderSideMismatch => new(400, "order_side_mismatch"),
        Rejection.ClientOrderIdMismatch => new(400, "order_id_and_client_order_id_mismatch"),
        Rejection.InvalidAmendQuantity => new(400, "invalid_amend_quantity_for_order"),
        Rejection.AmendChangesNothing => new(400, "AMEND_ORDER_NO_OP"),
        Rejection.AmendWouldSelfTrade => new(400, "SELF_CROSS_ATTEMPT"),

        Rejection.OrderGroupNotFound => new(404, "order_group_not_found"),
        Rejection.OrderGroupOfOtherSubaccount => ApiError.NotFound,
        Rejection.OrderGroupTriggered => new(400, "exceeded_order_group_contracts_limit"),
        Rejection.InvalidOrderGroupLimit => ApiError.InvalidParameters.Because(
            $"contracts_limit must be from {Limits.MinGroupLimit.WholeContracts} to {Limits.MaxGroupLimit.WholeContracts}"),
        Rejection.TooManyOrderGroups => new(400, "too_many_order_groups"),

        Rejection.KeyNotFound => ApiError.NotFound,
        Rejection.TooManyKeys => new(409, "MAXIMUM_NUMBER_OF_API_KEYS_REACHED"),

        Rejection.RfqNotFound or Rejection.QuoteNotFound => ApiError.NotFound,
        Rejection.RfqClosed => new(409, "rfq_closed"),
        Rejection.RfqExists => new(409, "rfq_already_exists"),
        Rejection.TooManyRfqs => new(429, "open_rfq_limit_exceeded"),
        Rejection.RfqMarketNotOpen => new(400, "rfq_market_not_open"),
        Rejection.InvalidTargetCost =>
            ApiError.InvalidParameters.Because($"the target cost must be at most ${Limits.MaxTargetCost.WholeCents / 100}"),
        Rejection.QuoteExpired => new(400, "expired", "the quote or RFQ is not in a state that allows this"),
        Rejection.OwnRfq => ApiError.InvalidParameters.Because("you cannot quote on your own RFQ"),
        Rejection.InvalidBids => ApiError.InvalidParameters.Because("the bids are off the price grid, both 0, or both too high"),
        Rejection.SideNotQuoted => ApiError.InvalidParameters.Because("the quote declines that side"),
        Rejection.InvalidRfqSize => ApiError.InvalidParameters.Because("the RFQ's size is not one that the market trades"),

        // The rest belong to the operator's commands, which no route here sends.
        _ => ApiError.InvalidParameters.Because(rejection.ToString()),
    };
}
