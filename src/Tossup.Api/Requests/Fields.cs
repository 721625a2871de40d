using System.Text.Json;

namespace Tossup.Api;

/// <summary>The fields of a JSON object in a request body.</summary>
/// <param name="invalid">The error for a field of the right type and a wrong value.</param>
internal sealed class Fields(Call call, JsonElement json, ApiError invalid) : Parameters(call)
{
    /// <summary>The same fields as an order's, whose faults are all <c>invalid_order</c>.</summary>
    public Fields AsOrder() => new(Call, json, ApiError.InvalidOrder);

    public override string? Text(string name) =>
        Find(name, JsonValueKind.String, "a string")?.GetString() is { Length: > 0 } text ? text : null;

    public override long? Integer(string name)
    {
        if (Find(name, JsonValueKind.Number, "an integer") is not JsonElement number) return null;
        if (number.TryGetInt64(out long value)) return value;
        RefuseType(name, "an integer");
        return null;
    }

    public override bool? Flag(string name) => Find(name, JsonValueKind.True, "true or false")?.GetBoolean();

    public Fields[]? Objects(string name) =>
        Items(name, JsonValueKind.Object, "an array of objects")?.Select(item => new Fields(Call, item, invalid)).ToArray();

    public string[]? Texts(string name) =>
        Items(name, JsonValueKind.String, "an array of strings")?.Select(item => item.GetString()!).ToArray();

    public override void Refuse(string name, string cause) => Call.Refuse(invalid.Because($"{name} {cause}"));

    public override void RefuseMissing(string name) => Call.Refuse(ApiError.MissingParameters.Because($"{name} is required"));

    private JsonElement[]? Items(string name, JsonValueKind kind, string expected)
    {
        JsonElement[]? items = Find(name, JsonValueKind.Array, expected)?.EnumerateArray().ToArray();
        if (items is null || items.All(item => item.ValueKind == kind)) return items;
        RefuseType(name, expected);
        return null;
    }

    private JsonElement? Find(string name, JsonValueKind kind, string expected)
    {
        if (json.ValueKind != JsonValueKind.Object || !json.TryGetProperty(name, out JsonElement value)) return null;
        if (value.ValueKind == kind || (kind, value.ValueKind) is (JsonValueKind.True, JsonValueKind.False)) return value;
        if (value.ValueKind != JsonValueKind.Null) RefuseType(name, expected);
        return null;
    }

    private void RefuseType(string name, string expected) => Call.Refuse(ApiError.Undecodable($"{name} must be {expected}"));
}
