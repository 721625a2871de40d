using Tossup.Engine;
using Tossup.Operations;

namespace Tossup.Sandbox;

/// <summary>Finds the orders that would go on trading if every client stopped now.</summary>
internal static class RestingOrders
{
    // Trading waits for the count, and the report may be polled.
    private const int MostCounted = 2_000;

    public static Findings AddTo(Findings findings, ExchangeState state)
    {
        HashSet<KeyId> guarded = [.. state.Members.CancelingOnDisconnect];
        foreach (Member member in state.Members.All.Where(member => !member.IsHouse))
        {
            Order[] newest = [.. state.Orders.OpenOrdersOf(member).Take(MostCounted)];
            Order[] left = Array.FindAll(newest, order => !guarded.Contains(order.State.Session));
            if (left is not [Order latest, ..]) continue;

            string message = $"{(newest.Length == MostCounted ? "at least " : "")}{Wording.Count(left.Length, "order")} "
                + $"left resting, such as {state.Ids.Of(latest.State.Id)}, "
                + $"a {Explanations.Terms(latest.State, latest.Market.Listing.Ticker)}";
            findings.Add(FindingCodes.OrdersLeftResting, member.Profile.Name, subject: "", () => message, left.Length);
        }

        return findings;
    }
}
