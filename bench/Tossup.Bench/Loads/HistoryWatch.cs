using System.Diagnostics;

namespace Tossup.Bench;

/// <summary>
/// Measures how far history trails a load. After every so many answers it reads the past, and the time that the read
/// takes is the time until history has those answers.
/// </summary>
/// <param name="mostBehind">Holds the load back while history is more requests behind than this.</param>
internal sealed class HistoryWatch(ServedExchange exchange, int every, int mostBehind = int.MaxValue)
{
    private readonly Queue<Task<TimeSpan>> _reads = [];
    private int _answers;

    /// <summary>The requests that history is not yet known to have. It errs upwards, by less than one step.</summary>
    public int Behind => _reads.Count(read => !read.IsCompleted) * every;

    public TimeSpan WorstLag { get; private set; }

    public void Answered(TimeSpan _)
    {
        if (++_answers % every != 0) return;

        _reads.Enqueue(ReadAsync());
        if (_reads.Count * every > mostBehind) Note(_reads.Dequeue().GetAwaiter().GetResult());
    }

    /// <summary>Returns how long history took to get all that has been answered.</summary>
    public async Task<TimeSpan> CatchUpAsync()
    {
        Task<TimeSpan> last = ReadAsync();
        foreach (TimeSpan lag in await Task.WhenAll([.. _reads, last])) Note(lag);
        return await last;
    }

    private void Note(TimeSpan lag) => WorstLag = lag > WorstLag ? lag : WorstLag;

    private async Task<TimeSpan> ReadAsync()
    {
        long start = Stopwatch.GetTimestamp();
        await exchange.HistoryCaughtUpAsync();
        return Stopwatch.GetElapsedTime(start);
    }
}
