using Tossup.Engine;

namespace Tossup.Api;

/// <summary>An account's cash, and the worth of what it holds and has resting.</summary>
internal static class BalanceRoutes
{
    public static ValueTask<Reply> Balance(Call call)
    {
        AccountRef asked = call.Query.Account().OrPrimary();
        int? shard = call.Query.ShardFilter();
        return call.TransactAsync(exchange =>
        {
            Account[] everywhere = [.. asked.AccountsIn(exchange.State)];
            if (everywhere.Length == 0) return Rejection.AccountNotFound;

            Account[] accounts = [.. asked.AccountsIn(exchange.State, shard)];
            Money cash = accounts.Sum(call.Arrears.CashOf);
            Money value = accounts.SelectMany(account => account.Positions)
                .Sum(position => call.Arrears.TotalsOf(position).ValueAt(position.Market.MarkPrice));
            Timestamp updated = everywhere.Max(account => account.CashUpdatedAt);
            (int, Money)[] breakdown = ByShard(
                exchange.State.Members[asked.Member].Accounts.Where(account => account.Name.Customer is null),
                call.Arrears.CashOf,
                alsoOn: exchange.State.Markets.Shards);
            return Reply.Ok(json =>
            {
                json.Integer("balance", cash.WholeCents);
                json.Balance("balance_dollars", cash);
                json.Integer("portfolio_value", value.WholeCents);
                json.Integer("updated_ts", updated.UnixSeconds);
                if (asked.RestrictedTo is null) json.Objects("balance_breakdown", breakdown, WriteShard);
            });
        });
    }

    public static ValueTask<Reply> RestingOrderValue(Call call) => call.TransactAsync(exchange =>
    {
        (int Shard, Money Cost)[] breakdown = ByShard(
            call.Key.Account().AccountsIn(exchange.State), account => account.Positions.Sum(position => position.RestingCost));
        return Reply.Ok(json =>
        {
            json.Integer("total_resting_order_value", breakdown.Sum(shard => shard.Cost).CeilingTo(Money.Cent).WholeCents);
            json.Objects("resting_order_value_breakdown", breakdown, WriteShard);
        });
    });

    private static (int, Money)[] ByShard(
        IEnumerable<Account> accounts, Func<Account, Money> amountOf, params IEnumerable<int> alsoOn)
    {
        ILookup<int, Account> byShard = accounts.ToLookup(account => account.Name.Shard);
        return [.. byShard.Select(there => there.Key).Union(alsoOn).Order().Select(at => (at, byShard[at].Sum(amountOf)))];
    }

    private static void WriteShard(KalshiWriter json, (int Index, Money Amount) shard)
    {
        json.Integer("exchange_index", shard.Index);
        json.Balance("balance", shard.Amount.CeilingTo(Money.Centicent));
    }
}
