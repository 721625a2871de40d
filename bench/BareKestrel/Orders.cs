using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http;

namespace BareKestrel;

internal sealed record Order(string Ticker, string Side, string Count, string Price, string TimeInForce, string ClientOrderId);

internal sealed record Receipt(string OrderId, string ClientOrderId, long TsMs, string FillCount, string RemainingCount);

/// <summary>Reads an order as JSON, and answers as JSON that it rests.</summary>
[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(Order))]
[JsonSerializable(typeof(Receipt))]
internal sealed partial class Orders : JsonSerializerContext
{
    private const string OrderId = "00000000-0000-4000-8000-000000000000";

    public static async Task AnswerAsync(HttpContext http)
    {
        Order order = (await JsonSerializer.DeserializeAsync(http.Request.BodyReader, Default.Order))!;
        long now = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        var receipt = new Receipt(OrderId, order.ClientOrderId, now, "0.00", order.Count);
        byte[] body = JsonSerializer.SerializeToUtf8Bytes(receipt, Default.Receipt);
        http.Response.StatusCode = StatusCodes.Status201Created;
        http.Response.ContentType = "application/json";
        http.Response.ContentLength = body.Length;
        await http.Response.BodyWriter.WriteAsync(body);
    }
}
