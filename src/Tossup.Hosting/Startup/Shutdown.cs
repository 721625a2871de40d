namespace Tossup.Hosting;

/// <summary>Stops the parts of an exchange in the opposite order to their start, even if one of them fails.</summary>
internal sealed class Shutdown : IAsyncDisposable
{
    private readonly Stack<Func<ValueTask>> _steps = [];

    public T Own<T>(T part)
        where T : IAsyncDisposable
    {
        _steps.Push(part.DisposeAsync);
        return part;
    }

    public void Add(Action step) => _steps.Push(() =>
    {
        step();
        return ValueTask.CompletedTask;
    });

    public async ValueTask DisposeAsync()
    {
        if (!_steps.TryPop(out Func<ValueTask>? step)) return;

        try
        {
            await step();
        }
        finally
        {
            await DisposeAsync();
        }
    }
}
