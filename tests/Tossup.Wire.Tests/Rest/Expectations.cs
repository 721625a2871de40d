using System.Text.Json;

namespace Tossup.Wire.Tests.Rest;

/// <summary>
/// Assertions on replies. An expected object lists only the fields that matter; an expected array lists all items.
/// </summary>
internal static class Expectations
{
    public static async Task<JsonElement> ShouldBe(this Task<RestReply> request, int status, string expected = "{}")
    {
        RestReply reply = await request;
        Assert.True(
            reply.Status == status, $"Expected {status} from {reply.Method} {reply.Path}, but got {reply.Status} {reply.Text}");
        return status == 204 ? default : reply.Json.ShouldHave(expected);
    }

    public static Task<JsonElement> ShouldShow(this Task<RestReply> request, string expected) => request.ShouldBe(200, expected);

    /// <param name="details">A part of the details.</param>
    public static async Task ShouldFail(this Task<RestReply> request, int status, string code, string? details = null)
    {
        JsonElement reply = await request.ShouldBe(status, $$"""{ "error": { "code": "{{code}}" } }""");
        if (details is not null) Assert.Contains(details, reply.Text("error", "details"));
    }

    public static async Task ShouldRefuseParameter(this Task<RestReply> request, string name) =>
        Assert.Contains(name, (await request.ShouldBe(400)).Text("msg"));

    /// <summary>Expects these values of one field, in order, over the rows of a list.</summary>
    public static async Task ShouldList(this Task<RestReply> request, string list, string field, params string[] expected) =>
        Assert.Equal(expected, (await request.ShouldBe(200)).Column(list, field));

    public static JsonElement ShouldHave(this JsonElement actual, string expected)
    {
        string[] differences = [.. Differences(JsonElement.Parse(expected), actual, "$")];
        Assert.True(differences.Length == 0, $"{string.Join('\n', differences)}\nin {actual}");
        return actual;
    }

    public static void ShouldLack(this JsonElement json, params string[] names) =>
        Assert.Empty(json.EnumerateObject().Select(field => field.Name).Intersect(names));

    public static string Text(this JsonElement json, params string[] path) =>
        path.Aggregate(json, (parent, name) => parent.GetProperty(name)).ToString();

    public static string[] Column(this JsonElement json, string list, string field) =>
        [.. json.GetProperty(list).EnumerateArray().Select(row => row.Text(field))];

    private static IEnumerable<string> Differences(JsonElement expected, JsonElement actual, string path)
    {
        switch (expected.ValueKind, actual.ValueKind)
        {
            case (JsonValueKind.Object, JsonValueKind.Object):
                return expected.EnumerateObject().SelectMany(field => actual.TryGetProperty(field.Name, out JsonElement value)
                    ? Differences(field.Value, value, $"{path}.{field.Name}")
                    : [$"{path}.{field.Name} is missing"]);
            case (JsonValueKind.Array, JsonValueKind.Array) when expected.GetArrayLength() == actual.GetArrayLength():
                return expected.EnumerateArray()
                    .SelectMany((item, index) => Differences(item, actual[index], $"{path}[{index}]"));
            default:
                return JsonElement.DeepEquals(expected, actual)
                    ? []
                    : [$"{path} is {actual.GetRawText()}, not {expected.GetRawText()}"];
        }
    }
}
