using System.Text.Json;
using Tossup.Engine;

namespace Tossup.Operations;

/// <summary>What a listing tells people.</summary>
internal readonly record struct Caption(string Title, string Subtitle, string Rules)
{
    public static Caption Of(MarketListing listing)
    {
        using var details = JsonDocument.Parse(listing.Details);
        return new Caption(Text("title"), Text("yes_sub_title"), Text("rules_primary"));

        string Text(string name) =>
            details.RootElement.TryGetProperty(name, out JsonElement value) && value.ValueKind == JsonValueKind.String
                ? value.GetString()!
                : "";
    }
}
