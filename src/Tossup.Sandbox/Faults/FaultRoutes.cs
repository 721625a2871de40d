using System.Text.Json;
using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Sandbox;

internal sealed class FaultRoutes(Attached<Wiretap> tap)
{
    public void Map(ControlRoutes routes)
    {
        routes.Post("/faults", async request =>
        {
            Fault fault = await tap.Current.Faults.AddAsync(FaultTerms.Read(await request.ReadFieldsAsync(FaultTerms.Keys)));
            return json => Write(json, fault);
        });
        routes.Get("/faults", _ =>
        {
            Fault[] faults = tap.Current.Faults.List();
            return Task.FromResult<Action<Utf8JsonWriter>>(json => json.WriteObjects("faults", faults, Write));
        });
        routes.Delete("/faults", async request =>
        {
            await request.ReadFieldsAsync();
            int cleared = tap.Current.Faults.Clear();
            return json => json.WriteNumber("cleared", cleared);
        });
    }

    private static void Write(Utf8JsonWriter json, Fault fault)
    {
        json.WriteNumber("id", fault.Id);
        fault.Terms.Write(json);
        json.WriteNumber("matched", fault.Matched);
        json.WriteNumber("fired", fault.Fired);
    }
}
