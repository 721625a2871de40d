using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Tossup.Fix.Load;
using Tossup.Venue;

namespace Tossup.Bench;

/// <summary><c>tossup serve --venue</c> with the load's markets and account, whose private keys only we hold.</summary>
internal sealed class SoakedVenue : IDisposable
{
    private const int Keys = 16;

    // A FIX session needs a key id of its own, but the ids may share a key pair.
    private readonly SigningKey _pair = SigningKey.Generate(KeyType.Ed25519);
    private int _keysGiven;

    public SoakedVenue(Lab lab)
    {
        JsonNode scenario = JsonNode.Parse(LoadScenario.Json(Keys))!;
        foreach ((int index, JsonNode? key) in scenario["accounts"]![0]!["keys"]!.AsArray().Index())
        {
            (key!["id"], key["public_key"]) = (IdOf(index), _pair.PublicPem);
        }

        string[] flags = ["--venue", "--log-format", "json"];
        Exchange = new ServedExchange(lab, lab.Builds[^1], $"{scenario}", data: lab.NewPath(), more: flags);
    }

    public ServedExchange Exchange { get; }

    /// <summary>Where the honest FIX client trades.</summary>
    public static string BusyMarket => LoadScenario.MarketOf(0);

    public Signer NewSigner() => new(IdOf(_keysGiven++), _pair);

    /// <summary>Each series of /metrics, by its name and labels.</summary>
    public async Task<Dictionary<string, double>> ScrapeAsync() =>
        Encoding.UTF8.GetString(await Exchange.SendAsync(HttpMethod.Get, "/metrics", headers: []))
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Where(line => line[0] != '#')
            .Select(line => line.Split(' '))
            .ToDictionary(sample => sample[0], sample => double.Parse(sample[1], CultureInfo.InvariantCulture));

    /// <summary>Every line must be JSON, and none an error.</summary>
    public void CheckLog()
    {
        string[] errors =
            [.. Exchange.Process.ErrorLines.Where(line => $"{JsonElement.Parse(line).GetProperty("level")}" == "error")];
        if (errors is [string first, ..]) throw new InvalidDataException($"The exchange logged {errors.Length} errors: {first}");
    }

    public void Dispose() => Exchange.Dispose();

    private static string IdOf(int index) => $"soak-{index}";
}
