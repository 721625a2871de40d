using Tossup.Engine;
using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>Finds retired routes, rate limits, and a client that keeps sending what is refused.</summary>
internal sealed class RefusalWatch(Findings findings, Secrets secrets)
{
    private const int Repeatedly = 5;
    private const int MaxStreaks = 1_000;

    private readonly Lock _lock = new();

    // For each account and kind of request: how often each refusal has come since one was last accepted.
    private readonly Dictionary<(string Account, MessageKind Kind), Dictionary<(string Code, Guid Order), int>> _streaks = [];
    private volatile bool _hasStreaks;

    public void See(in Passage passage, string account)
    {
        if (passage.Kind.Retirement is not null) AddRetired(passage.Kind, account);

        if (passage.Complaints is [{ IsRateLimit: true }, ..])
        {
            AddRateLimited(passage.Kind, Blame.For(passage, secrets), account);
        }
        else if (passage.Strike is not null || passage.Complaints is [{ IsOutage: true }, ..])
        {
            // A fault or an outage is not the client's doing, and shows neither that it has mended its ways nor that it has not.
        }
        else if (passage.Complaints is not null)
        {
            Count(passage.Kind, Blame.For(passage, secrets).Complaints[0], account);
        }
        else if (_hasStreaks)
        {
            lock (_lock)
            {
                _streaks.Remove((account, passage.Kind));
                _hasStreaks = _streaks.Count > 0;
            }
        }
    }

    public void AddIncompatibility(Incompatibility found, string account) => findings.Add(
        FindingCodes.KalshiWouldRefuse, account, found.Sent, found, it => $"sent {it.Sent}: Kalshi answers {it.KalshiAnswer}");

    private void AddRetired(MessageKind kind, string account) => findings.Add(
        FindingCodes.RetiredRoute, account, kind.Name, () => $"{kind.Name} is retired: Kalshi answers {kind.Retirement}");

    private void AddRateLimited(MessageKind kind, Blame blame, string account) => findings.Add(
        FindingCodes.RateLimited, account, kind.Name, () => $"{kind.Title()} was refused for its rate: {blame}");

    private void Count(MessageKind kind, Complaint complaint, string account)
    {
        // A correct bot can lose the race with many fills in a row, but with each order only once.
        bool isRace = complaint.Grounds?.Reason is Rejection.OrderNotFound or Rejection.OrderAlreadyFilled;
        (string, Guid) refusal = (complaint.Code, isRace ? complaint.Grounds!.OrderId : default);
        int count;
        lock (_lock)
        {
            if (_streaks.Count == MaxStreaks) _streaks.Clear();
            if (!_streaks.TryGetValue((account, kind), out var streak) || streak.Count == MaxStreaks)
            {
                streak = _streaks[(account, kind)] = [];
            }

            count = streak[refusal] = Math.Min(streak.GetValueOrDefault(refusal), Repeatedly) + 1;
            _hasStreaks = true;
        }

        if (count < Repeatedly) return;

        findings.Add(
            FindingCodes.RejectedRepeatedly,
            account,
            $"{kind.Name} {complaint.Code}",
            () => $"{kind.Title()} kept being refused with {complaint.Code}: {Explanations.Of(complaint)}",
            count == Repeatedly ? count : 1);
    }
}
