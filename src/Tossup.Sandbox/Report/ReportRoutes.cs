using System.Text.Json;
using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Sandbox;

internal sealed class ReportRoutes(Attached<Wiretap> tap)
{
    public void Map(ControlRoutes routes) => routes.Get("/report", async request =>
    {
        Fields query = request.ReadQuery("reverted");
        Report report = await tap.Current.ReportAsync(query["reverted"]?.AsFlag() ?? false);
        return json =>
        {
            json.WriteObjects("findings", report.Findings, Write);
            json.WriteObjects("activity", report.Activity, Write);
            if (report.NoOrders is not null) json.WriteString("no_orders", report.NoOrders);
        };
    });

    private static void Write(Utf8JsonWriter json, Finding finding)
    {
        json.WriteString("code", finding.Code);
        json.WriteString("account", finding.Account);
        json.WriteString("message", finding.Message);
        json.WriteNumber("count", finding.Count);
    }

    private static void Write(Utf8JsonWriter json, AccountActivity activity)
    {
        json.WriteString("account", activity.Account);
        json.WriteNumber("requests", activity.Requests);
        json.WriteNumber("orders", activity.Orders);
        json.WriteNumber("fills", activity.Fills);
        json.WriteStartObject("refusals");
        foreach ((string reason, long count) in activity.Refusals) json.WriteNumber(reason, count);
        json.WriteEndObject();
    }
}
