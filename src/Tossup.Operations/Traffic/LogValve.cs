using System.Threading.Channels;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>Passes on the lines that clients can provoke. Neither a flood of them nor a stuck terminal slows a client.</summary>
public sealed class LogValve : IAsyncDisposable
{
    private const int SecondsQueued = 10;
    private static readonly TimeSpan TimeToFinish = TimeSpan.FromSeconds(2);

    private readonly Channel<LogLine> _lines;
    private readonly Ration _ration;
    private readonly Func<long, string> _confession;
    private readonly Task _writing;
    private long _skipped;

    /// <param name="confession">Says that so many lines were left out.</param>
    public LogValve(Action<LogLine> write, int linesPerSecond, TimeProvider clock, Func<long, string> confession)
    {
        _lines = Channel.CreateBounded<LogLine>(SecondsQueued * linesPerSecond);
        (_ration, _confession) = (new Ration(linesPerSecond, clock), confession);
        _writing = Task.Run(async () =>
        {
            await foreach (LogLine line in _lines.Reader.ReadAllAsync()) write(line);
        });
    }

    /// <summary>Whether there is room for a line now. Ask before wording it; one that is turned away is counted.</summary>
    public bool Admits()
    {
        if (_ration.TryTake()) return true;

        Interlocked.Increment(ref _skipped);
        return false;
    }

    public void Write(LogLine line)
    {
        ConfessSkipped();
        if (!_lines.Writer.TryWrite(line)) Interlocked.Increment(ref _skipped);
    }

    public async ValueTask DisposeAsync()
    {
        ConfessSkipped();
        _lines.Writer.TryComplete();
        await _writing.WaitAsync(TimeToFinish).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private void ConfessSkipped()
    {
        long skipped = Interlocked.Exchange(ref _skipped, 0);
        if (skipped > 0 && !_lines.Writer.TryWrite(new(Severity.Warning, "skipped", _confession(skipped), ("count", skipped))))
        {
            Interlocked.Add(ref _skipped, skipped);
        }
    }
}
