using Tossup.Operations;

namespace Tossup.Cli;

/// <summary>A call of the control API. The exchange checks its values, so they go as they were typed.</summary>
/// <param name="Body">Null makes it a GET.</param>
internal sealed record ControlRequest(string Path, HttpContent? Body = null, HttpMethod? Method = null)
{
    /// <summary>A POST of those fields that have a value.</summary>
    public static ControlRequest Post(string path, params (string Key, string? Value)[] fields)
    {
        string body = JsonText.OfObject(json =>
        {
            foreach ((string key, string? value) in fields.Where(field => field.Value is not null)) json.WriteString(key, value);
        });
        return new ControlRequest(path, new StringContent(body));
    }
}
