namespace Tossup.Cluster;

/// <summary>Runs one round of some work at a time. All who ask while one is under way share the next.</summary>
internal sealed class SharedRounds<T>(Func<Task<T>> round)
{
    private readonly Lock _lock = new();
    private Task _latest = Task.CompletedTask;
    private Task<T>? _next;

    public Task<T> JoinNextAsync()
    {
        lock (_lock)
        {
            if (_next is null) _latest = _next = RunAfterAsync(_latest);
            return _next;
        }
    }

    private async Task<T> RunAfterAsync(Task previous)
    {
        await previous.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        lock (_lock) _next = null;
        return await round();
    }
}
