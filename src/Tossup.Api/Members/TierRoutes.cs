using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>The ways to a higher tier: asking for Advanced, and the volume that Kalshi wants for those above it.</summary>
internal static class TierRoutes
{
    private const int TrailingDays = 30;

    private static readonly ApiError NoOrderYet = ApiError.PermissionDenied with
    {
        Shape = ErrorShape.Empty,
        Cause = "the advanced tier is for accounts that have placed an order through the API: place one, and ask again",
    };

    /// <summary>A tier's shares of the exchange's volume, on both sides of each trade.</summary>
    private static readonly (string Tier, decimal Earn, decimal Keep)[] Goals =
    [
        ("expert", 0.00075m, 0.0005m),
        ("premier", 0.00125m, 0.001m),
        ("paragon", 0.0025m, 0.002m),
        ("prime", 0.005m, 0.004m),
        ("prestige", 0.01m, 0.008m),
    ];

    /// <summary>Kalshi wants one of the last 100 orders to have come through the API, as every order here does.</summary>
    public static ValueTask<Reply> Upgrade(Call call)
    {
        MemberId member = call.Key.Member;
        return call.LookThenAsync(HasOpenOrder, async hasOpenOrder =>
            hasOpenOrder || await call.Venue.History.OrdersAsync(new() { Member = member, Limit = 1 }) is [_, ..]
                ? await call.TransactAsync(Grant)
                : NoOrderYet);

        bool HasOpenOrder(Transaction exchange) => exchange.State.Orders.OpenOrdersOf(exchange.State.Members[member]).Any();

        Reply Grant(Transaction exchange)
        {
            bool isBasic = exchange.State.Members[member].Profile.Tier == Tier.Basic;
            if (isBasic) exchange.Execute(new ChangeTier(member, Tier.Advanced));
            return Reply.CreatedWithNoBody;
        }
    }

    /// <summary>Kalshi works this out once a day. Here that is at midnight in UTC.</summary>
    public static async ValueTask<Reply> VolumeProgress(Call call)
    {
        Timestamp now = call.Venue.Now;
        var today = DateOnly.FromDateTime(now.Utc);
        var thisMonth = new DateOnly(today.Year, today.Month, 1);
        Quantity own = await call.Venue.History.VolumeAsync(call.Key.Member, today.AddDays(-TrailingDays), today);
        Quantity lastMonth = await call.Venue.History.VolumeAsync(member: null, thisMonth.AddMonths(-1), thisMonth);
        return Reply.Ok(json => json.Objects("volume_progress", [own], (progress, volume) =>
        {
            progress.Integer("computed_ts", now.UnixSeconds - now.UnixSeconds % TimeSpan.SecondsPerDay);
            progress.Contracts("trailing_30d_volume_fp", volume);
            progress.Objects("goals", Goals, (entry, goal) =>
            {
                entry.Text("level", goal.Tier);
                entry.Contracts("earn_volume_goal_fp", ShareOfLastMonth(goal.Earn));
                entry.Contracts("keep_volume_goal_fp", ShareOfLastMonth(goal.Keep));
            });
        }));

        Quantity ShareOfLastMonth(decimal share) => new((long)decimal.Ceiling(2 * share * lastMonth.Hundredths));
    }
}
