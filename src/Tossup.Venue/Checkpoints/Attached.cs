namespace Tossup.Venue;

internal interface IAttachment
{
    object? Save();
    ValueTask DetachAsync();
    void Remake(TradingVenue venue, object? saved);
}

/// <summary>Something that is made anew for each venue of a <see cref="VenueSeat"/>.</summary>
public sealed class Attached<T> : IAttachment
    where T : class
{
    private readonly Func<TradingVenue, object?, T> _make;
    private readonly Func<T, object?> _save;
    private volatile T _current;
    private bool _isDetached;

    internal Attached(TradingVenue venue, Func<TradingVenue, object?, T> make, Func<T, object?> save) =>
        (_make, _save, _current) = (make, save, make(venue, null));

    /// <summary>Read it once for each request. During a revert it may already be disposed, and its venue stopped.</summary>
    public T Current => _current;

    object? IAttachment.Save() => _save(_current);

    async ValueTask IAttachment.DetachAsync()
    {
        if (_isDetached) return;

        _isDetached = true;
        if (_current is IAsyncDisposable slow) await slow.DisposeAsync();
        else (_current as IDisposable)?.Dispose();
    }

    void IAttachment.Remake(TradingVenue venue, object? saved) => (_current, _isDetached) = (_make(venue, saved), false);
}
