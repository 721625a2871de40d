namespace Tossup.Engine.Tests;

/// <summary>Ticks off the cases that random runs have to reach for their agreement to mean anything.</summary>
internal sealed class Coverage
{
    private static readonly Rejection[] LeftToStories =
    [
        Rejection.MarketNotFound, Rejection.AccountNotFound, Rejection.CustomerNotPermitted, Rejection.SubaccountNotPermitted,
        Rejection.ShardNotFunded, Rejection.TooManySubaccounts, Rejection.AmountTooLarge, Rejection.OrderMarketMismatch,
        Rejection.OrderSideMismatch, Rejection.ClientOrderIdMismatch, Rejection.InvalidSetup, Rejection.KeyNotFound,
        Rejection.TooManyKeys, Rejection.OrderGroupOfOtherSubaccount,
        .. Enum.GetValues<Rejection>().Where(reason => reason is >= Rejection.RfqNotFound and <= Rejection.RfqMarketNotOpen),
    ];

    private readonly Dictionary<string, Func<object, Outcome, bool>> _wanted = new()
    {
        ["a sweep of three makers"] = (_, outcome) => Fills(outcome).Count() >= 6,
        ["an amend that trades"] = (step, outcome) => step is AmendOrder && Fills(outcome).Any(),
        ["a fill-or-kill that fills"] = (step, outcome) =>
            step is PlaceOrder { TimeInForce: TimeInForce.FillOrKill } && Fills(outcome).Any(),
        ["a maximum cost that fills"] = (step, outcome) => step is PlaceOrder { MaxCost: not null } && Fills(outcome).Any(),
        ["a reduce-only order that is cut"] = (step, outcome) =>
            step is PlaceOrder order && Fills(outcome).Any() && outcome.Events[0].Order.Quantity < order.Quantity,
        ["a sweep that goes on after a group trips"] = (_, outcome) =>
            outcome.Events.SkipWhile(happened => happened.Notice is null).Any(happened => happened.Kind == EventKind.OrderFilled),
        ["a new limit that trips its group"] = (_, outcome) =>
            outcome.Notices<OrderGroupChanged>().ToArray() is [{ Action: OrderGroupAction.UpdateLimit }, _],
        ["a position that reverses"] = (_, outcome) =>
            Fills(outcome).Any(fill => !fill.ClosingReturn.IsZero && fill.ClosingReturn < fill.Quantity.FaceValue),
        ["a rebate"] = (_, outcome) => IsRebated(outcome),
        ["an early return"] = (_, outcome) => Fills(outcome).Any(fill => fill.NettingReturn > Money.Zero),
        ["an early return taken back"] = (_, outcome) => Fills(outcome).Any(fill => fill.NettingReturn < Money.Zero),
        ["netting switched off over positions"] = (_, outcome) =>
            outcome.Notices<NettingSwitched>().Any(switched => switched.BalanceChange < Money.Zero),
        ["a transfer"] = (_, outcome) => outcome.Notices<CashTransferred>().Any(),
        ["a settlement by the timer"] = (step, outcome) => step is Timestamp && Settlements(outcome).Any(),
        ["a settlement with no position"] = (_, outcome) => Settlements(outcome).Any(settled => settled.Position.Net.IsZero),
        ["a payout that is rounded"] = (_, outcome) => Settlements(outcome).Any(settled => !settled.Fee.IsZero),
        ["a Day order that expires"] = (_, outcome) =>
            Cancels(outcome).Any(ended => ended is { Reason: CancelReason.Expired, Order.TimeInForce: TimeInForce.Day }),
    };

    public Coverage()
    {
        foreach (Rejection reason in Enum.GetValues<Rejection>().Except(LeftToStories))
        {
            _wanted[$"refused: {reason}"] = (_, outcome) => outcome.Rejection == reason;
        }

        foreach (CancelReason reason in Enum.GetValues<CancelReason>().Except([CancelReason.Disconnected]))
        {
            _wanted[$"canceled: {reason}"] = (_, outcome) => Cancels(outcome).Any(ended => ended.Reason == reason);
        }

        foreach (MarketStatus status in Enum.GetValues<MarketStatus>().Except([MarketStatus.Initialized]))
        {
            _wanted[$"became {status}"] = (_, outcome) =>
                outcome.Notices<MarketPhaseChanged>().Any(changed => changed.Phase.Status == status);
        }
    }

    public IEnumerable<string> Missing => _wanted.Keys;

    public void Note(object step, Outcome outcome)
    {
        foreach (string reached in Missing.Where(name => _wanted[name](step, outcome)).ToArray()) _wanted.Remove(reached);
    }

    private static bool IsRebated(Outcome outcome)
    {
        Money[] carries = [.. Of(outcome, EventKind.OrderFilled).Where(IsTaker).Select(filled => filled.Order.RoundingCarry)];
        return carries.Zip(carries.Skip(1)).Any(pair => pair.Second < pair.First);
    }

    private static bool IsTaker(Event filled) => filled.Filled.Fill.IsTaker;

    private static IEnumerable<Event> Of(Outcome outcome, EventKind kind) => outcome.Events.Where(each => each.Kind == kind);

    private static IEnumerable<Fill> Fills(Outcome outcome) =>
        Of(outcome, EventKind.OrderFilled).Select(each => each.Filled.Fill);

    private static IEnumerable<OrderCanceled> Cancels(Outcome outcome) =>
        Of(outcome, EventKind.OrderCanceled).Select(each => each.Canceled);

    private static IEnumerable<PositionSettled> Settlements(Outcome outcome) => outcome.Notices<PositionSettled>();
}
