using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>Cash moved between a member's subaccounts on one shard.</summary>
internal static class SubaccountTransferRoutes
{
    public static ValueTask<Reply> Create(Call call)
    {
        Fields body = call.Body();
        var transfer = new Transfer(
            call.Key.Member,
            body.Required("from_subaccount", body.Subaccount),
            body.Required("to_subaccount", body.Subaccount),
            body.Required("amount_cents", name => body.Amount(name, Money.Cent)),
            body.Required("client_transfer_id", body.Uuid).ToString(),
            body.Shard());
        return call.ExecuteAsync(transfer, Reply.Done);
    }

    public static ValueTask<Reply> List(Call call) => call.PageAsync(
        call.Query.Paging(),
        query => call.Venue.History.TransfersAsync(query, transfer => !transfer.CrossesShards(call.Directory)),
        "transfers",
        Write);

    private static void Write(KalshiWriter json, Dated<CashTransferred> row)
    {
        (AccountName from, AccountName to) = (json.Directory[row.Value.From], json.Directory[row.Value.To]);
        json.Id("transfer_id", json.Directory.Ids.Of(IdKind.Transfer, row.Number));
        json.Integer("from_subaccount", from.Subaccount);
        json.Integer("to_subaccount", to.Subaccount);
        json.Integer("amount_cents", row.Value.Amount.WholeCents);
        json.Integer("exchange_index", from.Shard);
        json.Integer("created_ts", row.At.UnixSeconds);
    }
}
