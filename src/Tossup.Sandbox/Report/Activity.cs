using System.Collections.Concurrent;
using Tossup.Engine;
using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>What one account did.</summary>
/// <param name="Account">Empty for the requests that named no key that exists.</param>
/// <param name="Orders">The new orders that were accepted.</param>
/// <param name="Refusals">Counts by reason, the most frequent first.</param>
public sealed record AccountActivity(
    string Account, long Requests, long Orders, long Fills, IReadOnlyList<KeyValuePair<string, long>> Refusals)
{
    /// <summary>Those of the refusals that were of new orders.</summary>
    public IReadOnlyList<KeyValuePair<string, long>> OrderRefusals { get; init; } = [];

    /// <summary>One line, which is safe to print.</summary>
    public override string ToString()
    {
        string reasons = string.Join(", ", Refusals.Select(refusal => $"{refusal.Value} {refusal.Key}"));
        return Wording.OneLine(
            $"{(Account == "" ? "with no known key" : Account)}: {Wording.Count(Requests, "request")}, "
            + $"{Wording.Count(Orders, "order")}, {Wording.Count(Fills, "fill")}, "
            + $"{Wording.Count(Refusals.Sum(refusal => refusal.Value), "refusal")}{(reasons == "" ? "" : $" ({reasons})")}");
    }
}

/// <summary>Counts what each account does. Any thread may use it, and only refusals take a lock or allocate.</summary>
internal sealed class Activity
{
    // The engine accepts a fill-or-kill order and then cancels it, which REST words as a refusal.
    private const string KilledOverRest = "fill_or_kill_insufficient_resting_volume";

    private readonly ConcurrentDictionary<string, Counts> _accounts = [];
    private readonly Activity? _whole;

    /// <param name="whole">Counts all that this one counts from now on.</param>
    /// <param name="from">What this one starts as a copy of.</param>
    public Activity(Activity? whole = null, Activity? from = null)
    {
        _whole = whole;
        foreach ((string account, Counts counts) in from?._accounts ?? []) _accounts[account] = counts.Copy();
    }

    public void See(in Passage passage, string account)
    {
        if (passage.Request.IsEmpty) return;

        _whole?.See(passage, account);
        Counts counts = CountsOf(account);
        Interlocked.Increment(ref counts.Requests);
        if (passage.Complaints is null) return;

        foreach (Complaint complaint in passage.Complaints)
        {
            counts.AddRefusal(RejectCounts.ReasonOf(complaint, passage.Kind), PlacesOrders(passage.Kind));
            if (complaint.Code == KilledOverRest) Interlocked.Decrement(ref counts.Orders);
        }
    }

    public void See(Event happened, string account)
    {
        _whole?.See(happened, account);
        switch (happened.Kind)
        {
            case EventKind.OrderAccepted:
                Interlocked.Increment(ref CountsOf(account).Orders);
                break;
            case EventKind.OrderFilled:
                Interlocked.Increment(ref CountsOf(account).Fills);
                break;

            // Where FIX accepts a crossing post-only order and cancels it at once, it has refused it in all but name.
            case EventKind.OrderCanceled when happened.Canceled.Reason == CancelReason.PostOnlyCross:
                Interlocked.Decrement(ref CountsOf(account).Orders);
                CountsOf(account).AddRefusal("post_only_cross", isOfOrder: true);
                break;
        }
    }

    public IReadOnlyList<AccountActivity> List() =>
        [.. _accounts.Select(entry => entry.Value.Read(entry.Key)).OrderBy(one => one.Account, StringComparer.Ordinal)];

    private static bool PlacesOrders(MessageKind kind) => kind.Name is "D"
        or "POST /portfolio/orders" or "POST /portfolio/orders/batched"
        or "POST /portfolio/events/orders" or "POST /portfolio/events/orders/batched";

    private Counts CountsOf(string account) => _accounts.GetOrAdd(account, static _ => new Counts());

    private sealed class Counts
    {
        public long Requests;
        public long Orders;
        public long Fills;

        private readonly Lock _lock = new();
        private Dictionary<string, long> _refusals = [];
        private Dictionary<string, long> _orderRefusals = [];

        public void AddRefusal(string reason, bool isOfOrder)
        {
            lock (_lock)
            {
                _refusals[reason] = _refusals.GetValueOrDefault(reason) + 1;
                if (isOfOrder) _orderRefusals[reason] = _orderRefusals.GetValueOrDefault(reason) + 1;
            }
        }

        public Counts Copy()
        {
            lock (_lock)
            {
                return new Counts
                {
                    Requests = Volatile.Read(ref Requests),
                    Orders = Volatile.Read(ref Orders),
                    Fills = Volatile.Read(ref Fills),
                    _refusals = new(_refusals),
                    _orderRefusals = new(_orderRefusals),
                };
            }
        }

        public AccountActivity Read(string account)
        {
            Counts copy = Copy();
            return new AccountActivity(account, copy.Requests, copy.Orders, copy.Fills, MostFrequentFirst(copy._refusals))
            {
                OrderRefusals = MostFrequentFirst(copy._orderRefusals),
            };
        }

        private static KeyValuePair<string, long>[] MostFrequentFirst(Dictionary<string, long> counts) =>
            [.. counts.OrderByDescending(count => count.Value).ThenBy(count => count.Key, StringComparer.Ordinal)];
    }
}
