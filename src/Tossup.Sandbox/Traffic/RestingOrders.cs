using Tossup.Engine;

namespace Tossup.Sandbox;

/// <summary>Finds the orders that would go on trading if every client stopped now.</summary>
internal static class RestingOrders
{
    public static Findings AddTo(Findings findings, ExchangeState state)
    {
        HashSet<KeyId> guarded = [.. state.Members.CancelingOnDisconnect];
        foreach (Member member in state.Members.All.Where(member => !member.IsHouse))
        {
            Order[] left = [.. state.Orders.OpenOrdersOf(member).Where(order => !guarded.Contains(order.State.Session))];
            if (left is not [Order latest, ..]) continue;

            string message = $"{Wording.Count(left.Length, "order")} left resting, such as {state.Ids.Of(latest.State.Id)}, "
                + $"a {Explanations.Terms(latest.State, latest.Market.Listing.Ticker)}";
            findings.Add("orders_left_resting", member.Profile.Name, subject: "", () => message, left.Length);
        }

        return findings;
    }
}
