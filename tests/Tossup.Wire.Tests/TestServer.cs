using System.Globalization;
using System.Text.Json;
using Tossup.Cli;
using Tossup.Engine;
using Tossup.Hosting;
using Tossup.Operations;

namespace Tossup.Wire.Tests;

/// <summary>
/// The operator's side of a test's exchange. Each call is the method of <see cref="TossupServer"/>, or where the exchange is
/// the native binary, the control call that does the same.
/// </summary>
internal sealed class TestServer : IAsyncDisposable
{
    private readonly TossupServer? _hosted;
    private readonly NativeServer? _native;

    private TestServer(TossupServer? hosted, NativeServer? native) => (_hosted, _native) = (hosted, native);

    public TossupServer Hosted => _hosted ?? throw NativeBinary.Cannot("be looked into");
    public RunningExchange Running => Hosted.Running;

    public Uri RestAddress => _hosted?.RestAddress ?? new(Ready.Rest);
    public Uri WebSocketAddress => _hosted?.WebSocketAddress ?? new(Ready.WebSocket);
    public Uri ControlAddress => _hosted?.ControlAddress ?? new(Ready.Control);
    public string ControlToken => _hosted?.ControlToken ?? Ready.ControlToken;
    public string? CertificateFile => _hosted?.CertificateFile ?? _native?.Ready.CertificateFile;
    public IReadOnlyDictionary<string, int> FixPorts => _hosted?.FixPorts ?? Ready.FixPorts;
    public string HomeFolder => _hosted?.HomeFolder ?? _native!.Home;

    public IReadOnlyDictionary<string, TossupAccount> Accounts =>
        _hosted?.Accounts ?? _native!.ReadAgain().Accounts.ToDictionary(card => card.Name, card => new TossupAccount(card));

    /// <summary>What the native binary has written to standard error.</summary>
    public IEnumerable<string> Complaints => _native?.Complaints ?? [];

    private ReadyFile Ready => _native!.Ready;

    public static async Task<TestServer> StartAsync(TossupOptions options) => NativeBinary.IsUnderTest
        ? new(hosted: null, await NativeServer.StartAsync(options))
        : new(await TossupServer.StartAsync(options), native: null);

    public Task<DateTimeOffset> GetTimeAsync() => _hosted?.GetTimeAsync() ?? TimeAsync(new("/clock"));

    public Task<DateTimeOffset> AdvanceClockAsync(TimeSpan by) => _hosted?.AdvanceClockAsync(by)
        ?? TimeAsync(ControlRequest.Post("/clock/advance", ("seconds", Text((decimal)by.Ticks / TimeSpan.TicksPerSecond))));

    public Task<DateTimeOffset> AdvanceClockToAsync(DateTimeOffset time) =>
        _hosted?.AdvanceClockToAsync(time) ?? TimeAsync(ControlRequest.Post("/clock/advance", ("to", $"{Timestamp.From(time)}")));

    public Task AddScenarioAsync(string json) => AddScenarioAsync(TossupScenario.FromJson(json));

    public Task AddScenarioAsync(TossupScenario scenario) =>
        _hosted?.AddScenarioAsync(scenario) ?? SendAsync(new("/scenario", new ByteArrayContent(scenario.Read().Content)));

    public Task PauseTradingAsync() => _hosted?.PauseTradingAsync() ?? PostAsync("/exchange/pause", ("kind", "trading"));
    public Task ResumeTradingAsync() => _hosted?.ResumeTradingAsync() ?? PostAsync("/exchange/resume", ("kind", "trading"));
    public Task PauseExchangeAsync() => _hosted?.PauseExchangeAsync() ?? PostAsync("/exchange/pause", ("kind", "exchange"));
    public Task ResumeExchangeAsync() => _hosted?.ResumeExchangeAsync() ?? PostAsync("/exchange/resume", ("kind", "exchange"));

    public Task PauseMarketAsync(string ticker) => _hosted?.PauseMarketAsync(ticker) ?? PostAsync($"/markets/{ticker}/pause");
    public Task ResumeMarketAsync(string ticker) => _hosted?.ResumeMarketAsync(ticker) ?? PostAsync($"/markets/{ticker}/resume");
    public Task CloseMarketAsync(string ticker) => _hosted?.CloseMarketAsync(ticker) ?? PostAsync($"/markets/{ticker}/close");

    public Task DisputeMarketAsync(string ticker) =>
        _hosted?.DisputeMarketAsync(ticker) ?? PostAsync($"/markets/{ticker}/dispute");

    public Task DetermineMarketAsync(string ticker, MarketOutcome outcome) =>
        _hosted?.DetermineMarketAsync(ticker, outcome) ?? DecideAsync($"/markets/{ticker}/determine", outcome);

    public Task SettleMarketAsync(string ticker, MarketOutcome outcome) =>
        _hosted?.SettleMarketAsync(ticker, outcome) ?? DecideAsync($"/markets/{ticker}/settle", outcome);

    public Task<decimal> DepositAsync(string account, decimal dollars, AccountSelector? selector = null) =>
        _hosted?.DepositAsync(account, dollars, selector) ?? MoveAsync($"/accounts/{account}/deposit", dollars, selector);

