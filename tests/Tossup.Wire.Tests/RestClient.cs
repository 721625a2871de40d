using System.Globalization;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;

namespace Tossup.Wire.Tests;

/// <param name="Path">As it was asked for: below the API's prefix, with its query.</param>
internal sealed record RestReply(HttpMethod Method, string Path, int Status, string Text)
{
    public string? ContentType { get; init; }
    public HttpResponseHeaders Headers { get; private init; } = null!;
    public JsonElement Json => JsonElement.Parse(Text);

    public static async Task<RestReply> ToAsync(HttpRequestMessage request, string path, HttpClient http)
    {
        using HttpResponseMessage response = await http.SendAsync(request);
        return new RestReply(request.Method, path, (int)response.StatusCode, await response.Content.ReadAsStringAsync())
        {
            ContentType = response.Content.Headers.ContentType?.MediaType,
            Headers = response.Headers,
        };
    }
}

/// <summary>Calls Kalshi's routes as one key does, or with no key. Paths are below /trade-api/v2.</summary>
internal sealed class RestClient(TestExchange exchange, TestKey? key)
{
    public Task<RestReply> GetAsync(string path) => SendAsync(HttpMethod.Get, path);
    public Task<RestReply> PostAsync(string path, string? json = null) => SendAsync(HttpMethod.Post, path, json);
    public Task<RestReply> PutAsync(string path, string? json = null) => SendAsync(HttpMethod.Put, path, json);
    public Task<RestReply> DeleteAsync(string path, string? json = null) => SendAsync(HttpMethod.Delete, path, json);

    /// <param name="alter">Runs after signing.</param>
    public async Task<RestReply> SendAsync(
        HttpMethod method, string path, string? json = null, Action<HttpRequestMessage>? alter = null)
    {
        using HttpRequestMessage request = Signed(method, path);
        if (json is not null) request.Content = new StringContent(json, new MediaTypeHeaderValue("application/json"));
        alter?.Invoke(request);
        RestReply reply = await RestReply.ToAsync(request, path, exchange.Http);
        Rest.KalshiSchemas.Check(exchange.Dialect, reply);
        exchange.OnReply?.Invoke(reply);
        return reply;
    }

    public HttpRequestMessage Signed(HttpMethod method, string path)
    {
        var request = new HttpRequestMessage(method, exchange.Server.RestAddress + path);
        if (key is not null)
        {
            string timestamp = exchange.WallClock.GetUtcNow().ToUnixTimeMilliseconds().ToString(CultureInfo.InvariantCulture);
            byte[] signed = Encoding.UTF8.GetBytes($"{timestamp}{method}{request.RequestUri!.AbsolutePath}");
            request.Headers.Add("KALSHI-ACCESS-KEY", key.Id);
            request.Headers.Add("KALSHI-ACCESS-SIGNATURE", Convert.ToBase64String(key.Signer.Sign(signed)));
            request.Headers.Add("KALSHI-ACCESS-TIMESTAMP", timestamp);
        }

        return request;
    }
}
