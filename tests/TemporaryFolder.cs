namespace Tossup.Tests;

internal sealed class TemporaryFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("tossup-test-").FullName;

    public string this[string name] => System.IO.Path.Combine(Path, name);

    /// <summary>Returns the file's full path.</summary>
    public string Save(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
