using System.Diagnostics;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>Which of a member's balances is meant.</summary>
/// <param name="Customer">An FCM's customer, by its party id or its name in the scenario.</param>
public readonly record struct Purse(string Account, int Subaccount, string? Customer, int ExchangeIndex);

/// <summary>What the operator can do to a running exchange. Each call returns once its effects are published.</summary>
public sealed class ControlDesk(VenueSeat seat)
{
    private readonly ScenarioDialect _dialect = ScenarioDialect.Of(seat.Venue.Dialect);

    public async Task<Pause> SetPauseAsync(bool paused, params PauseKind[] kinds) => await seat.Venue.TransactAsync(transaction =>
    {
        foreach (PauseKind kind in kinds) transaction.Execute(new SetPause(kind, paused));
        return transaction.State.Pause;
    });

    public Task<MarketPhase> ChangeMarketAsync(string ticker, MarketAction action) =>
        OnMarketAsync(ticker, action.ToString().ToLowerInvariant(), market => new ChangeMarket(market, action));

    public Task<MarketPhase> DetermineAsync(string ticker, MarketResult result, Price scalarValue, bool settleNow) =>
        OnMarketAsync(ticker, "determine", market => new DetermineMarket(market, result, scalarValue, settleNow));

    /// <summary>Returns the new balance.</summary>
    public Task<Money> DepositAsync(Purse purse, Money amount) =>
        OnAccountAsync(purse, (account, shard) => new Deposit(account, amount, shard));

    public Task<Money> WithdrawAsync(Purse purse, Money amount) =>
        OnAccountAsync(purse, (account, shard) => new Withdraw(account, amount, shard));

    private async Task<MarketPhase> OnMarketAsync<TCommand>(string ticker, string verb, Func<MarketId, TCommand> command)
        where TCommand : ICommand => await seat.Venue.TransactAsync(transaction =>
    {
        Market market = transaction.State.MarketNamed(ticker);
        return transaction.Execute(command(market.Id)).Rejection switch
        {
            Rejection.None => market.Phase,
            Rejection.MarketSettled =>
                throw RefusalException.Conflict("market_already_settled", $"market {ticker} is already settled"),
            Rejection.WrongMarketStatus => throw RefusalException.Conflict(
                "wrong_market_status", $"cannot {verb} market {ticker} while it is {market.Phase.Status.Word()}"),
            Rejection.ContradictoryResult => throw RefusalException.Conflict(
                "contradictory_result",
                $"that result contradicts others in event {market.Event.Listing.Ticker}, {RuleOf(market.Event)}"),
            Rejection other => throw new UnreachableException(other.ToString()),
        };
    });

    private static string RuleOf(ListedEvent listed) => listed.Listing.Netting == NettingType.Directional
        ? "whose values never rise with the strike (DIRECNET)"
        : "whose values add up to at most $1 (MECNET)";

    private async Task<Money> OnAccountAsync<TCommand>(Purse purse, Func<AccountRef, int, TCommand> command)
        where TCommand : ICommand => await seat.Venue.TransactAsync(transaction =>
    {
        Member member = transaction.State.TraderNamed(purse.Account);
        string? partyId = purse.Customer is string customer && _dialect.Customer(customer) is string kept
            ? _dialect.PartyId(transaction.State.Ids.Of(member.Id), kept)
            : purse.Customer;
        var asked = new AccountRef(member.Id, purse.Subaccount, partyId);
        AccountName name = asked.NameOn(_dialect.Shard(purse.ExchangeIndex));
        if (purse.ExchangeIndex is < 0 or > Limits.HighestShard)
        {
            throw RefusalException.InvalidRequest($"an exchange index must be from 0 to {Limits.HighestShard}");
        }

        Rejection rejection = transaction.Execute(command(asked, name.Shard)).Rejection;
        Account? account = member.FindAccount(name);
        return rejection == Rejection.None ? account!.Cash : throw Explain(rejection, purse, name, account);
    });

    private static RefusalException Explain(Rejection rejection, Purse purse, AccountName name, Account? account)
    {
        string part = purse.Customer is null ? $"subaccount {purse.Subaccount}" : $"customer {Wording.Quote(purse.Customer)}";
        (Money cash, Money held) = account is null ? default : (account.Cash, account.Held);
        return rejection switch
        {
            Rejection.AccountNotFound or Rejection.CustomerNotPermitted =>
                RefusalException.NotFound("account_not_found", $"{purse.Account} has no {part}"),
            Rejection.InsufficientBalance or Rejection.ShardNotFunded => RefusalException.Conflict(
                "insufficient_balance", $"the balance is ${cash.Dollars()}, of which resting orders hold ${held.Dollars()}"),
            Rejection.InvalidAmount =>
                RefusalException.InvalidRequest($"the amount must be above zero, in steps of ${name.Precision.Dollars()}"),
            Rejection.AmountTooLarge =>
                RefusalException.InvalidRequest("all balances together may not exceed one trillion dollars"),
            _ => throw new UnreachableException(rejection.ToString()),
        };
    }
}
