using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>Opens a member's subaccounts, lists them, and switches their netting.</summary>
internal static class SubaccountRoutes
{
    private static readonly ApiError TierTooLow = new(403, "subaccount_creation_requires_advanced_api_usage_level")
    {
        Cause = "numbered subaccounts need the advanced tier or above: see POST /account/api_usage_level/upgrade",
    };

    public static ValueTask<Reply> Create(Call call)
    {
        CheckTier(call);
        return call.ExecuteAsync<AccountOpened>(
            new CreateSubaccount(call.Key.Member, call.OptionalBody().Shard()),
            opened => Reply.Created(json => json.Integer("subaccount_number", opened.Name.Subaccount)));
    }

    /// <summary>Refuses the call if the member's tier is too low for numbered subaccounts.</summary>
    public static void CheckTier(Call call)
    {
        if (call.Directory[call.Key.Member].Tier != Tier.Basic) return;

        call.RefuseOrTolerate(call.Dialect.BasicTierHasNoSubaccounts, TierTooLow, "a request for a subaccount on the basic tier");
    }

    public static ValueTask<Reply> Balances(Call call) => List(call, "subaccount_balances", (json, account) =>
    {
        json.Balance("balance", account.Cash);
        json.Integer("updated_ts", account.UpdatedAt.UnixSeconds);
    });

    public static ValueTask<Reply> Netting(Call call) =>
        List(call, "netting_configs", (json, account) => json.Flag("enabled", account.IsNetting));

    public static ValueTask<Reply> SetNetting(Call call)
    {
        Fields body = call.Body();
        AccountRef account = call.Key.Account(body.Required("subaccount_number", body.Subaccount));
        return call.ExecuteAsync(new SetNetting(account, body.Required("enabled", body.Flag), body.Shard()), Reply.Done);
    }

    private static ValueTask<Reply> List(Call call, string name, Action<KalshiWriter, SubaccountView> writeFields) =>
        call.TransactAsync(exchange =>
        {
            SubaccountView[] accounts =
            [
                .. call.Key.Account().AccountsIn(exchange.State)
                    .Where(account => account.Name.Customer is null)
                    .OrderBy(account => (account.Name.Shard, account.Name.Subaccount))
                    .Select(account => new SubaccountView(account.Name, account.Cash, account.CashUpdatedAt, account.IsNetting)),
            ];
            return Reply.Ok(json => json.Objects(name, accounts, (entry, account) =>
            {
                OrderJson.WriteAccount(entry, account.Name);
                writeFields(entry, account);
            }));
        });

    private readonly record struct SubaccountView(AccountName Name, Money Cash, Timestamp UpdatedAt, bool IsNetting);
}
