using System.Collections;
using System.Reflection;
using Tossup.Engine;

namespace Tossup.Venue.Tests;

/// <summary>Events are made by reflection, so a new event or field that the codec forgets fails here.</summary>
public class CodecTests
{
    private readonly Random _random = new(1);

    public static TheoryData<Type> Events =>
    [
        typeof(OrderAccepted), typeof(OrderAmended), typeof(OrderFilled), typeof(OrderCanceled), typeof(CommandRefused),
        .. typeof(Notice).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Notice)) && !type.IsAbstract),
    ];

    [Theory]
    [MemberData(nameof(Events))]
    public void Every_field_of_every_event_is_read_back_as_it_was_written(Type type)
    {
        for (int round = 0; round < 20; round++)
        {
            object written = Any(type)!;
            var (before, after) = (new RecordBuffer(), new RecordBuffer());
            Add(before.Events, written);
            before.Seal((Timestamp)Any(typeof(Timestamp))! is var time && time != Timestamp.Never ? time : default, note: []);

            new Unpacker().Load(new Packer().Put(before.All).Written.ToArray()).ReadRecords(after);

            Assert.Equal(before[0].Time, after[0].Time);
            Assert.Equal(Fields(written), Fields(ValueOf(after[0].Events[0])));
        }
    }

    [Fact]
    public void An_operator_stays_with_its_own_event_when_copied_and_stored()
    {
        var (original, before, after) = (new EventBuffer(), new RecordBuffer(), new RecordBuffer());
        string[] operators = ["", "ann", "", "desk 7, New York"];
        foreach (string name in operators)
        {
            Add(original, Any(typeof(OrderFilled))!);
            Assert.True(OperatorId.TryParse(System.Text.Encoding.ASCII.GetBytes(name), out OperatorId placedBy));
            original.AttributeLastTo(placedBy);
        }

        before.Events.Add(original.From(1));
        before.Seal(default, note: []);
        new Unpacker().Load(new Packer().Put(before.All).Written.ToArray()).ReadRecords(after);

        Assert.Equal(operators[1..], Enumerable.Range(0, 3).Select(index => $"{after[0].Events[index].Operator}"));
    }

    [Theory]
    [InlineData(long.MinValue)]
    [InlineData(-1)]
    [InlineData(64)]
    [InlineData(long.MaxValue)]
    public void An_integer_survives_and_one_that_is_cut_short_is_refused(long value)
    {
        byte[] bytes = new Packer().Put(value).Written.ToArray();

        Assert.Equal(value, new Unpacker().Load(bytes).Int64());
        Assert.Throws<InvalidDataException>(() => new Unpacker().Load(bytes[..^1]).Int64());
    }

    private static void Add(EventBuffer buffer, object value)
    {
        switch (value)
        {
            case OrderAccepted accepted: buffer.Add(accepted); break;
            case OrderAmended amended: buffer.Add(amended); break;
            case OrderFilled filled: buffer.Add(filled); break;
            case OrderCanceled canceled: buffer.Add(canceled); break;
            case CommandRefused refused: buffer.Add(refused); break;
            default: buffer.Add((Notice)value); break;
        }
    }

    private static object ValueOf(Event happened) => happened.Kind switch
    {
        EventKind.OrderAccepted => happened.Accepted,
        EventKind.OrderAmended => happened.Amended,
        EventKind.OrderFilled => happened.Filled,
        EventKind.OrderCanceled => happened.Canceled,
        EventKind.CommandRefused => happened.Refused,
        _ => happened.Notice!,
    };

    private static IEnumerable<Part> Settable(Type type) =>
    [
        .. type.GetProperties().Where(property => property.SetMethod?.IsPublic == true)
            .Select(property => new Part(property.Name, property.PropertyType, property.GetValue, property.SetValue)),
        .. type.GetFields(BindingFlags.Public | BindingFlags.Instance).Where(field => !field.IsSpecialName)
            .Select(field => new Part(field.Name, field.FieldType, field.GetValue, field.SetValue)),
    ];

    private static string Fields(object? value) => value switch
    {
        null => "null",
        PriceGrid grid => Fields(grid.Ranges),
        IEnumerable items and not string => $"[{string.Join(", ", items.Cast<object>().Select(Fields))}]",
        _ when !Settable(value.GetType()).Any() => $"'{value}'",
        _ => $"({string.Join(", ", Settable(value.GetType()).Select(it => $"{it.Name} {Fields(it.GetValue(value))}"))})",
    };

    private object? Any(Type type)
    {
        if (Nullable.GetUnderlyingType(type) is Type underlying) return _random.Next(3) == 0 ? null : Any(underlying);
        if (type.IsEnum) return _random.GetItems(Enum.GetValues(type).Cast<object>().ToArray(), 1)[0];
        if (Leaf(type) is object leaf) return leaf;

        if (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>))
        {
            var items = Array.CreateInstance(type.GenericTypeArguments[0], _random.Next(4));
            for (int i = 0; i < items.Length; i++) items.SetValue(Any(type.GenericTypeArguments[0]), i);
            return items;
        }

        object value = System.Runtime.CompilerServices.RuntimeHelpers.GetUninitializedObject(type);
        Assert.NotEmpty(Settable(type));
        foreach (Part part in Settable(type)) part.SetValue(value, Any(part.Type));
        return value;
    }

    private object? Leaf(Type type) => type.Name switch
    {
        nameof(Boolean) => _random.Next(2) == 0,
        nameof(Int32) => _random.Next(int.MinValue, int.MaxValue),
        nameof(Int64) => _random.NextInt64(long.MinValue, long.MaxValue),
        nameof(UInt64) => ~(ulong)_random.NextInt64(),
        nameof(Decimal) => _random.Next(-9999, 9999) / 8m,
        nameof(String) => $"températures ☔ {_random.Next()}",
        nameof(Guid) => _random.Next(3) == 0 ? Guid.Empty : new PublicIds(1).Of(IdKind.OrderGroup, _random.Next()),
        nameof(TimeSpan) => new TimeSpan(_random.NextInt64()),
        nameof(Timestamp) => _random.Next(4) == 0
            ? Timestamp.Never
            : new Timestamp(_random.NextInt64(Timestamp.EndOfTime.UnixMicros)),
        nameof(Price) => Price.FromCenticents(_random.Next(10_001)),
        nameof(PriceGrid) => PriceGrid.From([new(Price.Zero, Price.OneDollar, Price.FromCenticents(_random.Next(1, 500)))]),
        nameof(ClientOrderId) => ClientOrderId.TryParse(new string('~', _random.Next(65)), out ClientOrderId id) ? id : null,
        _ => null,
    };

    private sealed record Part(string Name, Type Type, Func<object?, object?> GetValue, Action<object?, object?> SetValue);
}
