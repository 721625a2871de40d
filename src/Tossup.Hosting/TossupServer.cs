using Tossup.Engine;
using Tossup.Operations;

namespace Tossup.Hosting;

/// <summary>
/// A whole exchange inside this process, listening on real sockets. Many can run at once, and every member is thread safe.
/// A call returns once clients can see its effects; one that is refused throws <see cref="TossupException"/> and changes
/// nothing. Cancelling a call ends the wait, not work that has begun.
/// </summary>
/// <example><c>await using var exchange = await TossupServer.StartAsync(new() { ManualClock = true });</c></example>
public sealed partial class TossupServer : IAsyncDisposable
{
    private readonly Lazy<Task> _stopped;

    private TossupServer(RunningExchange running)
    {
        Running = running;
        _stopped = new(() => Task.Run(() => running.DisposeAsync().AsTask()));
    }

    /// <summary>The base of Kalshi's REST routes. It ends in <c>/trade-api/v2</c>.</summary>
    public Uri RestAddress => new(Running.Ready.Rest);

    /// <summary>Kalshi's WebSocket endpoint. It ends in <c>/trade-api/ws/v2</c>.</summary>
    public Uri WebSocketAddress => new(Running.Ready.WebSocket);

    /// <summary>The base of the control API, for code that cannot call this class.</summary>
    public Uri ControlAddress => new(Running.Ready.Control);

    /// <summary>The bearer token of the control API.</summary>
    public string ControlToken => Running.Ready.ControlToken;

    /// <summary>A PEM file with the certificate of every port, for clients to trust or pin. Null without TLS.</summary>
    public string? CertificateFile => Running.Ready.CertificateFile;

    /// <summary>The host of every FIX port.</summary>
    public string FixHost => Running.Ready.FixHost;

    /// <summary>The port of each FIX session type, by its TargetCompID, such as <c>KalshiNR</c>.</summary>
    public IReadOnlyDictionary<string, int> FixPorts => Running.Ready.FixPorts;

    /// <summary>The accounts that there are now, by name.</summary>
    public IReadOnlyDictionary<string, TossupAccount> Accounts =>
        Running.Ready.Accounts.ToDictionary(account => account.Name, account => new TossupAccount(account));

    /// <summary>The folder to give the <c>tossup</c> command as <c>--home</c>.</summary>
    public string HomeFolder => Running.Home.ReadyFolder;

    /// <summary>What this exchange writes to <c>ready.json</c>.</summary>
    public string ReadyJson => Running.Ready.ToJson();

    /// <summary>The share of <see cref="TossupOptions.ReplayFile"/> that has been played, from 0 to 1. Null with none.</summary>
    public double? ReplayProgress =>
        Running.Sandbox?.ReplayProgress is (long played, long frames) ? (double)played / frames : null;

    internal RunningExchange Running { get; }

    /// <summary>Returns once the scenarios are loaded and every port answers.</summary>
    public static Task<TossupServer> StartAsync(TossupOptions? options = null, CancellationToken cancellationToken = default) =>
        TossupException.TranslateAsync(() => Task.Run(
            async () => new TossupServer(await RunningExchange.StartAsync(options ?? new TossupOptions(), cancellationToken)),
            cancellationToken));

    /// <summary>The time on the exchange clock.</summary>
    public Task<DateTimeOffset> GetTimeAsync(CancellationToken cancellationToken = default) =>
        CallAsync(() => Task.FromResult(new DateTimeOffset(Running.Venue.Now.Utc)), cancellationToken);

    /// <summary>What kind of exchange this is, and how many markets it has now.</summary>
    public Task<TossupStatus> GetStatusAsync(CancellationToken cancellationToken = default) =>
        CallAsync(() => TossupStatus.ReadAsync(Running), cancellationToken);

    /// <summary>Moves a manual clock forward and returns the new time. Timers fire in order, each at its own time.</summary>
    public Task<DateTimeOffset> AdvanceClockAsync(TimeSpan by, CancellationToken cancellationToken = default) =>
        MoveClockAsync(now => now + by, cancellationToken);

    /// <inheritdoc cref="AdvanceClockAsync"/>
    public Task<DateTimeOffset> AdvanceClockToAsync(DateTimeOffset time, CancellationToken cancellationToken = default) =>
        MoveClockAsync(_ => Timestamp.From(time), cancellationToken);

    /// <summary>Adds markets and accounts, all or none. New accounts are then in <see cref="Accounts"/>.</summary>
    public Task AddScenarioAsync(TossupScenario scenario, CancellationToken cancellationToken = default) => CallAsync(
        async () =>
        {
            IReadOnlyList<string> notices = await Running.Scenarios.AddAsync(scenario.Read());
            foreach (string notice in notices) Running.Operator.Notice(notice);
            return notices;
        },
        cancellationToken);

    /// <summary>Refuses orders and amends, and still allows cancels and decreases.</summary>
    public Task PauseTradingAsync(CancellationToken cancellationToken = default) =>
        SetPauseAsync(PauseKind.Trading, true, cancellationToken);

    /// <summary>Ends a trading pause. An exchange pause stays.</summary>
    public Task ResumeTradingAsync(CancellationToken cancellationToken = default) =>
        SetPauseAsync(PauseKind.Trading, false, cancellationToken);