    public Task<decimal> WithdrawAsync(string account, decimal dollars, AccountSelector? selector = null) =>
        _hosted?.WithdrawAsync(account, dollars, selector) ?? MoveAsync($"/accounts/{account}/withdraw", dollars, selector);

    public Task SetBookAsync(string ticker, IEnumerable<(decimal, decimal)> yes, IEnumerable<(decimal, decimal)> no) =>
        _hosted?.SetBookAsync(ticker, yes, no) ?? SendAsync(new(
            $"/markets/{ticker}/book", new StringContent($$"""{"yes":[{{Bids(yes)}}],"no":[{{Bids(no)}}]}"""), HttpMethod.Put));

    public Task<decimal> FillOrderAsync(string orderId, decimal? count = null) => _hosted?.FillOrderAsync(orderId, count)
        ?? ReadAsync(ControlRequest.Post($"/orders/{orderId}/fill", ("count", Text(count))), Number("remaining_count"));

    public Task<string> CheckpointAsync() =>
        _hosted?.CheckpointAsync() ?? ReadAsync(ControlRequest.Post("/checkpoints"), reply => $"{reply.GetProperty("id")}");

    public Task RevertAsync(string id) => _hosted?.RevertAsync(id) ?? PostAsync($"/checkpoints/{id}/revert");
    public Task ResetAsync() => _hosted?.ResetAsync() ?? PostAsync("/reset");

    public Task<TossupFaultStatus> AddFaultAsync(TossupFault fault) => _hosted?.AddFaultAsync(fault)
        ?? ReadAsync(new("/faults", new StringContent(JsonText.OfObject(fault.ToTerms().Write))), ControlReplies.Fault);

    public Task<IReadOnlyList<TossupFaultStatus>> GetFaultsAsync() =>
        _hosted?.GetFaultsAsync() ?? ListAsync("/faults", "faults", ControlReplies.Fault);

    public Task ClearFaultsAsync() => _hosted?.ClearFaultsAsync() ?? SendAsync(new("/faults", Method: HttpMethod.Delete));

    public Task<IReadOnlyList<TossupRequest>> GetRequestsAsync(TossupRequestFilter? filter = null) =>
        _hosted?.GetRequestsAsync(filter) ?? ListAsync(Query(filter ?? new()), "requests", ControlReplies.Request);

    public Task<IReadOnlyList<TossupFinding>> GetReportAsync(bool includeReverted = false) =>
        _hosted?.GetReportAsync(includeReverted)
        ?? ListAsync<TossupFinding>($"/report?reverted={includeReverted}", "findings",
            json => new(TrafficCommands.FindingOf(json)));

    public Task<TossupAudit> AuditAsync() => _hosted?.AuditAsync() ?? ReadAsync(new("/audit"), ControlReplies.Audit);

    public ValueTask DisposeAsync() => _hosted?.DisposeAsync() ?? _native!.DisposeAsync();

    private static string? Text(decimal? number) => number?.ToString(CultureInfo.InvariantCulture);

    private static Func<JsonElement, decimal> Number(string name) =>
        reply => decimal.Parse($"{reply.GetProperty(name)}", CultureInfo.InvariantCulture);

    private static string Bids(IEnumerable<(decimal Price, decimal Count)> bids) =>
        string.Join(',', bids.Select(bid => $"""["{Text(bid.Price)}","{Text(bid.Count)}"]"""));

    private static string Query(TossupRequestFilter filter) =>
        $"/requests?after={filter.After}&limit={filter.Limit}&account={filter.Account}&protocol={filter.Protocol}"
        + $"&order_id={filter.OrderId}&refused={filter.RefusedOnly}&reverted={filter.IncludeReverted}";

    private Task<JsonElement> DecideAsync(string path, MarketOutcome outcome) => PostAsync(
        path,
        ("result", outcome.Result.Word()),
        ("value_dollars", outcome.Result == MarketResult.Scalar ? $"{outcome.ScalarValue}" : null));

    private Task<decimal> MoveAsync(string path, decimal dollars, AccountSelector? selector) => ReadAsync(
        ControlRequest.Post(
            path,
            ("dollars", Text(dollars)),
            ("subaccount", Text(selector?.Subaccount)),
            ("customer", selector?.Customer),
            ("exchange_index", Text(selector?.ExchangeIndex))),
        Number("balance_dollars"));

    private Task<DateTimeOffset> TimeAsync(ControlRequest call) =>
        ReadAsync(call, reply => reply.GetProperty("now").GetDateTimeOffset());

    private Task<IReadOnlyList<T>> ListAsync<T>(string path, string list, Func<JsonElement, T> read) =>
        ReadAsync<IReadOnlyList<T>>(new(path), reply => [.. reply.GetProperty(list).EnumerateArray().Select(read)]);

    private async Task<T> ReadAsync<T>(ControlRequest call, Func<JsonElement, T> read) => read(await SendAsync(call));

    private Task<JsonElement> PostAsync(string path, params (string, string?)[] fields) =>
        SendAsync(ControlRequest.Post(path, fields));

    private Task<JsonElement> SendAsync(ControlRequest call) => _native!.SendAsync(call);
}
