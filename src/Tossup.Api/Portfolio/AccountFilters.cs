using Tossup.Engine;

namespace Tossup.Api;

/// <summary>From the account that a request names to the accounts that it reads.</summary>
internal static class AccountFilters
{
    /// <summary>For routes where no subaccount means the primary one, and not all of them.</summary>
    public static AccountRef OrPrimary(this AccountRef account) => account with { Subaccount = account.NameOn(0).Subaccount };

    /// <summary>The accounts that a reference covers, on one shard or on all.</summary>
    public static IEnumerable<Account> AccountsIn(this AccountRef asked, ExchangeState state, int? shard = null) =>
        state.Members[asked.Member].Accounts.Where(account => asked.Covers(account.Name, shard));

    public static bool Covers(this AccountRef asked, AccountName account, int? shard) =>
        asked.Covers(account) && (shard is null || shard == account.Shard);

    public static void ExpectFcm(this Call call)
    {
        if (!call.Directory[call.Key.Member].IsFcm) call.Refuse(ApiError.PermissionDenied.Because("only an FCM may call this"));
    }

    /// <summary>For the lists that Kalshi closes to an FCM.</summary>
    public static void ExpectDirectMember(this Call call)
    {
        if (!call.Directory[call.Key.Member].IsFcm) return;

        call.RefuseOrTolerate(
            call.Dialect.ClosesPortfolioToFcms,
            ApiError.PermissionDenied.Because("this is for direct members: an FCM has /fcm/fills and /fcm/positions"),
            "an FCM's request for /portfolio/fills or /portfolio/settlements");
    }

    /// <summary>The FCM's customer that "subtrader_id" names, or all of its accounts if that may be left out.</summary>
    public static AccountRef Customer(this Call call, bool required)
    {
        call.ExpectFcm();
        string? id = required ? call.Query.Required("subtrader_id") : call.Query.Text("subtrader_id");
        return call.Key.Account(customer: Guid.TryParseExact(id, "D", out Guid uuid) ? uuid.ToString() : id);
    }
}
