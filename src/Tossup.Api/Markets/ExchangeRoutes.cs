using Tossup.Engine;

namespace Tossup.Api;

/// <summary>Whether and when the exchange trades.</summary>
internal static class ExchangeRoutes
{
    private static readonly string[] Days = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

    public static ValueTask<Reply> Status(Call call) => call.TransactAsync(exchange =>
    {
        Pause pause = exchange.State.Pause;
        int[] shards = [.. exchange.State.Markets.Shards];
        return Reply.Ok(json =>
        {
            WriteActivity(json, pause);
            json.Retired?.Null("exchange_estimated_resume_time");
            json.Objects("exchange_index_statuses", shards, (entry, shard) =>
            {
                entry.Integer("exchange_index", shard);
                entry.Text("description", shard == 0 ? "Default" : $"Shard {shard}");
                WriteActivity(entry, pause);
            });
        });
    });

    /// <summary>Every day has one session, from midnight to midnight. Only the operator pauses trading.</summary>
    public static ValueTask<Reply> Schedule(Call call) =>
        call.Answer(Reply.Ok(json => json.Object("schedule", Days, WriteSchedule)));

    /// <summary>A read reflects everything acknowledged before it, so the data is as of now unless a fault says not.</summary>
    public static ValueTask<Reply> UserDataTimestamp(Call call)
    {
        Timestamp now = call.Venue.Now - call.Arrears.Lag;
        return call.Answer(Reply.Ok(json => json.Time("as_of_time", now)));
    }

    private static void WriteActivity(KalshiWriter json, Pause pause)
    {
        json.Flag("exchange_active", !pause.Exchange);
        json.Flag("trading_active", pause == default);
        json.Flag("intra_exchange_transfers_active", !pause.Exchange);
    }

    private static void WriteSchedule(KalshiWriter json, string[] days)
    {
        json.EmptyArray("maintenance_windows");
        json.Objects<string[]>("standard_hours", [days], WriteWeek);
    }

    private static void WriteWeek(KalshiWriter json, string[] days)
    {
        json.Time("start_time", default);
        json.Time("end_time", Timestamp.EndOfTime);
        foreach (string day in days)
        {
            json.Objects(day, ["00:00"], (session, midnight) =>
            {
                session.Text("open_time", midnight);
                session.Text("close_time", midnight);
            });
        }
    }
}
