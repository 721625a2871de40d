using System.Threading.Channels;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>Explains refusals as they happen, a line each. Neither a flood of them nor a stuck terminal slows a client.</summary>
internal sealed class RefusalPrinter : IAsyncDisposable
{
    private const int LinesPerSecond = 10;
    private static readonly TimeSpan TimeToFinish = TimeSpan.FromSeconds(2);

    private readonly Channel<string> _lines = Channel.CreateBounded<string>(10 * LinesPerSecond);
    private readonly Secrets _secrets;
    private readonly Ration _ration;
    private readonly Task _printing;
    private long _skipped;

    public RefusalPrinter(Action<string> print, Secrets secrets, TimeProvider clock)
    {
        (_secrets, _ration) = (secrets, new Ration(LinesPerSecond, clock));
        _printing = Task.Run(async () =>
        {
            await foreach (string line in _lines.Reader.ReadAllAsync()) print(line);
        });
    }

    public void Print(in Passage passage, string account)
    {
        if (_ration.TryTake())
        {
            ConfessSkipped();
            string whose = account == "" ? "" : $"{account}'s ";
            string line = $"refused {whose}{passage.Kind.Title()}: {Blame.For(passage, _secrets)}";
            if (_lines.Writer.TryWrite(Wording.OneLine(line))) return;
        }

        Interlocked.Increment(ref _skipped);
    }

    public async ValueTask DisposeAsync()
    {
        ConfessSkipped();
        _lines.Writer.TryComplete();
        await _printing.WaitAsync(TimeToFinish).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private void ConfessSkipped()
    {
        long skipped = Interlocked.Exchange(ref _skipped, 0);
        if (skipped > 0 && !_lines.Writer.TryWrite($"{skipped} more refused; `tossup requests --refused` lists the latest"))
        {
            Interlocked.Add(ref _skipped, skipped);
        }
    }
}
