using Tossup.Operations;
using Tossup.Sandbox;

namespace Tossup.Hosting;

public sealed partial class TossupServer
{
    /// <summary>Makes something go wrong with the traffic that follows. A fault that could never strike is refused.</summary>
    public Task<TossupFaultStatus> AddFaultAsync(TossupFault fault, CancellationToken cancellationToken = default) =>
        CallAsync(
            async () => new TossupFaultStatus(await Running.SandboxFor(SandboxOnly.Faults).Faults.AddAsync(fault.ToTerms())),
            cancellationToken);

    /// <summary>The faults in the order that they were set, spent ones too.</summary>
    public Task<IReadOnlyList<TossupFaultStatus>> GetFaultsAsync(CancellationToken cancellationToken = default) =>
        ListAsync(
            () => Running.Sandbox?.Faults.List().Select(fault => new TossupFaultStatus(fault)) ?? [], cancellationToken);

    /// <summary>Removes every fault, and ends the delays and stalls that are under way.</summary>
    public Task ClearFaultsAsync(CancellationToken cancellationToken = default) =>
        CallAsync(() => Task.FromResult(Running.Sandbox?.Faults.Clear()), cancellationToken);

    /// <summary>The latest requests on all protocols, newest last, with each refusal explained.</summary>
    public Task<IReadOnlyList<TossupRequest>> GetRequestsAsync(
        TossupRequestFilter? filter = null, CancellationToken cancellationToken = default) => ListAsync(
            () => Running.Log.Read((filter ?? new()).ToFilter()).Entries.Select(TossupRequest.Of),
            cancellationToken);

    /// <summary>What clients have done wrong. A correct bot gets nothing.</summary>
    /// <param name="includeReverted">Also gives the findings that a revert or reset took back.</param>
    public Task<IReadOnlyList<TossupFinding>> GetReportAsync(
        bool includeReverted = false, CancellationToken cancellationToken = default) =>
        CallAsync<IReadOnlyList<TossupFinding>>(
            async () => [.. (await ReportAsync(includeReverted)).Findings.Select(found => new TossupFinding(found))],
            cancellationToken);

    /// <summary>Each account's requests, orders, fills and refusals.</summary>
    /// <param name="includeReverted">Also counts what a revert or reset took back.</param>
    public Task<TossupActivity> GetActivityAsync(bool includeReverted = false, CancellationToken cancellationToken = default) =>
        CallAsync(
            async () =>
            {
                Report report = await ReportAsync(includeReverted);
                return new TossupActivity(report.Activity, report.NoOrders);
            },
            cancellationToken);

    private Task<Report> ReportAsync(bool includeReverted) => Running.SandboxFor(SandboxOnly.Report).ReportAsync(includeReverted);

    private static Task<IReadOnlyList<T>> ListAsync<T>(Func<IEnumerable<T>> read, CancellationToken cancellation) =>
        CallAsync(() => Task.FromResult<IReadOnlyList<T>>([.. read()]), cancellation);
}
