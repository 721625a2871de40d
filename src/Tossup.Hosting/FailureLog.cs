using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Tossup.Hosting;

/// <summary>Reports an exception that escapes a gateway, which Kestrel would otherwise swallow. Each is a bug of ours.</summary>
internal sealed class FailureLog(Action<string> report) : ILoggerProvider, ILogger
{
    public ILogger CreateLogger(string categoryName) =>
        categoryName.StartsWith("Microsoft.AspNetCore.Server.Kestrel", StringComparison.Ordinal) ? this : NullLogger.Instance;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Error;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (IsEnabled(logLevel) && exception is not null && !IsClientLeaving(eventId, exception))
        {
            report($"internal error: {exception.ToString().ReplaceLineEndings(" ")}");
        }
    }

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Dispose()
    {
    }

    // A reset in the middle of a body leaves Kestrel's reader unusable, and Kestrel then complains that it cannot drain it.
    private static bool IsClientLeaving(EventId eventId, Exception exception) =>
        exception is ConnectionResetException || eventId.Name == "RequestBodyDrainBodyReaderInvalidState";
}
