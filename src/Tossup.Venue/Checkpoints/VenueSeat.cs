namespace Tossup.Venue;

/// <summary>An exchange as it was at one moment, with what each attachment of its seat saved.</summary>
public sealed class Checkpoint
{
    internal Checkpoint(VenueMark mark, Dictionary<IAttachment, object?> saved) => (Mark, Saved) = (mark, saved);

    public Timestamp Time => Mark.Time;

    internal VenueMark Mark { get; }
    internal Dictionary<IAttachment, object?> Saved { get; }
}

/// <summary>
/// Holds the venue that is running now, and all that is built on it. A revert does not wind a venue back: it stops it and
/// opens another, with new gateways. So a request that began before the revert can only fail, and nothing that remembers
/// ids or sequence numbers has to know how to forget them.
/// </summary>
public sealed class VenueSeat(TradingVenue first) : IAsyncDisposable
{
    private readonly List<IAttachment> _attachments = [];
    private readonly SemaphoreSlim _changing = new(1);
    private volatile TradingVenue _venue = first;

    /// <summary>Read it once for each request.</summary>
    public TradingVenue Venue => _venue;

    /// <summary>
    /// Makes something now, and again for each venue that follows. If it is disposable, it is disposed before its venue
    /// stops, and must then close its connections. Attach everything before the seat is shared.
    /// </summary>
    public Attached<T> Attach<T>(Func<TradingVenue, T> make)
        where T : class => Attach<T, object>((venue, _) => make(venue), save: _ => null);

    /// <inheritdoc cref="Attach{T}"/>
    /// <param name="make">Also takes what was saved at the checkpoint, which it must not change. Null the first time.</param>
    /// <param name="save">Runs with the exchange to itself, at each checkpoint.</param>
    public Attached<T> Attach<T, TSaved>(Func<TradingVenue, TSaved?, T> make, Func<T, TSaved?> save)
        where T : class
        where TSaved : class
    {
        var attached = new Attached<T>(_venue, (venue, saved) => make(venue, (TSaved?)saved), save);
        _attachments.Add(attached);
        return attached;
    }

    public ValueTask<Checkpoint> CheckpointAsync() => AloneAsync(() => _venue.TransactAsync(now =>
        new Checkpoint(_venue.Mark(now), _attachments.ToDictionary(attachment => attachment, attachment => attachment.Save()))));

    /// <summary>Every checkpoint that was taken after this one is then of no use.</summary>
    /// <exception cref="InvalidOperationException">The venue <see cref="TradingVenue.IsDurable"/>.</exception>
    public async Task RevertAsync(Checkpoint checkpoint)
    {
        ThrowIfDurable();
        await ReplaceAsync(venue => venue.RewindAsync(checkpoint.Mark), checkpoint.Saved);
    }

    /// <summary>Begins again with an empty venue, which <paramref name="fill"/> fills before any gateway sees it.</summary>
    /// <exception cref="InvalidOperationException">The venue <see cref="TradingVenue.IsDurable"/>.</exception>
    public async Task RestartAsync(Func<Task> fill)
    {
        ThrowIfDurable();
        await ReplaceAsync(venue => venue.EmptyAsync(), saved: [], fill);
    }

    public async ValueTask DisposeAsync() => await AloneAsync(async () =>
    {
        await DetachAsync();
        await _venue.DisposeAsync();
        return true;
    });

    /// <inheritdoc cref="TradingVenue.ReopenAsync"/>
    internal Task ReopenAsync(Action<DataFiles> meanwhile) => ReplaceAsync(venue => venue.ReopenAsync(meanwhile), saved: []);

    private void ThrowIfDurable()
    {
        if (_venue.IsDurable) throw new InvalidOperationException("A venue with a data folder cannot be reverted.");
    }

    private async Task ReplaceAsync(
        Func<TradingVenue, Task<TradingVenue>> succeed, Dictionary<IAttachment, object?> saved, Func<Task>? fill = null) =>
        await AloneAsync(async () =>
        {
            await DetachAsync();
            _venue = await succeed(_venue);
            try
            {
                if (fill is not null) await fill();
            }
            finally
            {
                foreach (IAttachment attachment in _attachments) attachment.Remake(_venue, saved.GetValueOrDefault(attachment));
            }

            return true;
        });

    private async Task DetachAsync()
    {
        foreach (IAttachment attachment in Enumerable.Reverse(_attachments)) await attachment.DetachAsync();
    }

    private async ValueTask<T> AloneAsync<T>(Func<ValueTask<T>> change)
    {
        await _changing.WaitAsync();
        try
        {
            return await change();
        }
        finally
        {
            _changing.Release();
        }
    }
}
