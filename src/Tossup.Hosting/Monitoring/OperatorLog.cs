using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Hosting;

/// <summary>
/// The one way out for all that an exchange tells its operator. Every text leaves it on one line and with no secret in it.
/// </summary>
internal sealed class OperatorLog(TossupOptions options) : IAsyncDisposable
{
    private const int LongestText = 16 * 1024;
    private const int CallersPerSecond = 100;

    private LogValve? _callers;

    /// <summary>Null until the control token is known.</summary>
    public Secrets? Secrets { get; set; }

    public bool IsHeard => options.OnLog is not null || options.OnNotice is not null;

    /// <summary>Null if nobody listens for refusals.</summary>
    public Action<LogLine>? Refusals =>
        options.OnLog is null && options.OnRefusal is null ? null : line => Write(line, options.OnRefusal);

    // A sandbox's terminal is for what needs its user's attention.
    private bool KeepsRecord => options.OnLog is not null || (options.Venue && options.OnNotice is not null);

    public void Notice(string message) => Write(new(Severity.Info, "notice", message), options.OnNotice);

    public void Warn(string message) => Write(new(Severity.Warning, "warning", message), options.OnNotice);

    public void Alarm(string message) => Write(new(Severity.Error, "failure", message), options.OnNotice);

    public void OfCluster(string message) => Write(new(Severity.Warning, "cluster", message), options.OnNotice);

    /// <summary>For what is routine, and is written before this returns.</summary>
    public void Record(LogLine line)
    {
        if (KeepsRecord) Write(line, options.OnNotice);
    }

    /// <summary>For what is routine, and clients can provoke. It never waits, and a flood is counted instead.</summary>
    public void RecordIfRoom(LogLine line)
    {
        if (!KeepsRecord) return;

        LogValve valve = LazyInitializer.EnsureInitialized(
            ref _callers, () => new(Record, CallersPerSecond, options.WallClock, skipped => $"{skipped} lines were left out"));
        if (valve.Admits()) valve.Write(line);
    }

    public ValueTask DisposeAsync() => _callers?.DisposeAsync() ?? default;

    private void Write(LogLine line, Action<string>? asText)
    {
        if (options.OnLog is null)
        {
            asText?.Invoke(Clean(line.Message));
            return;
        }

        IEnumerable<KeyValuePair<string, object>> fields = line.Fields
            .Where(field => field.Value is not null)
            .Select(field => KeyValuePair.Create(field.Name, field.Value is string text ? Clean(text) : field.Value!));
        options.OnLog(new TossupLogEntry(line.Level.ToString().ToLowerInvariant(), line.Event, Clean(line.Message), [.. fields]));
    }

    private string Clean(string text) => Wording.OneLine(Secrets?.Strip(text, LongestText) ?? text);
}
