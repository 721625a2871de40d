using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>Which of a member's records a list asks for, by the parameters that such lists share.</summary>
internal sealed record Selection(AccountRef Account, int? Shard, MarketFilter Markets, Period Period, Paging Paging)
{
    public static Selection Read(Query query) =>
        new(query.Account(), query.ShardFilter(), MarketFilter.Read(query), query.Period(), query.Paging());

    public Selection Within(Period period) => this with { Period = Period.Within(period) };

    public IEnumerable<Account> AccountsIn(ExchangeState state) => Account.AccountsIn(state, Shard);

    public bool Matches(in OrderState order, VenueDirectory directory) =>
        Account.Covers(directory[order.Account], Shard)
        && Markets.Matches(directory[order.Market])
        && Period.Contains(order.CreatedAt);

    /// <summary>The same selection in the engine's numbers.</summary>
    public HistoryQuery InHistory(Transaction exchange) => Paging.Query(Period) with
    {
        Member = Account.Member,
        Accounts = Shard is null && Account == new AccountRef(Account.Member)
            ? null
            : [.. AccountsIn(exchange.State).Select(account => account.Id)],
        Markets = Markets.IdsIn(exchange.State.Markets),
    };
}
