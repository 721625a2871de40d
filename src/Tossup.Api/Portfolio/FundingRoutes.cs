using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>
/// What the operator paid in and out, opening balances included. Each reads as a free wire that is already applied.
/// </summary>
internal static class FundingRoutes
{
    private const int MaxPage = 500;

    public static ValueTask<Reply> Deposits(Call call) => List(call, "deposits", funding => funding.Amount > Money.Zero);

    public static ValueTask<Reply> Withdrawals(Call call) => List(call, "withdrawals", funding => funding.Amount < Money.Zero);

    private static ValueTask<Reply> List(Call call, string name, Func<AccountFunded, bool> keep) =>
        call.PageAsync(call.Query.Paging(max: MaxPage), query => call.Venue.History.FundingsAsync(query, keep), name, Write);

    private static void Write(KalshiWriter json, Dated<AccountFunded> row)
    {
        json.Id("id", json.Directory.Ids.Of(IdKind.Funding, row.Number));
        json.Text("status", "applied");
        json.Text("type", "wire");
        json.Integer("amount_cents", Math.Abs(row.Value.Amount.WholeCents));
        json.Integer("fee_cents", 0);
        json.Integer("created_ts", row.At.UnixSeconds);
        json.Integer("finalized_ts", row.At.UnixSeconds);
    }
}
