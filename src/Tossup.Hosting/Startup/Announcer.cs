using System.Diagnostics.CodeAnalysis;
using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Hosting;

/// <summary>Keeps ready.json true as accounts come and go.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore that is only awaited holds nothing to release.")]
internal sealed class Announcer(Home home, ScenarioLoader scenarios, OperatorLog log)
{
    private readonly SemaphoreSlim _writing = new(1);

    /// <summary>Null until the ports are open.</summary>
    public ReadyFile? Ready { get; private set; }

    public Task BeginAsync(ReadyFile ready)
    {
        Ready = ready;
        scenarios.AccountsAdded = RefreshAsync;
        return WriteAsync();
    }

    /// <summary>The accounts have changed by now, so a file that cannot be written must not make that look refused.</summary>
    public async Task RefreshAsync()
    {
        try
        {
            await WriteAsync();
        }
        catch (TossupException error)
        {
            log.Warn(error.Message);
        }
        catch (VenueUnavailableException)
        {
            // Its successor, if it has one, announces them.
        }
    }

    private async Task WriteAsync()
    {
        await _writing.WaitAsync();
        try
        {
            if (Ready is null) return;

            Ready = Ready with { Accounts = await scenarios.ListAccountsAsync() };
            home.Announce(Ready);
        }
        finally
        {
            _writing.Release();
        }
    }
}
