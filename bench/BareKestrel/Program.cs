// The least that a Kestrel server can do with Tossup's requests: no routing, logging, signatures or state.
using System.Globalization;
using System.Net;
using BareKestrel;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
{
    kestrel.AddServerHeader = false;
    kestrel.Listen(IPAddress.Loopback, int.Parse(args[0], CultureInfo.InvariantCulture));
});

WebApplication web = builder.Build();
var broadcast = new Broadcast();
web.UseWebSockets();
web.Run(http => http.Request.Path.Value switch
{
    "/trade-api/v2/portfolio/events/orders" => Orders.AnswerAsync(http),
    "/trade-api/ws/v2" => broadcast.SubscribeAsync(http),
    "/broadcast" => broadcast.PublishAsync(http),
    _ => Task.CompletedTask,
});
await web.RunAsync();
