using System.Globalization;
using System.Net;
using Tossup.Wire.Tests.Cluster;

namespace Tossup.Wire.Tests.Operating;

/// <summary>Reads /metrics as Prometheus does, with no token.</summary>
internal static class Scrape
{
    public static async Task<string> MetricsTextAsync(this TestExchange exchange)
    {
        using HttpResponseMessage page = await exchange.Http.GetAsync(new Uri(exchange.Server.RestAddress, "/metrics"));
        Assert.Equal(HttpStatusCode.OK, page.StatusCode);
        Assert.Equal("text/plain; version=0.0.4; charset=utf-8", $"{page.Content.Headers.ContentType}");
        return await page.Content.ReadAsStringAsync();
    }

    /// <summary>Each series by its name and labels, with no "tossup_" and no quotes.</summary>
    public static async Task<Dictionary<string, double>> MetricsAsync(this TestExchange exchange) =>
        (await exchange.MetricsTextAsync()).Replace("tossup_", "").Replace("\"", "")
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Where(line => line[0] != '#')
            .Select(line => line.Split(' '))
            .ToDictionary(sample => sample[0], sample => double.Parse(sample[1], CultureInfo.InvariantCulture));

    /// <summary>Some figures move only after the reply has left, so this waits for them.</summary>
    public static async Task ShouldMeasure(this TestExchange exchange, params (string Series, double Value)[] expected)
    {
        foreach ((string series, double value) in expected)
        {
            await ClusterStory.UntilAsync(
                async () => (await exchange.MetricsAsync()).GetValueOrDefault(series, double.NaN) == value,
                $"{series} is {value}");
        }
    }
}
