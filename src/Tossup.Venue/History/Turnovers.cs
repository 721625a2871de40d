using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;

namespace Tossup.Venue;

/// <summary>What an account has bought of each outcome of one market. Selling YES is buying NO.</summary>
internal readonly record struct Turnover(Quantity Yes, Money YesCost, Quantity No, Money NoCost, Money Fees)
{
    public Turnover With(Side side, in Fill fill) => side == Side.Buy
        ? this with { Yes = Yes + fill.Quantity, YesCost = YesCost + fill.Cost, Fees = Fees + fill.Fee }
        : this with { No = No + fill.Quantity, NoCost = NoCost + fill.Cost, Fees = Fees + fill.Fee };

    /// <summary>The totals of a position that has been closed: each pair of a YES and a NO returned $1.</summary>
    public PositionTotals AsClosed(Timestamp at) =>
        new(Quantity.Zero, Money.Zero, Yes + No, YesCost + NoCost, Yes.FaceValue - YesCost - NoCost, Fees, at);
}

/// <summary>
/// The turnover of each account in each unsettled market. No rule needs it, so it is added up from the fills here and not
/// kept by the engine. That also makes it whole for any journal, however old.
/// </summary>
internal sealed class Turnovers(SqliteConnection connection) : IDisposable
{
    public const string Schema = """
        CREATE TABLE turnovers (market INTEGER, account INTEGER, yes INTEGER, yes_cost INTEGER, no INTEGER, no_cost INTEGER,
            fees INTEGER, PRIMARY KEY (market, account)) WITHOUT ROWID;
        """;

    private readonly Statement _add = new(connection, """
        INSERT INTO turnovers VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT (market, account) DO UPDATE SET
            yes = yes + excluded.yes, yes_cost = yes_cost + excluded.yes_cost,
            no = no + excluded.no, no_cost = no_cost + excluded.no_cost, fees = fees + excluded.fees
        """);

    private readonly Statement _take = new(
        connection, "DELETE FROM turnovers WHERE market = ? AND account = ? RETURNING yes, yes_cost, no, no_cost, fees");

    private readonly Statement _closed =
        new(connection, "SELECT account FROM turnovers WHERE market = ? AND yes = no ORDER BY account");

    private readonly Dictionary<(MarketId, AccountId), Turnover> _unsaved = [];

    public void Add(in OrderState order, in Fill fill)
    {
        ref Turnover sum = ref CollectionsMarshal.GetValueRefOrAddDefault(_unsaved, (order.Market, order.Account), out _);
        sum = sum.With(order.Side, fill);
    }

    /// <summary>The accounts that traded in a market and hold nothing there.</summary>
    public List<AccountId> ClosedIn(MarketId market)
    {
        Save();
        List<AccountId> accounts = [];
        for (_closed.With(market.Number); _closed.Step();) accounts.Add(new AccountId((int)_closed.Integer(0)));
        return accounts;
    }

    /// <summary>Returns a turnover and forgets it. The default if the account never traded there.</summary>
    public Turnover Take(MarketId market, AccountId account)
    {
        Save();
        Turnover taken = default;
        for (_take.With(market.Number, account.Number); _take.Step();)
        {
            taken = new Turnover(
                Yes: new(_take.Integer(0)),
                YesCost: new(_take.Integer(1)),
                No: new(_take.Integer(2)),
                NoCost: new(_take.Integer(3)),
                Fees: new(_take.Integer(4)));
        }

        return taken;
    }

    public void Save()
    {
        foreach (((MarketId market, AccountId account), Turnover added) in _unsaved)
        {
            (Quantity yes, Money yesCost, Quantity no, Money noCost, Money fees) = added;
            _add.With(market.Number, account.Number, yes.Hundredths, yesCost.Micros, no.Hundredths, noCost.Micros, fees.Micros)
                .Step();
            Background.GiveWay();
        }

        _unsaved.Clear();
    }

    public void Dispose()
    {
        _add.Dispose();
        _take.Dispose();
        _closed.Dispose();
    }
}
