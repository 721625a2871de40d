using Tossup.Venue;

namespace Tossup.Hosting;

/// <summary>Keeps a follower's ready.json up to date, since its accounts are admitted on another node.</summary>
internal sealed class AccountWatch : IFeed, IDisposable
{
    private readonly TradingVenue _venue;
    private readonly Func<Task> _announce;
    private readonly IDisposable _subscription;
    private int _announced;

    public AccountWatch(TradingVenue venue, Func<Task> announce)
    {
        (_venue, _announce) = (venue, announce);
        _subscription = venue.Subscribe(this);
        Publish(batch: default);
    }

    public void Publish(RecordBatch batch)
    {
        int members = _venue.Directory.MemberCount;
        if (Interlocked.Exchange(ref _announced, members) != members) _ = Task.Run(_announce);
    }

    public void Dispose() => _subscription.Dispose();
}
