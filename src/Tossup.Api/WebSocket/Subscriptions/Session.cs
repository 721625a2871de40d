using System.Net.WebSockets;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>One connection as the hub knows it: whose it is, and what it subscribes to. The hub's lock guards it.</summary>
internal sealed class Session(ApiKey key, Hub hub, IWiretap tap)
{
    private readonly List<Subscription> _subscriptions = [];
    private readonly TaskCompletionSource<(WebSocketCloseStatus, string)> _closed =
        new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _lastSid;

    public ApiKey Key => key;
    public Outbox Outbox => Line.Outbox;
    public Line Line { get; } = new(new Outbox(), tap, key.Member);
    public IReadOnlyList<Subscription> Subscriptions => _subscriptions;

    /// <summary>Gives the code and reason to close the socket with.</summary>
    public Task<(WebSocketCloseStatus Status, string Reason)> Closed => _closed.Task;
    public bool IsClosed => Closed.IsCompleted;

    /// <summary>Whether its key may see an account's own data.</summary>
    public bool Sees(AccountName account) =>
        account.Member == key.Member && key.Allows(KeyScopes.Read) && key.Account().Covers(account);

    public Subscription? Find(long sid) => _subscriptions.Find(subscription => subscription.Sid == sid);

    public Subscription? Find(Channel channel) => _subscriptions.Find(subscription => subscription.Channel == channel);

    public Subscription Subscribe(Channel channel, Command command)
    {
        var subscription = new Subscription(this, channel, ++_lastSid)
        {
            UsesYesPrice = command.UsesYesPrice ?? false,
            Rfqs = command.Rfqs,
            Conflation = channel == Channel.Book && command.Interval > TimeSpan.Zero ? new Conflation(command.Interval) : null,
        };
        _subscriptions.Add(subscription);
        hub.Audience.Add(subscription);
        return subscription;
    }

    /// <param name="id">That of the command which asked for it, or 0.</param>
    public void Unsubscribe(Subscription subscription, long id)
    {
        hub.Frames.StartEnvelope("unsubscribed", id);
        subscription.Answer(hub.Frames.Finish());
        Remove(subscription);
    }

    /// <summary>Ends a subscription that its client did not ask to end.</summary>
    public void End(Subscription subscription, SocketError? error)
    {
        if (error is not null) subscription.Answer(hub.Frames.Error(error));
        if (error is not null && hub.Dialect.UnsubscribesAfterError) Unsubscribe(subscription, id: 0);
        else Remove(subscription);
    }

    /// <summary>Ends every subscription at once. Only the first call counts.</summary>
    /// <param name="error">What to tell each of them.</param>
    public void Close(WebSocketCloseStatus status, string reason, SocketError? error = null)
    {
        while (_subscriptions is [Subscription first, ..]) End(first, error);
        _closed.TrySetResult((status, reason));
    }

    public void Fail() => Close(WebSocketCloseStatus.InternalServerError, "The exchange has failed", hub.Dialect.Failure);

    private void Remove(Subscription subscription)
    {
        _subscriptions.Remove(subscription);
        subscription.Conflation?.Clear();
        hub.Audience.Remove(subscription);
        hub.Tickers.ForgetIfUnwatched();
        hub.Positions.ForgetIfUnwatched(key.Member);
    }
}
