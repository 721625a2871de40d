namespace Tossup.Operations;

/// <summary>A scenario as it was saved.</summary>
/// <param name="Path">Null if it did not come from a file.</param>
public sealed record ScenarioFile(string? Path, byte[] Content)
{
    /// <summary>Reading one takes several times its size, so a process with little memory takes less.</summary>
    public static int MaxBytes { get; } = (int)Math.Min(512, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 8 >> 20) << 20;

    public static ScenarioFile Read(string path)
    {
        try
        {
            if (Directory.Exists(path)) throw RefusalException.InvalidScenario($"{path}: this is a folder, not a scenario file");

            using FileStream file = File.OpenRead(path);
            return new ScenarioFile(
                path,
                ReadAll(file) ?? throw RefusalException.InvalidScenario($"{path}: a scenario is at most {MaxBytes >> 20} MB"));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            bool missing = error is FileNotFoundException or DirectoryNotFoundException or ArgumentException;
            throw RefusalException.InvalidScenario($"{path}: {(missing ? "there is no such file" : error.Message)}");
        }
    }

    public List<JsonInput> Parse()
    {
        var source = new JsonSource(
            Content, (place, cause) => RefusalException.InvalidScenario($"{Path ?? "scenario"}:{place}: {cause}"));
        return source.Parse("a scenario") is [_, ..] values ? values : throw source.FaultAt(0, "the scenario is empty");
    }

    /// <summary>Null if there is too much. A pipe has no length to ask for.</summary>
    private static byte[]? ReadAll(Stream stream)
    {
        if (stream is { CanSeek: true, Length: > 0 and long length })
        {
            if (length > MaxBytes) return null;

            byte[] whole = GC.AllocateUninitializedArray<byte>((int)length);
            stream.ReadExactly(whole);
            return whole;
        }

        using var all = new MemoryStream();
        byte[] chunk = new byte[1 << 16];
        while (stream.Read(chunk) is > 0 and int count)
        {
            if (all.Length + count > MaxBytes) return null;
            all.Write(chunk, 0, count);
        }

        return all.ToArray();
    }
}
