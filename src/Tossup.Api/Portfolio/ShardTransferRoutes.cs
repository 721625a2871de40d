using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>Cash moved between a member's accounts on different shards.</summary>
internal static class ShardTransferRoutes
{
    private const string EventContracts = "event_contract";
    private const int MaxPage = 500;

    private static readonly Vocabulary<bool> IsMargined = new((EventContracts, false), ("margined", true));

    public static ValueTask<Reply> Create(Call call)
    {
        Fields body = call.Body();
        if (NamesMargin("source") | NamesMargin("destination")) call.Refuse(UnbackedOperations.NotSupported("margined accounts"));
        Money amount = body.Required("amount", name => body.Amount(name, Money.Centicent));
        (int from, int to) = (body.Shard("source_exchange_shard"), body.Shard("destination_exchange_shard"));
        var transfer = new TransferBetweenShards(call.Key.Member, from, to, amount)
        {
            FromSubaccount = body.Subaccount("source_subaccount") ?? 0,
            ToSubaccount = body.Subaccount("destination_subaccount") ?? 0,
            ClientId = body.Uuid("client_transfer_id")?.ToString(),
        };
        if (call.Key.Terms.Subaccount is int only && (transfer.FromSubaccount, transfer.ToSubaccount) != (only, only))
        {
            call.Refuse(Refusals.For(Rejection.SubaccountNotPermitted)
                .Because($"source_subaccount and destination_subaccount must both be {only}"));
        }

        if (transfer.FromSubaccount != 0 || transfer.ToSubaccount != 0)
        {
            SubaccountRoutes.CheckTier(call);
            if (transfer.ClientId is not null) body.Refuse("client_transfer_id", "is only for primary accounts");
        }

        return call.ExecuteAsync<CashTransferred>(transfer, moved => Reply.Ok(json => WriteId(json, moved)));

        bool NamesMargin(string side) => body.Required(side, name => body.Choice(name, IsMargined));
    }

    public static ValueTask<Reply> List(Call call) => call.PageAsync(
        call.Query.Paging(max: MaxPage),
        query => call.Venue.History.TransfersAsync(query, transfer => transfer.CrossesShards(call.Directory)),
        "transfers",
        Write);

    public static async ValueTask<Reply> Get(Call call)
    {
        long? number = Guid.TryParseExact(call.PathValue("transfer_id"), "D", out Guid id)
            ? call.Directory.Ids.NumberOf(IdKind.Transfer, id)
            : null;
        Dated<CashTransferred>? found = number is null ? null : await call.Venue.History.FindTransferAsync(number.Value);
        return found is { } row
            && row.Value.CrossesShards(call.Directory)
            && call.Directory[row.Value.From].Member == call.Key.Member
            ? Reply.Ok(json => json.Object("transfer", row, Write))
            : ApiError.NotFound;
    }

    /// <summary>One that does not is a transfer between subaccounts, whichever route made it.</summary>
    public static bool CrossesShards(this CashTransferred transfer, VenueDirectory directory) =>
        directory[transfer.From].Shard != directory[transfer.To].Shard;

    private static void WriteId(KalshiWriter json, CashTransferred transfer) =>
        json.Id("transfer_id", json.Directory.Ids.Of(IdKind.Transfer, transfer.Number));

    private static void Write(KalshiWriter json, Dated<CashTransferred> row)
    {
        WriteId(json, row.Value);
        if (row.Value.ClientId is not null) json.Text("client_transfer_id", row.Value.ClientId);
        json.Text("source", EventContracts);
        json.Text("destination", EventContracts);
        json.Integer("source_exchange_shard", json.Directory[row.Value.From].Shard);
        json.Integer("destination_exchange_shard", json.Directory[row.Value.To].Shard);
        json.Balance("amount", row.Value.Amount);
        json.Text("status", "complete");
        json.Integer("created_ts", row.At.UnixSeconds);
    }
}
