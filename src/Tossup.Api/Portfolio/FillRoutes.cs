using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>A member's side of its trades, newest first.</summary>
internal static class FillRoutes
{
    public static ValueTask<Reply> List(Call call)
    {
        call.ExpectDirectMember();
        return List(call, Archive.Live(call));
    }

    public static ValueTask<Reply> ListArchived(Call call) => List(call, Archive.Of(call).Past);

    private static ValueTask<Reply> List(Call call, Period period)
    {
        Selection selection = Selection.Read(call.Query).Within(period);
        OrderId? order = call.Query.Text("order_id") is string id ? call.OrderIdOf(id) : null;
        return call.LookThenAsync(selection.InHistory, async query =>
            selection.Paging.Cut(await call.Venue.History.FillsAsync(query with { Order = order }, IsSeen))
                .ToReply("fills", FillJson.Write));

        bool IsSeen(PastFill past) => !call.Arrears.Hides(past.Fill.Trade);
    }
}
