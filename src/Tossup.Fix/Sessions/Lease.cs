using Tossup.Fix.Codec;

namespace Tossup.Fix.Sessions;

/// <summary>One thread's use of a writer, until it is disposed.</summary>
/// <param name="finish">Runs last, before the lock is let go.</param>
internal ref struct Lease(FixWriter writer, Lock.Scope scope, Action? finish = null)
{
    private Lock.Scope _scope = scope;

    public FixWriter Writer { get; } = writer;

    public void Dispose()
    {
        try
        {
            finish?.Invoke();
        }
        finally
        {
            _scope.Dispose();
        }
    }
}