    /// <summary>Refuses cancels too.</summary>
    public Task PauseExchangeAsync(CancellationToken cancellationToken = default) =>
        SetPauseAsync(PauseKind.Exchange, true, cancellationToken);

    /// <summary>Ends an exchange pause. A trading pause stays.</summary>
    public Task ResumeExchangeAsync(CancellationToken cancellationToken = default) =>
        SetPauseAsync(PauseKind.Exchange, false, cancellationToken);

    /// <summary>Makes an active market inactive.</summary>
    public Task PauseMarketAsync(string ticker, CancellationToken cancellationToken = default) =>
        ChangeMarketAsync(ticker, MarketAction.Pause, cancellationToken);

    /// <summary>Makes an inactive market active, and cancels its resting orders.</summary>
    public Task ResumeMarketAsync(string ticker, CancellationToken cancellationToken = default) =>
        ChangeMarketAsync(ticker, MarketAction.Resume, cancellationToken);

    /// <summary>Closes a market now. Its resting orders expire.</summary>
    public Task CloseMarketAsync(string ticker, CancellationToken cancellationToken = default) =>
        ChangeMarketAsync(ticker, MarketAction.Close, cancellationToken);

    /// <summary>Stops a determined market's settlement timer until it is determined again.</summary>
    public Task DisputeMarketAsync(string ticker, CancellationToken cancellationToken = default) =>
        ChangeMarketAsync(ticker, MarketAction.Dispute, cancellationToken);

    /// <summary>Closes a market if need be, sets its result and starts its settlement timer.</summary>
    public Task DetermineMarketAsync(string ticker, MarketOutcome outcome, CancellationToken cancellationToken = default) =>
        DetermineAsync(ticker, outcome, settleNow: false, cancellationToken);

    /// <summary>Closes, determines and pays out a market at once.</summary>
    public Task SettleMarketAsync(string ticker, MarketOutcome outcome, CancellationToken cancellationToken = default) =>
        DetermineAsync(ticker, outcome, settleNow: true, cancellationToken);

    /// <summary>Pays dollars in, and returns the new balance.</summary>
    public Task<decimal> DepositAsync(
        string account, decimal dollars, AccountSelector? selector = null, CancellationToken cancellationToken = default) =>
        MoveCashAsync(Running.Desk.DepositAsync, PurseOf(account, selector), dollars, cancellationToken);

    /// <summary>Pays out dollars that no resting order holds, and returns the new balance.</summary>
    public Task<decimal> WithdrawAsync(
        string account, decimal dollars, AccountSelector? selector = null, CancellationToken cancellationToken = default) =>
        MoveCashAsync(Running.Desk.WithdrawAsync, PurseOf(account, selector), dollars, cancellationToken);

    /// <summary>Recomputes every invariant from scratch.</summary>
    public Task<TossupAudit> AuditAsync(CancellationToken cancellationToken = default) =>
        CallAsync(async () => new TossupAudit(await Running.Venue.AuditAsync()), cancellationToken);

    /// <summary>Removes ready.json, closes every connection, and lets go of the ports and the data folder.</summary>
    public ValueTask DisposeAsync() => new(_stopped.Value);

    private Task<DateTimeOffset> MoveClockAsync(Func<Timestamp, Timestamp> target, CancellationToken cancellation) =>
        CallAsync(
            async () => new DateTimeOffset((await Running.SandboxFor(SandboxOnly.Clock).Clock.AdvanceAsync(target)).Utc),
            cancellation);

    private Task<Pause> SetPauseAsync(PauseKind kind, bool paused, CancellationToken cancellation) =>
        CallAsync(() => Running.Desk.SetPauseAsync(paused, kind), cancellation);

    private Task<MarketPhase> ChangeMarketAsync(string ticker, MarketAction action, CancellationToken cancellation) =>
        CallAsync(() => Running.Desk.ChangeMarketAsync(ticker, action), cancellation);

    private Task<MarketPhase> DetermineAsync(
        string ticker, MarketOutcome outcome, bool settleNow, CancellationToken cancellation) =>
        CallAsync(() => Running.Desk.DetermineAsync(ticker, outcome.Result, outcome.ScalarValue, settleNow), cancellation);

    private static async Task<decimal> MoveCashAsync(
        Func<Purse, Money, Task<Money>> move, Purse purse, decimal dollars, CancellationToken cancellation)
    {
        decimal microsPerDollar = Money.FromDollars(1).Micros;
        bool isMoney = Math.Abs(dollars) <= Limits.MaxDeposits.Micros / microsPerDollar && dollars * microsPerDollar % 1 == 0;
        if (!isMoney) throw new TossupException("invalid_request", $"{dollars} is too large or too fine to be an amount");

        Money balance = await CallAsync(() => move(purse, new Money((long)(dollars * microsPerDollar))), cancellation)
            .ConfigureAwait(false);
        return balance.Micros / microsPerDollar;
    }

    private static Purse PurseOf(string account, AccountSelector? selector) =>
        new(account, selector?.Subaccount ?? 0, selector?.Customer, selector?.ExchangeIndex ?? 0);

    // Task.Run keeps the work off the caller's synchronization context, so a caller that blocks on it cannot deadlock.
    private static Task<T> CallAsync<T>(Func<Task<T>> call, CancellationToken cancellation) =>
        TossupException.TranslateAsync(() => Task.Run(call, cancellation).WaitAsync(cancellation));
}
