using System.Text.Json;

namespace Tossup.Operations;

/// <summary>The fields of a JSON object that someone wrote. A null is the same as no field.</summary>
public sealed class Fields
{
    private readonly OrderedDictionary<string, JsonInput> _fields;

    /// <param name="kind">What the object is, as in "an account".</param>
    public Fields(JsonInput input, string kind)
    {
        Whole = input with { Name = kind };
        if (input.Element.ValueKind != JsonValueKind.Object) throw Whole.MustBe("an object");

        _fields = new(input.Element.GetPropertyCount());
        foreach (JsonProperty property in input.Element.EnumerateObject())
        {
            var field = new JsonInput(input.Source, property.Value, property.Name);
            if (!_fields.TryAdd(field.Name, field)) throw field.Fault($"{kind} has {Wording.Quote(field.Name)} twice");
        }
    }

    public JsonInput Whole { get; }

    public IEnumerable<JsonInput> All => _fields.Values;

    public JsonInput? this[string key] =>
        _fields.TryGetValue(key, out JsonInput field) && field.Element.ValueKind != JsonValueKind.Null ? field : null;

    public JsonInput Required(string key) => this[key] ?? throw Whole.Fault($"{Whole.Name} needs \"{key}\"");

    /// <inheritdoc cref="JsonInput.IsFilled"/>
    public JsonInput? Filled(string key) => this[key] is { IsFilled: true } field ? field : null;

    public IReadOnlyList<JsonInput> List(string key) => this[key]?.AsList() ?? [];

    /// <summary>For our own objects, where a misspelt key would otherwise be ignored in silence.</summary>
    public Fields Only(params string[] keys)
    {
        foreach (JsonInput field in All.Where(field => !keys.Contains(field.Name)))
        {
            throw field.Fault($"{Whole.Name} has no key {Wording.Quote(field.Name)}; {Wording.Suggest(field.Name, keys)}");
        }

        return this;
    }
}
