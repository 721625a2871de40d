using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Tossup.Engine;
using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>Names checkpoints, and keeps those that can still be reverted to.</summary>
/// <param name="reset">Takes the exchange back to its start.</param>
/// <param name="reverted">Runs after each revert, before whoever asked for it is answered.</param>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore that is only awaited holds nothing to release.")]
public sealed class CheckpointDesk(VenueSeat seat, Func<Task> reset, Func<Task> reverted)
{
    private const int MaxCheckpoints = 10_000;

    private readonly SemaphoreSlim _turn = new(1);
    private readonly OrderedDictionary<string, Checkpoint> _kept = [];

    // An id is never used again, so a stale one is refused and not taken for a newer checkpoint.
    private long _taken;

    internal void Map(ControlRoutes routes)
    {
        routes.Post("/checkpoints", async request =>
        {
            await request.ReadFieldsAsync();
            string id = await TakeAsync();
            return json => json.WriteString("id", id);
        });
        routes.Post("/checkpoints/{id}/revert", request => AnswerAsync(request, () => RevertAsync(request.Route("id"))));
        routes.Post("/reset", request => AnswerAsync(request, ResetAsync));
        routes.Get("/console/checkpoints", ListAsync);
    }

    public Task<string> TakeAsync() => InTurnAsync(async () =>
    {
        if (_kept.Count == MaxCheckpoints)
        {
            throw RefusalException.Conflict(
                "too_many_checkpoints", $"there are {MaxCheckpoints} checkpoints; revert or reset first");
        }

        Checkpoint checkpoint = await seat.CheckpointAsync();
        string id = (++_taken).ToString(CultureInfo.InvariantCulture);
        _kept.Add(id, checkpoint);
        return id;
    });

    /// <summary>Returns the time that the clock then shows.</summary>
    public Task<Timestamp> RevertAsync(string id) => InTurnAsync(() => _kept.IndexOf(id) is >= 0 and int index
        ? GoBackAsync(() => seat.RevertAsync(_kept[id]), keep: index + 1)
        : throw RefusalException.NotFound(
            "checkpoint_not_found", $"there is no checkpoint {Wording.Quote(id)}; a revert or reset discards the later ones"));

    public Task<Timestamp> ResetAsync() => InTurnAsync(() => GoBackAsync(reset, keep: 0));

    private static async Task<Action<Utf8JsonWriter>> AnswerAsync(HttpRequest request, Func<Task<Timestamp>> goBack)
    {
        await request.ReadFieldsAsync();
        Timestamp now = await goBack();
        return json => json.WriteString("now", now.ToString());
    }

    private async Task<Action<Utf8JsonWriter>> ListAsync(HttpRequest _)
    {
        KeyValuePair<string, Checkpoint>[] kept = await InTurnAsync(() => Task.FromResult(_kept.ToArray()));
        return json => json.WriteObjects("checkpoints", kept.Reverse().Take(ViewJson.MostRows), (_, checkpoint) =>
        {
            json.WriteString("id", checkpoint.Key);
            json.WriteString("time", checkpoint.Value.Time.ToString());
        });
    }

    private async Task<Timestamp> GoBackAsync(Func<Task> goBack, int keep)
    {
        while (_kept.Count > keep) _kept.RemoveAt(_kept.Count - 1);
        await goBack();
        await reverted();
        return seat.Venue.Now;
    }

    private async Task<T> InTurnAsync<T>(Func<Task<T>> work)
    {
        if (seat.Venue.IsDurable)
        {
            throw RefusalException.Conflict(
                "data_is_durable", "an exchange with --data never takes back what it acknowledged, so it has no checkpoints");
        }

        await _turn.WaitAsync();
        try
        {
            return await work();
        }
        finally
        {
            _turn.Release();
        }
    }
}
