using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace Tossup.Wire.Tests.Rest;

internal sealed record ApiOperation(string Method, string Path, JsonElement Definition)
{
    public int Placeholders => Path.Count('{');

    public bool Fits(RestReply reply)
    {
        (string[] template, string[] asked) = (Path.Split('/'), reply.Path.Split('?')[0].Split('/'));
        return Method == reply.Method.Method
            && template.Length == asked.Length
            && template.Zip(asked).All(segment => segment.First == segment.Second || segment.First.StartsWith('{'));
    }

    public override string ToString() => $"{Method} {Path}";
}

/// <summary>One of Kalshi's OpenAPI files, with its reply schemas turned into plain JSON Schema.</summary>
/// <param name="dropped">Fields that Kalshi has removed since it published the file.</param>
internal sealed class OpenApi(string file, params string[] dropped)
{
    private static readonly string[] Constraints = ["type", "enum", "required", "minimum", "maximum", "minItems", "maxItems"];

    private readonly Lazy<JsonElement> _document = new(() => JsonElement.Parse(File.ReadAllText(Checkout.Reference(file))));
    private readonly ConcurrentDictionary<(string, string, int), Lazy<JsonSchema>> _schemas = [];

    public static OpenApi January { get; } = new("spec/openapi-3.6.json");

    public static OpenApi August { get; } = new("spec/openapi-3.28.json");

    /// <summary>There is no later file than August's.</summary>
    public static OpenApi November { get; } = new("spec/openapi-3.28.json", "available_on_brokers", "liquidity_dollars");

    public bool IsPresent => File.Exists(Checkout.PathOf(Path.Combine("..", "shared", file)));

    public IEnumerable<ApiOperation> Operations =>
        from path in _document.Value.GetProperty("paths").EnumerateObject()
        from method in path.Value.EnumerateObject()
        select new ApiOperation(method.Name.ToUpperInvariant(), path.Name, method.Value);

    public IEnumerable<JsonElement> QueryParameters(ApiOperation operation) =>
        operation.Definition.TryGetProperty("parameters", out JsonElement parameters)
            ? parameters.EnumerateArray().Select(Resolve).Where(parameter => parameter.GetProperty("in").ValueEquals("query"))
            : [];

    /// <summary>The schema of a reply, as Kalshi wrote it but with no references.</summary>
    public JsonObject ReplySchema(ApiOperation operation, int status)
    {
        JsonElement response = operation.Definition.GetProperty("responses").GetProperty($"{status}");
        return Resolve(response).TryGetProperty("content", out JsonElement content)
            ? Translate(content.GetProperty("application/json").GetProperty("schema"))
            : [];
    }

    /// <summary>What is wrong with a successful reply.</summary>
    public IEnumerable<string> Faults(ApiOperation operation, int status, JsonElement body)
    {
        if (!operation.Definition.GetProperty("responses").TryGetProperty($"{status}", out _)) return [$"{file} has no {status}"];

        JsonSchema schema = _schemas.GetOrAdd(
            (operation.Method, operation.Path, status), _ => new(() => Build(ReplySchema(operation, status)))).Value;
        if (schema.Evaluate(body, new() { RequireFormatValidation = true }).IsValid) return [];

        EvaluationResults results =
            schema.Evaluate(body, new() { RequireFormatValidation = true, OutputFormat = OutputFormat.List });
        return results.Details!.SelectMany(
            result => result.Errors?.Values.AsEnumerable() ?? [],
            (result, error) => $"{file} at {result.InstanceLocation}: {error}");
    }

    public JsonElement Resolve(JsonElement node) => node.TryGetProperty("$ref", out JsonElement target)
        ? Resolve(target.GetString()!.Split('/')[1..].Aggregate(_document.Value, (parent, name) => parent.GetProperty(name)))
        : node;

    private static JsonSchema Build(JsonObject schema) =>
        JsonSchema.FromText(schema.ToJsonString(), new BuildOptions { Dialect = Dialect.Draft202012, SchemaRegistry = new() });

    private JsonObject Translate(JsonElement node)
    {
        JsonElement source = Resolve(node);
        JsonObject schema = source.TryGetProperty("allOf", out JsonElement parts)
            ? Translate(parts.EnumerateArray().Single())
            : [];
        foreach (JsonProperty keyword in source.EnumerateObject())
        {
            if (Constraints.Contains(keyword.Name) || keyword is { Name: "format" } && keyword.Value.ValueEquals("date-time"))
            {
                schema[keyword.Name] = JsonNode.Parse(keyword.Value.GetRawText());
            }
            else if (keyword.Name == "items")
            {
                schema["items"] = Translate(keyword.Value);
            }
            else if (keyword.Name == "properties")
            {
                schema["properties"] = new JsonObject(keyword.Value.EnumerateObject()
                    .Select(field => KeyValuePair.Create(field.Name, (JsonNode?)Translate(field.Value))));
            }
        }

        foreach (string name in dropped) schema["properties"]?.AsObject().Remove(name);
        schema["required"]?.AsArray().RemoveAll(name => dropped.Contains((string?)name));
        if ((IsNullable(node) || IsNullable(source)) && schema["type"] is JsonValue type)
        {
            schema["type"] = new JsonArray(type.DeepClone(), "null");
            schema["enum"]?.AsArray().Add(null);
        }

        return schema;
    }

    private static bool IsNullable(JsonElement schema) =>
        schema.TryGetProperty("nullable", out JsonElement flag) && flag.GetBoolean();
}
