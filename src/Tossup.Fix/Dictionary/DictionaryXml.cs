using System.Text;
using System.Text.Json;

namespace Tossup.Fix.Dictionary;

public enum DictionaryPart
{
    /// <summary>Both in one file, as Kalshi publishes its own.</summary>
    All,
    Transport,
    Application,
}

/// <summary>
/// The tables of messages and fields, in the XML that QuickFIX and most other engines read. Every name in it is an
/// identifier of ours, so nothing needs escaping.
/// </summary>
public sealed class DictionaryXml
{
    private readonly StringBuilder _xml = new();
    private readonly SortedSet<Tag> _used = [];

    public static string Of(DictionaryPart part) => new DictionaryXml().Write(part);

    private static string CodeOf(MessageDefinition type) => Encoding.ASCII.GetString(type.Code);

    private string Write(DictionaryPart part)
    {
        bool hasEnvelope = part != DictionaryPart.Application;
        Line(0, """<?xml version="1.0" encoding="UTF-8"?>""");
        Line(0, hasEnvelope
            ? """<fix type="FIXT" major="1" minor="1" servicepack="0">"""
            : """<fix type="FIX" major="5" minor="0" servicepack="2">""");
        Tag[] header = [.. MessageDefinition.RequiredHeader, .. MessageDefinition.OptionalHeader];
        WriteEnvelope("header", hasEnvelope ? header : [], MessageDefinition.RequiredHeader);
        WriteEnvelope("trailer", hasEnvelope ? MessageDefinition.Trailer : [], [Tag.CheckSum]);

        Line(1, "<messages>");
        foreach (MessageDefinition type in Messages.All.OrderBy(type => !type.IsSessionLevel))
        {
            if (part == (type.IsSessionLevel ? DictionaryPart.Application : DictionaryPart.Transport)) continue;

            string category = type.IsSessionLevel ? "admin" : "app";
            Line(2, $"""<message name="{type.Name}" msgtype="{CodeOf(type)}" msgcat="{category}">""");
            WriteMembers(3, type.Body, type.Required, type);
            Line(2, "</message>");
        }

        Line(1, "</messages>");
        Line(1, "<components/>");
        Line(1, "<fields>");
        foreach (Tag tag in _used) WriteDefinition(Fields.Find(tag)!);
        Line(1, "</fields>");
        Line(0, "</fix>");
        return _xml.ToString();
    }

    private void WriteEnvelope(string element, Tag[] tags, Tag[] required)
    {
        Line(1, $"<{element}>");
        WriteMembers(2, tags, required, type: null);
        Line(1, $"</{element}>");
    }

    private void WriteMembers(int depth, Tag[] tags, Tag[] required, MessageDefinition? type)
    {
        foreach (Tag tag in tags)
        {
            _used.Add(tag);
            string attributes = $"name=\"{tag}\" required=\"{(required.Contains(tag) ? 'Y' : 'N')}\"";
            if (type?.MembersOf(tag) is not [Tag first, ..] members)
            {
                Line(depth, $"<field {attributes}/>");
                continue;
            }

            Line(depth, $"<group {attributes}>");
            WriteMembers(depth + 1, members, [first], type);
            Line(depth, "</group>");
        }
    }

    private void WriteDefinition(FieldDefinition field)
    {
        (string Code, string Name)[] values =
            field.Tag == Tag.MsgType ? [.. Messages.All.Select(type => (CodeOf(type), type.Name))] : field.Values;
        string type = (field.Type == FieldType.Uuid ? FieldType.String : field.Type).ToString().ToUpperInvariant();
        Line(2, $"""<field number="{field.Tag:D}" name="{field.Tag}" type="{type}"{(values is [] ? "/" : "")}>""");
        if (values is []) return;

        foreach ((string code, string name) in values)
        {
            Line(3, $"""<value enum="{code}" description="{JsonNamingPolicy.SnakeCaseUpper.ConvertName(name)}"/>""");
        }

        Line(2, "</field>");
    }

    private void Line(int depth, string text) => _xml.Append(' ', 2 * depth).Append(text).Append('\n');
}
