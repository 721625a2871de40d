using System.Security.Cryptography;
using Tossup.Operations;

namespace Tossup.Hosting;

/// <summary>The folder with an exchange's keys, control token and ready.json. Several exchanges may share one.</summary>
internal sealed class Home : IDisposable
{
    private const int TokenLength = 48;

    private readonly string? _temporary;
    private readonly Lock _lock = new();
    private string? _announced;
    private bool _isWithdrawn;

    /// <param name="folder">Null makes a temporary one.</param>
    /// <param name="controlToken">Null keeps one in the folder.</param>
    public Home(string? folder, bool hasPrivateReadyFile, string? controlToken)
    {
        Folder = folder ?? Path.GetTempPath();
        try
        {
            if (folder is null || hasPrivateReadyFile) _temporary = Directory.CreateTempSubdirectory("tossup-").FullName;
            Folder = folder is null ? _temporary! : Path.GetFullPath(folder);
            PrivateFiles.CreateFolder(Folder);
            PrivateFiles.CreateFolder(KeyFolder);

            // Whoever waits for the file must not take a killed exchange's for this one's.
            if (IsReadyFileStale()) File.Delete(ReadyPath);
            ControlToken = controlToken ?? KeepToken();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            Dispose();
            throw Unusable(error);
        }

        Keys = new KeyRing(KeyFolder, isTemporary: folder is null);
        Secrets = new Secrets(ControlToken);
    }

    public string ReadyFolder => _temporary ?? Folder;
    public KeyRing Keys { get; }
    public string TlsFolder => Path.Combine(Folder, "tls");

    /// <summary>It outlives the run, so that an open console carries on after a restart.</summary>
    public string ControlToken { get; }

    /// <summary>What no log may show.</summary>
    public Secrets Secrets { get; }

    private string Folder { get; }
    private string KeyFolder => Path.Combine(Folder, KeyRing.FolderName);
    private string ReadyPath => Path.Combine(ReadyFolder, ReadyFile.Name);

    public void Announce(ReadyFile ready)
    {
        try
        {
            string json = ready.ToJson();
            lock (_lock)
            {
                if (_isWithdrawn) return;

                PrivateFiles.Write(ReadyPath, json, replace: true);
                _announced = json;
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unusable(error);
        }
    }

    /// <summary>Removes ready.json for good, unless another exchange has since put its own there.</summary>
    public void Withdraw()
    {
        lock (_lock)
        {
            _isWithdrawn = true;
            if (File.Exists(ReadyPath) && File.ReadAllText(ReadyPath) == _announced) File.Delete(ReadyPath);
        }
    }

    public void Dispose()
    {
        if (Directory.Exists(_temporary)) Directory.Delete(_temporary, recursive: true);
    }

    private string KeepToken()
    {
        string path = Path.Combine(ReadyFolder, "control-token");
        bool exists = File.Exists(path);
        if (exists && Read() is { Length: TokenLength } kept && kept.All(char.IsAsciiHexDigit)) return kept;

        PrivateFiles.Write(path, RandomNumberGenerator.GetHexString(TokenLength, lowercase: true) + "\n", replace: exists);
        return Read();

        string Read() => File.ReadAllText(path).Trim();
    }

    private bool IsReadyFileStale()
    {
        try
        {
            return ReadyFile.Read(ReadyFolder) is { HasLiveProcess: false };
        }
        catch (RefusalException)
        {
            return true;
        }
    }

    private TossupException Unusable(Exception error) =>
        new("home_unusable", $"cannot use {Folder} as the home folder: {error.Message}", error);
}
