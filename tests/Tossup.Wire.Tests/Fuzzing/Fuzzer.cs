using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tossup.Wire.Tests.Fuzzing;

/// <summary>
/// Spoils valid inputs, in the same way for the same seed. FUZZ_SECONDS keeps every target going for that long, and FUZZ_SEED
/// picks other inputs. Text is Latin-1, so that a character is a byte.
/// </summary>
internal sealed class Fuzzer
{
    private static readonly int Seed = Setting("FUZZ_SEED") ?? 1, Seconds = Setting("FUZZ_SECONDS") ?? 0;
    private static readonly JsonDocumentOptions Lenient = new() { CommentHandling = JsonCommentHandling.Skip };

    private static readonly string[] Numbers =
    [
        "0", "-0", "1", "-1", "2", "63", "64", "99", "100", "101", "256", "65536", "0.5", "0.01", "0.0001", "0.9999", "0.0000001",
        "1000000000", "999999999999", "2147483647", "2147483648", "-2147483649", "253402300800", "9223372036854",
        "92233720368547758", "9223372036854775807", "-9223372036854775808", "9223372036854775808",
        "79228162514264337593543950335", "1e28", "1e400", "1e-30",
    ];

    private static readonly string[] Words =
    [
        "", " ", "Y", "N", "NaN", ".", "-", "+1", "%", "%00", "%ff", "..", "/", ",", ";", "\0", "\r\n", "\"", "\\",
        "\\ud800", "{", "[", "\u00ff", "\u00c3\u00a9", "\u00f0\u009f\u0098\u0080", "=", "&", "+9000y", "-99y", "+1ms",
        "now", "1;0", "9999999999999999999;0",
        "0001-01-01T00:00:00Z", "9999-12-31T23:59:59Z", "1970-01-01", "00010101-00:00:00", "99991231-23:59:60.999",
        "00000000-0000-0000-0000-000000000000", new('A', 65), new('9', 256), new('\u00e9', 300), new('x', 5_000),
    ];

    private string _input = "";
    private int _inputs;

    public Random Random { get; } = new(Seed);

    public static string TextOf(ReadOnlySpan<byte> bytes) => Encoding.Latin1.GetString(bytes);

    public static byte[] BytesOf(string text) => Encoding.Latin1.GetBytes(text);

    public T Pick<T>(IReadOnlyList<T> choices) => choices[Random.Next(choices.Count)];

    public bool OneIn(int times) => Random.Next(times) == 0;

    public string Value() => Pick(OneIn(3) ? Words : Numbers);

    /// <summary>Notes what is about to be tried, for the message of a failure.</summary>
    public string Trying(string input, int count = 1)
    {
        _inputs += count;
        return _input = input;
    }

    /// <param name="exchange">Must report no bug after any round.</param>
    public async Task RunAsync(int rounds, TestExchange? exchange, Func<int, Task> playRound)
    {
        var watch = Stopwatch.StartNew();
        for (int round = 0; round < rounds || watch.Elapsed.TotalSeconds < Seconds; round++)
        {
            try
            {
                await playRound(round).WaitAsync(TestExchange.Deadline);
                exchange?.ShouldHaveNoBug();
            }
            catch (Exception failure)
            {
                string shown = JsonEncodedText.Encode(_input[..Math.Min(_input.Length, 6_000)]).Value.Replace("\\u0022", "\"");
                Assert.Fail($"Seed {Seed}, round {round}: {failure}\nThe input was {shown}");
            }
        }

        TestContext.Current.TestOutputHelper!.WriteLine($"{_inputs} inputs");
    }

    public string Bytes(string text)
    {
        do
        {
            int at = Random.Next(text.Length + 1), end = Math.Min(text.Length, at + Random.Next(1, 12));
            text = Random.Next(7) switch
            {
                0 => text[..at] + text[end..],
                1 => text.Insert(at, Value()),
                2 => text[..at] + Value() + text[end..],
                3 => text.Insert(Random.Next(text.Length + 1), text[at..end]),
                4 when OneIn(3) => text[..at],
                _ when at < text.Length => text[..at] + (char)(text[at] ^ (1 << Random.Next(8))) + text[(at + 1)..],
                _ => text + (char)Random.Next(256),
            };
        }
        while (OneIn(3));
        return text;
    }

    /// <summary>Spoils fields of the form name=value, and may borrow one from <paramref name="others"/>.</summary>
    public string Pairs(string text, char separator, IReadOnlyList<string> others)
    {
        List<string> fields = [.. text.Split(separator)];
        do
        {
            (int at, string other) = (Random.Next(fields.Count), Pick(others));
            switch (Random.Next(6))
            {
                case 0 when fields.Count > 1: fields.RemoveAt(at); break;
                case 1: fields.Insert(at + 1, other); break;
                case 2: fields.Add($"{other.Split('=')[0]}={Value()}"); break;
                default: fields[at] = $"{fields[at].Split('=')[0]}={Value()}"; break;
            }
        }
        while (OneIn(3));
        return string.Join(separator, fields);
    }

    /// <summary>Mostly stays JSON, so that it gets past the parser. It may borrow from <paramref name="other"/>.</summary>
    public string Json(string json, string other)
    {
        if (OneIn(6)) return Bytes(json);

        JsonNode root = JsonNode.Parse(json, null, Lenient)!;
        JsonNode[] spares = [.. NodesOf(JsonNode.Parse(other, null, Lenient)!)];
        do
        {
            (JsonNode node, JsonNode spare) = (Pick([.. NodesOf(root)]), Pick(spares));
            JsonNode? odd = Random.Next(8) switch
            {
                0 => JsonNode.Parse(Pick(["null", "true", "false", "[]", "{}", "[null]", "[[]]"])),
                1 or 2 => spare.DeepClone(),
                3 or 4 => JsonNode.Parse(Pick(Numbers)),
                _ => Value(),
            };
            bool borrows = node is JsonObject && spare.Parent is JsonObject;
            if (borrows) node[spare.GetPropertyName()] = OneIn(2) ? spare.DeepClone() : odd;
            else if (node is JsonArray { Count: > 0 } list && OneIn(2)) list.Add(list[0]?.DeepClone());
            else if (node.Parent is JsonObject owner && OneIn(6)) owner.Remove(node.GetPropertyName());
            else if (node.Parent is JsonObject parent) parent[node.GetPropertyName()] = odd;
            else if (node.Parent is JsonArray items) items[node.GetElementIndex()] = odd;
        }
        while (OneIn(2));
        return root.ToJsonString();
    }

    private static IEnumerable<JsonNode> NodesOf(JsonNode? node) => node switch
    {
        null => [],
        JsonObject fields => fields.SelectMany(field => NodesOf(field.Value)).Prepend(node),
        JsonArray items => items.SelectMany(NodesOf).Prepend(node),
        _ => [node],
    };

    private static int? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is string value ? int.Parse(value, CultureInfo.InvariantCulture) : null;
}
