using System.Globalization;

namespace Tossup.Wire.Tests.Fix;

/// <summary>A message from the exchange, with bars for delimiters.</summary>
internal sealed record FixReply(string Text)
{
    /// <summary>A field's value, or an empty string if it is absent.</summary>
    public string this[int tag] =>
        Text.Split('|').FirstOrDefault(each => each.StartsWith($"{tag}=", StringComparison.Ordinal))?.Split('=', 2)[1] ?? "";

    /// <summary>The message without the fields that change when it is sent again.</summary>
    public string Content => string.Join('|', Text.Split('|').Where(each =>
        each.Split('=')[0] is not ("9" or "10" or "43" or "52" or "122")));

    /// <summary>The entries of a repeating group, by the tag that starts each. The last runs to the end of the message.</summary>
    public FixReply[] Entries(int firstTag) =>
        [.. Text.Split($"|{firstTag}=").Skip(1).Select(rest => new FixReply($"{firstTag}={rest}"))];

    public decimal Number(int tag) => decimal.Parse(this[tag], CultureInfo.InvariantCulture);

    /// <summary>Checks fields such as <c>150=0|58=</c>, where no value means that the field is absent.</summary>
    public FixReply ShouldHave(string fields)
    {
        IEnumerable<int> tags = fields.Split('|').Select(each => int.Parse(each.Split('=')[0], CultureInfo.InvariantCulture));
        string actual = string.Join('|', tags.Select(tag => $"{tag}={this[tag]}"));
        Assert.True(fields == actual, $"Expected {fields}\n but got {actual}\n      in {Text}");
        return this;
    }

    public override string ToString() => Text;
}
